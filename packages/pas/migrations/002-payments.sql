-- A payment is a record. What was kept of a scheduled disbursement is now its item on a schedule.
alter table pas.payment rename to schedule_item;
alter index pas.payment_pkey rename to schedule_item_pkey;
alter index pas.payment_turn_idx rename to schedule_item_turn_idx;
update pas.trial_row set table_name = 'schedule_item' where table_name = 'payment';
-- Finds the rest of a group's check.
create index on pas.schedule_item (payment_id) where payment_id <> seq;
drop index pas.journal_submission_id_line_idx;

-- One spelling of a document number, however it is padded: documentKey, in SQL.
create function pas.document_key(document text) returns text immutable parallel safe language sql
return regexp_replace(regexp_replace(regexp_replace(regexp_replace(document,
  '(?<=[0-9])[ ./-]+(?=[0-9])', '_', 'g'), '[ ./-]', '', 'g'), '(?<![0-9])0+(?=[0-9])', '', 'g'), '^0(?=[A-Z])', '');

-- Made when its disbursement posts, and numbered by that journal row.
create table pas.payment (
  id bigint primary key,
  -- single, grouped, draw, moved or unmatched.
  kind text collate "C" not null,
  submission_id integer not null,
  line integer not null,
  batch text collate "C" not null,
  fund text collate "C" not null,
  allotment text collate "C" not null,
  program text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  project text collate "C" not null,
  document text collate "C" not null,
  key text collate "C" not null,
  amount bigint not null,
  fee bigint not null,
  posted_on date not null,
  -- The schedule on which a person paid it, or ''.
  by_hand text collate "C" not null,
  -- "letter:subprogram" for a draw, or ''.
  letter text collate "C" not null,
  -- For a moved charge, the payment that sent the cash.
  origin bigint,
  requested boolean not null
);
create index on pas.payment (project, key);
create index on pas.payment (submission_id, line) where requested;

-- What has befallen a payment, as changes to its figures.
create table pas.payment_move (
  id bigint generated always as identity primary key,
  payment bigint not null,
  -- The payment's document key, by which another project's payment finds it.
  key text collate "C" not null,
  kind text collate "C" not null,
  -- The journal row that caused it or, where none did, the last that had posted.
  seq bigint not null,
  turn integer not null,
  schedule text collate "C" not null default '',
  charged bigint not null default 0,
  fee bigint not null default 0,
  gross bigint not null default 0,
  returned bigint not null default 0,
  awaited bigint not null default 0,
  moved bigint not null default 0,
  unaccepted bigint not null default 0
);
create index on pas.payment_move (payment);
create index on pas.payment_move (key);
create index on pas.payment_move (schedule) where awaited <> 0;
create index on pas.payment_move (payment) where unaccepted <> 0;

-- The payments that a run left due, and why. The next run looks at these, and at those after its mark.
create table pas.payment_hold (
  turn integer not null,
  payment bigint not null,
  until text not null,
  for_person boolean not null,
  primary key (turn, payment)
);
-- Whether the run kept each project's cash within its disbursements, as format 1 did not.
alter table pas.payment_mark add under_ceiling boolean not null default false;

-- The files in which another system asked for payments.
create table pas.payment_request (submission_id integer primary key);
insert into pas.payment_request
select s.id from pipeline.submission s join pipeline.file f on f.id = s.file_id
where s.office = 'L' and s.submitted_by = 'tracs' and f.name like 'vouchers-%';
alter table pas.batch add requested boolean not null default false;
update pas.batch set requested = true where submission_id in (select * from pas.payment_request);

-- A person's change to a waiting transaction or, with a reason, release of it or of its payment.
-- The turn's submission says who.
create table pas.amendment (
  submission_id integer not null,
  line integer not null,
  turn integer not null,
  reason text
);
insert into pas.amendment
select submission_id, line, from_turn, null from (
  select *, lag(entered::text) over (partition by submission_id, line order by id) as before from pas.recycle) versions
where before <> entered::text order by id;

-- The last journal row that had posted when it arrived, and when a person released it.
alter table pas.recycle add arrived_after bigint not null default 0, add released_after bigint;
create temporary table turn_rows on commit drop as
select turn, coalesce(lag(last_seq) over (order by turn), 0) as after, last_seq
from (select turn, max(last_seq) as last_seq from pas.commit group by turn) turns;
create index on turn_rows (turn);
create index on turn_rows (last_seq);
update pas.recycle r set arrived_after = arrivals.seq from (
  select id, max(seq) over (partition by turn order by line, id nulls first) as seq from (
    select r.id, t.turn, r.line, t.after as seq from pas.recycle r
      join turn_rows t on t.turn = (select min(from_turn) from pas.recycle first where (first.submission_id, first.line) = (r.submission_id, r.line))
    where r.until_turn is null
    union all
    select null, t.turn, j.line, j.seq from turn_rows t join pas.journal j on j.seq > t.after and j.seq <= t.last_seq
    where t.turn in (select turn from pas.batch where waiting > 0)) lines) arrivals
where arrivals.id = r.id;

-- The fields of a payee that have not changed since it was filed for another region.
do $$
declare
  payee record;
  version record;
  earlier jsonb;
  filed jsonb;
  ended integer;
begin
  for payee in
    select project, program, max(id) as id from pas.address group by 1, 2
    having count(distinct record->'primary'->>'region') > 1 and bool_or(until_turn is null)
  loop
    ended := null;
    for version in
      select (record->'primary')::jsonb as fields, from_turn, until_turn from pas.address
      where (project, program) = (payee.project, payee.program) order by id
    loop
      filed := case when ended = version.from_turn then (
        select jsonb_object_agg(key, coalesce(filed->>key, earlier->>'region')) from jsonb_each(version.fields)
        where key in ('name', 'address', 'address_2', 'city', 'state', 'zip', 'routing', 'bank_account', 'account_type')
          and value = earlier->key and coalesce(filed->>key, earlier->>'region') <> version.fields->>'region') end;
      earlier := version.fields;
      ended := version.until_turn;
    end loop;
    update pas.address set record = (record::jsonb || jsonb_build_object('filedFor', filed))::json
    where id = payee.id and filed is not null;
  end loop;
end $$;
