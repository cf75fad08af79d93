-- When each of the writers' commits was made, whatever processing date it was given.
create table pipeline.commit (
  system text not null,
  turn integer not null,
  chunk integer not null,
  submission_id integer not null references pipeline.submission,
  processing_date date not null,
  committed_at timestamptz not null default clock_timestamp(),
  primary key (system, turn, chunk)
);
create trigger append_only before update or delete or truncate on pipeline.commit
  execute function pipeline.refuse_change();
