create schema pipeline;

-- Names this set of books, so that two of them can share one Redis.
create table pipeline.installation (id uuid primary key default gen_random_uuid());
insert into pipeline.installation default values;

create table pipeline.file (
  id integer generated always as identity primary key,
  name text not null,
  sha256 text not null,
  size bigint not null,
  -- The inbox entry it came from, so that a crash before the move does not take it in twice.
  inbox_entry text unique,
  -- Set once a file that could not be taken, or grew afterwards, is in the rejected folder.
  returned boolean not null default false
);
create index on pipeline.file (sha256);

create table pipeline.file_part (
  file_id integer not null references pipeline.file,
  n integer not null,
  deflated bytea not null,
  primary key (file_id, n)
);
alter table pipeline.file_part alter deflated set storage external;

-- Cycles and runs are numbered under the turn lock. Files are named by these numbers, and a
-- sequence would leave a gap in them after a crash.
create table pipeline.cycle (
  id integer primary key,
  processing_date date not null,
  -- An open cycle takes inbox files until the input drains.
  is_open boolean not null,
  -- A digest of a cycle's input, by which a command that is run again finds its unfinished work.
  fingerprint text,
  started_at timestamptz not null default now()
);
create unique index one_open_cycle on pipeline.cycle (is_open) where is_open;

create sequence pipeline.turn as integer;

-- A file or a command on its way to the writer, which takes each system's in order of turn.
create table pipeline.submission (
  -- Given under the turn lock, without gaps: it names a voucher's response.
  id integer primary key,
  turn integer not null unique default nextval('pipeline.turn'),
  cycle_id integer references pipeline.cycle,
  -- Unknown for a file until intake has recognised it.
  system text,
  file_id integer references pipeline.file,
  command json,
  -- Later files are not edited until this command has run, since it changes what the edits read.
  holds_edits boolean not null default false,
  -- It joined an open cycle, so nobody waits for its result, and it may be kept for a routine.
  unattended boolean not null default false,
  processing_date date not null,
  submitted_by text not null,
  -- The one office that the sender may speak for; null for any.
  office text,
  barred_from text[] not null default '{}',
  state text not null check (state in ('received', 'ready', 'done', 'rejected', 'set-aside')),
  problem text,
  -- The turn in which the writer began on a file. Of files with the same bytes, the first counts.
  begun_turn integer,
  tally json,
  result json,
  submitted_at timestamptz not null default now(),
  advanced_at timestamptz not null default now(),
  check ((file_id is null) <> (command is null))
);
create index on pipeline.submission (turn) where state in ('received', 'ready');
create index on pipeline.submission (cycle_id);
create index on pipeline.submission (file_id);

-- A working copy of part of a file. The body and findings are cleared once it has posted.
create table pipeline.chunk (
  submission_id integer not null references pipeline.submission,
  n integer not null,
  records integer not null,
  state text not null default 'split' check (state in ('split', 'edited', 'posted')),
  body bytea,
  findings bytea,
  summary json,
  primary key (submission_id, n)
);
alter table pipeline.chunk alter body set storage external, alter findings set storage external;

-- The last thing that each system's writer committed. Every commit checks and moves it.
create table pipeline.position (
  system text primary key,
  turn integer not null default 0,
  chunk integer not null default 0
);

-- Work that was begun and not finished, so that what keeps crashing a worker can be set aside.
create table pipeline.attempt (
  claim text primary key,
  -- The connection of the latest attempt.
  backend integer not null,
  -- Attempts that ended in an error, and those of which nothing more was heard.
  failures integer not null default 0,
  deaths integer not null default 1,
  evictions integer not null default 0,
  problem text,
  started_at timestamptz not null
);

-- Commits with what a command submits, so that one whose connection dropped can tell if it did.
create table pipeline.ticket (id uuid primary key);

-- Output that the writer has asked of the reports service.
create table pipeline.task (
  id integer generated always as identity primary key,
  submission_id integer not null references pipeline.submission,
  request json not null,
  state text not null default 'waiting' check (state in ('waiting', 'done', 'set-aside')),
  problem text,
  requested_at timestamptz not null default now()
);
create index on pipeline.task (submission_id);
create index on pipeline.task (id) where state = 'waiting';

create table pipeline.output (
  id integer generated always as identity primary key,
  task_id integer not null references pipeline.task,
  -- Relative to the outbox.
  path text not null unique,
  sha256 text not null default '',
  size bigint not null default 0,
  created_at timestamptz not null default now(),
  -- A small file is kept here. A large one is in parts.
  whole text,
  permanent boolean not null default false,
  -- The hidden copy of a permanent file that is about to be given its name, and the outbox it is in.
  staged json,
  delivered_at timestamptz,
  -- Why the last copy to the outbox failed.
  problem text
);
create index on pipeline.output (task_id);
create index on pipeline.output (id) where delivered_at is null;

create table pipeline.output_part (
  output_id integer not null references pipeline.output on delete cascade,
  n integer not null,
  deflated bytea not null,
  primary key (output_id, n)
);
alter table pipeline.output_part alter deflated set storage external;

create table pipeline.worker (
  id uuid primary key,
  stage text not null,
  host text not null,
  -- Where a console listens.
  url text,
  seen_at timestamptz not null default now()
);

create function pipeline.refuse_change() returns trigger language plpgsql as $$
begin
  raise exception '%.% is append-only', tg_table_schema, tg_table_name;
end $$;

-- Every change to a reference table. A table is its default rows with these laid over them.
create table pipeline.table_change (
  id integer generated always as identity primary key,
  submission_id integer not null references pipeline.submission,
  table_name text not null,
  key text not null,
  before json,
  after json,
  changed_at timestamptz not null default now()
);
create index on pipeline.table_change (table_name, key, id);
create trigger append_only before update or delete or truncate on pipeline.table_change
  execute function pipeline.refuse_change();

-- One run of a master-control routine. Its steps are submitted one after another, in its cycle.
create table pipeline.run (
  id integer primary key,
  routine text not null,
  -- What a scheduled run is for, such as a day or a month; null for a run by hand.
  period text,
  cycle_id integer not null unique references pipeline.cycle,
  orders json not null,
  submitted_by text not null,
  steps_left text[] not null,
  unique (routine, period)
);
create index on pipeline.run (id) where steps_left <> '{}';

-- The wall-clock minute up to which a routine's schedule has been looked at.
create table pipeline.schedule (
  routine text primary key,
  first_seen text not null,
  checked_through text not null
);
