create schema tracs;

-- Every original, correction and deletion. A voucher is its latest version. Amounts are cents.
create table tracs.version (
  id bigint generated always as identity primary key,
  voucher_id text collate "C" not null,
  action text not null check (action in ('original', 'correction', 'deletion')),
  -- The key of its row in the contracts table.
  contract text collate "C" not null,
  month text collate "C" not null,
  sender text not null,
  project_name text not null,
  requested bigint not null,
  -- Null unless a contract administrator sent it.
  approved bigint,
  offsets bigint not null,
  from_reserves bigint not null,
  submission_id integer not null,
  line integer not null,
  -- The processing date, but never before the last version's: what "as of" goes by.
  booked_on date not null
);
create index on tracs.version (contract, month);
create index on tracs.version (voucher_id, id);

-- A version that has gone to PAS, and its line in the batch that took it.
create table tracs.sending (
  id bigint generated always as identity,
  version_id bigint not null references tracs.version,
  submission_id integer not null,
  line integer not null,
  program text not null,
  project text not null,
  sent_on date not null,
  -- With an index on the id alone, Postgres walks all of it to find a version's last sending.
  primary key (version_id, id)
);

create trigger append_only before update or delete or truncate on tracs.version
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on tracs.sending
  execute function pipeline.refuse_change();

-- What became of each VCHHR to VCHND group. Its response is printed from this.
create table tracs.receipt (
  submission_id integer not null,
  line integer not null,
  cycle_id integer,
  troubled boolean not null,
  receipt json not null,
  primary key (submission_id, line)
);
create index on tracs.receipt (cycle_id);
