create schema pas;

-- Amounts are whole cents. A fund is "appropriation/fiscal year", "appropriation/X" or
-- "appropriation/M". The parts of a place below its own level are ''.
-- Codes are compared and sorted by their bytes. A domain would say so once, and slow every COPY.

-- One row, from the first cycle on.
create table pas.books (
  only_row boolean primary key default true check (only_row),
  open_month text collate "C" not null,
  -- Whether the last close's cash adjustments are still to be reversed.
  reversals_due boolean not null default false
);

-- One link of the hash chain: the journal rows after the previous link, up to last_seq.
create table pas.commit (
  id integer primary key,
  turn integer not null,
  -- The processing date, but never before the last commit's or the open month: what "as of" goes by.
  booked_on date not null,
  month text collate "C" not null,
  last_seq bigint not null,
  hash text not null
);

-- One transaction's effect at one place. Everything else about the money is derived from this.
create table pas.journal (
  seq bigint primary key,
  submission_id integer not null,
  line integer not null,
  batch text collate "C" not null,
  tac text collate "C" not null,
  modifier text collate "C" not null,
  fund text collate "C" not null,
  allotment text collate "C" not null,
  program text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  project text collate "C" not null,
  document text collate "C" not null,
  schedule text collate "C" not null,
  amount bigint not null,
  effective_on date not null,
  processed_on date not null,
  month text collate "C" not null,
  -- "176:100000 153G:100000": the recorded codes.
  entries text not null,
  -- "461000/470000:100000": debit, credit and amount.
  postings text not null,
  -- The change to each balance of the funding chain; null for none.
  authorized bigint,
  realized bigint,
  apportioned bigint,
  allotted bigint,
  assigned bigint,
  subassigned bigint,
  prevalidated bigint,
  reserved bigint,
  obligated bigint,
  contracted bigint,
  disbursed bigint,
  -- The changes to any other balances, the facts that it set, and its other entered fields.
  other json,
  facts json,
  details json,
  -- A CRC of the rest of the row. The chain proves a change; this finds the row.
  checksum bigint not null
);
create index on pas.journal (project, document);
-- Lets another system follow the lines that it sent through LOCCS.
create index on pas.journal (submission_id, line) where batch like 'L%';

-- The journal's postings, summed for each commit.
create table pas.ledger (
  commit_id integer not null references pas.commit,
  month text collate "C" not null,
  fund text collate "C" not null,
  region text collate "C" not null,
  account text collate "C" not null,
  debit numeric not null,
  credit numeric not null,
  primary key (commit_id, month, fund, region, account)
);

create trigger append_only before update or delete or truncate on pas.commit
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.journal
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.ledger
  execute function pipeline.refuse_change();

-- Funds, allotments, programs, regions and areas. Each holds its own balances and the totals of
-- all that is below it.
create table pas.funding (
  fund text collate "C" not null,
  allotment text collate "C" not null,
  program text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  authorized numeric not null,
  realized numeric not null,
  apportioned numeric not null,
  allotted numeric not null,
  assigned numeric not null,
  subassigned numeric not null,
  prevalidated numeric not null,
  reserved numeric not null,
  obligated numeric not null,
  contracted numeric not null,
  disbursed numeric not null,
  other json,
  facts json,
  primary key (fund, allotment, program, region, area)
);

create table pas.project (
  project text collate "C" not null,
  program text collate "C" not null,
  fund text collate "C" not null,
  allotment text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  prevalidated bigint not null,
  reserved bigint not null,
  obligated bigint not null,
  contracted bigint not null,
  disbursed bigint not null,
  other json,
  facts json,
  primary key (project, program, fund),
  -- The rules see to this. Should they ever fail, the commit fails too.
  check (prevalidated >= reserved and reserved >= obligated and obligated >= contracted
    and contracted >= 0 and reserved >= disbursed and disbursed >= 0)
) with (fillfactor = 50);

