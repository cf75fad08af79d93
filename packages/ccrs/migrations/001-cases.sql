create schema ccrs;

-- Edited transactions that wait for a run. The form or action is '' where it is not a valid one.
create table ccrs.staged (
  submission_id integer not null,
  line integer not null,
  form text collate "C" not null,
  file_number text collate "C" not null,
  action text not null,
  given json not null,
  findings json
);

create table ccrs.run (
  -- Given by the writer, without gaps: it is printed on the listings.
  id integer primary key,
  -- The command that made it: the end of a cycle, or the weekly routine.
  submission_id integer not null unique references pipeline.submission,
  processing_date date not null,
  started_at timestamptz not null default now(),
  -- A trial keeps its transactions for its listings. They are no case's versions.
  final boolean not null
);

-- What a run did with each transaction, in the order in which it took them.
create table ccrs.transaction (
  id bigint generated always as identity,
  run_id integer not null,
  -- Null, with action R, where a run's edits found other errors in a case that nobody had changed.
  submission_id integer,
  line integer,
  form text collate "C" not null,
  file_number text collate "C" not null,
  -- '' where the file number names none.
  region text collate "C" not null,
  action text not null,
  disposition text not null check (disposition in ('accepted', 'rejected', 'void', 'dropped')),
  findings json,
  -- If accepted, the whole case as it was left or deleted. Otherwise what was given.
  fields json not null,
  -- What each changed field held before.
  replaced json,
  errors json,
  reportable boolean not null
);
create index on ccrs.transaction (run_id, region, form);
-- A file's transactions lie together, in one run.
create index on ccrs.transaction using brin (submission_id);
create index on ccrs.transaction (file_number);
create trigger append_only before update or delete or truncate on ccrs.transaction
  execute function pipeline.refuse_change();

create view ccrs.version as
  select t.* from ccrs.transaction t join ccrs.run r on r.id = t.run_id
  where r.final and disposition = 'accepted';

-- The six master files: the latest version of each case that is not deleted.
create table ccrs.master (
  form text collate "C" not null,
  file_number text collate "C" not null,
  fields json not null,
  errors json,
  reportable boolean not null,
  primary key (form, file_number)
-- Every case is changed until it is closed, and a change that fits on its page touches no index.
) with (fillfactor = 45);
-- Each run edits the cases in error again, and counts their errors.
create index on ccrs.master (file_number, form) where errors is not null;

-- The master files as a run found and left them, counted for its listings.
create table ccrs.census (
  run_id integer primary key references ccrs.run,
  before json not null,
  after json not null
);
create trigger append_only before update or delete or truncate on ccrs.census
  execute function pipeline.refuse_change();
