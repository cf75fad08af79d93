-- What each close writes down. A row holds the totals since inception at the end of its period, and
-- stands for every later period before `until`, so what did not move is not written again.

-- What was entered at exactly this place: unlike pas.funding, a row holds nothing of those below it.
create table pas.closed_balance (
  period text collate "C" not null,
  until text collate "C",
  fund text collate "C" not null,
  allotment text collate "C" not null,
  program text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  project text collate "C" not null,
  authorized bigint not null,
  realized bigint not null,
  apportioned bigint not null,
  allotted bigint not null,
  assigned bigint not null,
  subassigned bigint not null,
  prevalidated bigint not null,
  reserved bigint not null,
  obligated bigint not null,
  contracted bigint not null,
  disbursed bigint not null,
  other jsonb,
  facts jsonb,
  -- Its last journal row, and whether that took the project to another area.
  seq bigint not null,
  moved_away boolean not null,
  -- The latest effective dates of a card, a change in the reservation, and a contract or disbursement.
  last_entered_on date,
  last_reserved_on date,
  last_used_on date
);
create index on pas.closed_balance (until);
create index on pas.closed_balance (period);

create table pas.closed_account (
  period text collate "C" not null,
  until text collate "C",
  fund text collate "C" not null,
  region text collate "C" not null,
  account text collate "C" not null,
  debit numeric not null,
  credit numeric not null
);
create index on pas.closed_account (until);
create index on pas.closed_account (period);

-- An area's disbursements by the month of their effective date, which may be long before their period.
create table pas.closed_spending (
  period text collate "C" not null,
  until text collate "C",
  fund text collate "C" not null,
  allotment text collate "C" not null,
  program text collate "C" not null,
  region text collate "C" not null,
  area text collate "C" not null,
  effective_in text collate "C" not null,
  amount numeric not null
);
create index on pas.closed_spending (until);
create index on pas.closed_spending (period);

-- Books that have closed periods already. October's entries may come before the year's closing
-- entries, so each period is added to the month before it, and never to a closing period.
do $$
declare
  c record;
begin
  for c in
    select period, last_seq, last_commit, coalesce(max(period) filter (where monthly) over earlier, '') as base,
           coalesce(max(last_seq) filter (where monthly) over earlier, 0) as base_seq,
           coalesce(max(last_commit) filter (where monthly) over earlier, 0) as base_commit
    from (select *, length(period) = 7 as monthly, (select max(id) from pas.commit where turn <= close.turn) as last_commit from pas.close) closes
    window earlier as (order by period rows between unbounded preceding and 1 preceding) order by period
  loop
    insert into pas.closed_balance
    select c.period, null, fund, allotment, program, region, area, project,
           coalesce(sum(authorized), 0), coalesce(sum(realized), 0), coalesce(sum(apportioned), 0), coalesce(sum(allotted), 0),
           coalesce(sum(assigned), 0), coalesce(sum(subassigned), 0), coalesce(sum(prevalidated), 0), coalesce(sum(reserved), 0),
           coalesce(sum(obligated), 0), coalesce(sum(contracted), 0), coalesce(sum(disbursed), 0),
           (select jsonb_object_agg(key, total::text) from (
              select key, sum(value::numeric) as total
              from unnest(array_agg(e.other) filter (where e.other is not null)) part, jsonb_each_text(part) group by key) totals),
           (select jsonb_object_agg(key, value order by at)
            from unnest(array_agg(e.facts order by e.seq) filter (where e.facts is not null)) with ordinality notes (note, at), jsonb_each(note)),
           max(seq), coalesce(max(seq) = max(seq) filter (where moved_away), false),
           max(last_entered_on), max(last_reserved_on), max(last_used_on)
    from (
      select * from pas.closed_balance where period <= c.base and (until is null or until > c.base)
      union all
      select null, null, fund, allotment, program, region, area, project, authorized, realized, apportioned, allotted, assigned,
             subassigned, prevalidated, reserved, obligated, contracted, disbursed, other::jsonb, facts::jsonb, seq,
             modifier = 'F' and coalesce(prevalidated, 0) <= 0,
             case when batch <> '' then effective_on end,
             case when reserved is not null then effective_on end,
             case when batch <> '' and amount > 0 and coalesce(contracted, disbursed) is not null then effective_on end
      from pas.journal where seq > c.base_seq and seq <= c.last_seq and month <= c.period) e
    group by fund, allotment, program, region, area, project having bool_or(period is null);
    update pas.closed_balance set until = c.period where ctid = any(array(
      select ctid from (
        select ctid, lead(period) over (partition by fund, allotment, program, region, area, project order by period) as next
        from pas.closed_balance where until is null) versions
      where next is not null));

    insert into pas.closed_account
    select c.period, null, fund, region, account, sum(debit), sum(credit) from (
      select * from pas.closed_account where period <= c.base and (until is null or until > c.base)
      union all
      select null, null, fund, region, account, debit, credit
      from pas.ledger where commit_id > c.base_commit and commit_id <= c.last_commit and month <= c.period) e
    group by fund, region, account having bool_or(period is null);
    update pas.closed_account set until = c.period where ctid = any(array(
      select ctid from (
        select ctid, lead(period) over (partition by fund, region, account order by period) as next
        from pas.closed_account where until is null) versions
      where next is not null));

    insert into pas.closed_spending
    select c.period, null, fund, allotment, program, region, area, effective_in, sum(amount) from (
      select * from pas.closed_spending where period <= c.base and (until is null or until > c.base)
      union all
      select null, null, fund, allotment, program, region, area, to_char(effective_on, 'YYYY-MM'), disbursed
      from pas.journal where seq > c.base_seq and seq <= c.last_seq and month <= c.period and disbursed is not null and batch <> '') e
    group by fund, allotment, program, region, area, effective_in having bool_or(period is null);
    update pas.closed_spending set until = c.period where ctid = any(array(
      select ctid from (
        select ctid, lead(period) over (partition by fund, allotment, program, region, area, effective_in order by period) as next
        from pas.closed_spending where until is null) versions
      where next is not null));
  end loop;
end $$;

-- Finds the last year-end's entries.
create index on pas.journal (month) where length(month) > 7;
-- Sampled while it holds only funding, the journal seems to have one project, and is then read whole for each card.
alter table pas.journal alter project set (n_distinct = 1000);
analyze pas.closed_balance, pas.closed_account, pas.closed_spending;
