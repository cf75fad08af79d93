-- The hash of the latest decision on an approval, which the commit's own hash covers.
alter table pas.commit add column decision text;

-- A payment that an approver would not certify. It waits until a person releases it.
create table pas.struck (
  payment bigint not null,
  turn integer not null,
  struck_by text not null,
  reason text not null,
  primary key (payment, turn)
);
create index on pas.amendment (submission_id, line);
