-- The agency's outbox: the one that payment files go to.
create table pipeline.outbox (
  only_row boolean primary key default true check (only_row),
  -- Also kept in the outbox, which is known by it wherever it is mounted.
  id text not null,
  -- Tells the outbox from a copy of it.
  stamp text not null,
  host text not null,
  folder text not null,
  -- False until a resident worker or a payment file has used it.
  settled boolean not null,
  -- Where the books were when they last read it, and what any restore of them changes.
  address text not null,
  incarnation text not null,
  -- The last submission and turn in books that were restored without their outbox's receipts.
  doubted_through integer not null default 0,
  doubted_turn integer not null default 0
);

-- A payment file for which the outbox had a receipt, and these books had no output.
create table pipeline.lost_file (
  sha256 text primary key,
  path text not null,
  items json not null,
  noticed_turn integer not null,
  noticed_at timestamptz not null default now()
);

-- A person's word on a payment file that may have left: who, why, and whether to send it.
alter table pipeline.output add ruling json;
create index on pipeline.output (sha256) where permanent;

-- The minute at which the clock was found to be behind `checked_through`, until it catches up.
alter table pipeline.schedule add behind_since text;