create table pas.batch (
  submission_id integer not null,
  -- Counts the batches of its file.
  ordinal integer not null,
  number text collate "C" not null,
  file text not null,
  turn integer not null,
  arrived_on date not null,
  -- The one office that its sender could speak for; null for any.
  sender_office text,
  header json,
  needs_header boolean not null,
  count integer not null,
  amount numeric not null,
  amount_2 numeric not null,
  state text not null check (state in ('balanced', 'out-of-balance', 'dropped')),
  waiting integer not null check (waiting >= 0),
  last_active_on date not null,
  primary key (submission_id, ordinal)
);
create index on pas.batch (number, turn, ordinal) where state <> 'dropped';

-- The next two tables keep every version of a row, with the turns during which it stood.

create table pas.recycle (
  id bigint generated always as identity primary key,
  submission_id integer not null,
  ordinal integer not null,
  line integer not null,
  -- Its batch's turn: with the line, the order of arrival.
  turn integer not null,
  -- The cycle that it arrived in, which does not try it again; null once corrected.
  cycle_id integer,
  entered json not null,
  findings json not null,
  from_turn integer not null,
  until_turn integer
);
create unique index on pas.recycle (turn, line, submission_id) where until_turn is null;
create index on pas.recycle (submission_id, line);

create table pas.address (
  id bigint generated always as identity primary key,
  program text collate "C" not null,
  project text collate "C" not null,
  -- The region whose projects it may be paid for; '' for any; null until lines A and B are in.
  pays_for text collate "C",
  record json not null,
  from_turn integer not null,
  until_turn integer
);
create unique index on pas.address (project, program) where until_turn is null;

-- What became of each line, in pages of deflated JSON. The registers are printed from these.
create table pas.register_page (
  id integer generated always as identity primary key,
  submission_id integer not null,
  cycle_id integer,
  -- The registers that it has lines for, such as "valid H".
  registers text[] not null,
  troubled boolean not null,
  body bytea not null
);
alter table pas.register_page alter body set storage external;
create index on pas.register_page (submission_id);
create index on pas.register_page (cycle_id);

-- Each version of a disbursement or deposit schedule. The last row for a number and year stands.
create table pas.schedule (
  id bigint generated always as identity primary key,
  turn integer not null,
  number text collate "C" not null,
  fiscal_year integer not null,
  record json not null
);
create index on pas.schedule (number, fiscal_year, id);

-- What became of each system-paid disbursement. The key is why none is ever paid twice.
create table pas.payment (
  seq bigint primary key,
  turn integer not null,
  -- The seq of the first disbursement in the same check or credit.
  payment_id bigint not null,
  -- '' where it was withdrawn, or nothing was left to pay.
  schedule text collate "C" not null,
  station text collate "C" not null,
  method text not null check (method in ('ach', 'check', 'none')),
  fund text collate "C" not null,
  region text collate "C" not null,
  -- After any reversals; negative for a group's offset.
  gross bigint not null,
  fee bigint not null,
  payee json not null
);
create index on pas.payment (turn);

-- After a turn, no journal row up to this one was waiting to be paid.
create table pas.payment_mark (turn integer primary key, scheduled_through bigint not null);

-- A month, or for the year-end its closing period, such as 1988-09C.
create table pas.close (
  period text collate "C" primary key,
  turn integer not null,
  last_seq bigint not null,
  closed_on date not null
);

create trigger append_only before update or delete or truncate on pas.schedule
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.payment
  execute function pipeline.refuse_change();
create trigger append_only before update or delete or truncate on pas.close
  execute function pipeline.refuse_change();

-- The rows that a trial run wrote before it was rolled back, for its reports to lay over the books.
create table pas.trial_row (
  turn integer not null,
  table_name text not null,
  content json not null
);
create index on pas.trial_row (turn, table_name);

-- Valid special report requests.
create table pas.request (
  id integer generated always as identity primary key,
  cycle_id integer not null,
  request json not null
);
create index on pas.request (cycle_id);
