-- A period may have a trial, and then its final run.
alter table pipeline.run drop constraint run_routine_period_key;
create unique index on pipeline.run (routine, period, (orders->>'final'));

-- The last change to the routine's row that master control has seen, and, while the clock is behind
-- `checked_through`, since when and how far it has come again.
alter table pipeline.schedule add revision integer not null default 0, add behind json;
update pipeline.schedule
  set behind = json_build_object('since', behind_since, 'checkedThrough', behind_since, 'revision', 0)
  where behind_since is not null;
alter table pipeline.schedule drop behind_since;
