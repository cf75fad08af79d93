-- Each project's debits and credits in the accounts of obligations and outlays, kept as the other
-- closed balances are. A direct entry has a program and no project.
create table pas.closed_award_account (
  period text collate "C" not null,
  until text collate "C",
  project text collate "C" not null,
  program text collate "C" not null,
  fund text collate "C" not null,
  account text collate "C" not null,
  debit numeric not null,
  credit numeric not null
);
create index on pas.closed_award_account (until);
create index on pas.closed_award_account (period);

-- Closing entries name no program, so only months have rows.
insert into pas.closed_award_account
select month, lead(month) over months, project, program, fund, account, sum(debit) over months, sum(credit) over months
from (
  select month, project, program, fund, account, sum(debit) as debit, sum(credit) as credit
  from pas.journal, string_to_table(postings, ' ') posting, lateral (values
    (substr(posting, 1, 6), substr(posting, 15)::bigint, 0),
    (substr(posting, 8, 6), 0, substr(posting, 15)::bigint)) sides (account, debit, credit)
  where program <> '' and left(account, 2) in ('48', '49') and month in (select period from pas.close)
  group by month, project, program, fund, account) moved
window months as (partition by project, program, fund, account order by month);
analyze pas.closed_award_account;
