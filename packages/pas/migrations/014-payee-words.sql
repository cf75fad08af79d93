-- What a search looks through. Folding every name anew would take most of its time.
alter table pas.address add column words text generated always as (
  pipeline.folded(coalesce(record->'primary'->>'name', '') || ' ' || coalesce(record->'primary'->>'uei', ''))) stored;
