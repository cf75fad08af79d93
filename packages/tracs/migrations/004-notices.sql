-- Each status that a daily routine found a version to have newly reached.
create table tracs.notice (
  id bigint generated always as identity,
  version_id bigint not null references tracs.version,
  submission_id integer not null,
  status text not null,
  -- What its senders were told. Null for a status that they are not told of.
  notice json,
  primary key (version_id, id)
);
create index on tracs.notice (submission_id);
