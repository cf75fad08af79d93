-- The audit trail begins with what the books already tell of payees, corrections and releases.
insert into pipeline.audit (at, actor, action, subject, details, system)
select s.advanced_at, s.submitted_by, action, subject, details, 'pas' from (
  select turn, 'payee-changed' as action, program || ' ' || project as subject, coalesce((
    select string_agg(format('%s: %s -> %s', name, shown[1], shown[2]), '; ')
    from jsonb_object_keys(before || after) name, lateral (select array(
      select case when value is null then '(none)' when name not in ('bank_account', 'tin') then value
                  when length(value) <= 4 then repeat('*', length(value)) else lpad(right(value, 4), length(value), '*') end
      from unnest(array[before->>name, after->>name]) value) as shown) masked
    where before->>name is distinct from after->>name), '') as details
  from (
    select from_turn as turn, program, project, (record->'primary')::jsonb as after,
      case when lag(until_turn) over versions = from_turn then (lag(record) over versions ->'primary')::jsonb else '{}' end as before
    from pas.address window versions as (partition by project, program order by id)
    union all
    select until_turn, program, project, '{}', (record->'primary')::jsonb from pas.address a
    where until_turn is not null and not exists (
      select from pas.address later where (later.project, later.program, later.from_turn) = (a.project, a.program, a.until_turn) and later.id > a.id)) changes
  where before <> after
  union all
  select turn, case when reason is null then 'corrected' else 'released' end,
    format('submission %s, line %s', submission_id, line), coalesce(reason, '')
  from pas.amendment) earlier
  join pipeline.submission s using (turn)
order by turn;
