-- Who did what, by the clock. An event commits with the act that it tells of.
create table pipeline.audit (
  id bigint generated always as identity primary key,
  at timestamptz not null default clock_timestamp(),
  actor text not null,
  action text not null,
  subject text not null,
  details text not null,
  -- Whose rights it takes to read it: this system's, or that of the submission's file.
  system text,
  submission_id integer
);
create index on pipeline.audit (at, id);
create index on pipeline.audit using hash (subject);

insert into pipeline.audit (at, actor, action, subject, details, system, submission_id)
select * from (
  select changed_at as at, changed_by, 'user-changed', account, what, null, null::integer from (select * from access.change order by id) c
  union all
  select s.submitted_at, s.submitted_by, 'file-sent', f.name, format('submission %s, %s bytes, SHA-256 %s', s.id, f.size, f.sha256), null, s.id
  from pipeline.submission s join pipeline.file f on f.id = s.file_id
  union all
  select c.changed_at, s.submitted_by, 'table-changed', c.table_name || ' ' || c.key, coalesce((
    select string_agg(format('%s: %s -> %s', name, coalesce(c.before->>name, '(none)'), coalesce(c.after->>name, '(none)')), '; ')
    from jsonb_object_keys(coalesce(c.before::jsonb, '{}') || coalesce(c.after::jsonb, '{}')) name
    where c.before->>name is distinct from c.after->>name), ''), s.system, null
  from pipeline.table_change c join pipeline.submission s on s.id = c.submission_id
  union all
  select c.started_at, r.submitted_by, 'run', r.routine,
    format('run %s, %s, on %s', r.id, case when (r.orders->>'final')::boolean then 'final' else 'trial' end, c.processing_date), null, null
  from pipeline.run r join pipeline.cycle c on c.id = r.cycle_id
  union all
  select asked_at, array_to_string(entered_by, '; '), 'approval-asked', kind || ' ' || id, summary, system, null from pipeline.approval
  union all
  select decided_at, decided_by, verdict, kind || ' ' || a.id, concat_ws('. ', summary, nullif(reason, '')), a.system, null
  from pipeline.decision d join pipeline.approval a on a.id = d.approval_id) earlier
order by at;
drop table access.change;

create trigger append_only before update or delete or truncate on pipeline.audit
  execute function pipeline.refuse_change();

-- The link that makes the first account is now revoked when one is added.
delete from access.secret where account is null and exists (select from access.account);
