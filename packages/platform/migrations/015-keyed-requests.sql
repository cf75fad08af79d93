-- A change that came with an Idempotency-Key, and what it was answered.
create table access.keyed_request (
  account text not null,
  key text not null,
  asked_at timestamptz not null default now(),
  -- These are null until it has been answered.
  sha256 text,
  status integer,
  answer text,
  primary key (account, key)
);
create index on access.keyed_request (asked_at);
