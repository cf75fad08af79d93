-- A contract's row can be re-keyed, so a version keeps what is needed to tell whose bill it was.
alter table tracs.version
  -- As its header gave it, which may be blank.
  add project_number text collate "C" not null default '',
  -- The id of the last change to the contracts table when it was accepted.
  add revision integer not null default 0,
  -- Whether its header had an administrator's or a forwarder's fields.
  add forwarded boolean not null default false,
  -- Blank unless a performance-based administrator sent it.
  add ca_id text not null default '',
  -- The SHA-256 of its group's records. Blank in a version from before it was kept.
  add digest text not null default '';

alter table tracs.version disable trigger append_only;

with revisions as materialized (
  select s.turn, max(c.id) as id
  from pipeline.table_change c join pipeline.submission s on s.id = c.submission_id
  where table_name = 'contracts' group by s.turn
)
update tracs.version v
set revision = coalesce((select max(id) from revisions where turn <= s.turn), 0),
    project_number = regexp_replace(upper(trim(substr(r.receipt->>'opening', 195, 8))), '^0+$', ''),
    ca_id = regexp_replace(upper(trim(substr(r.receipt->>'opening', 268, 5))), '^0+$', ''),
    -- Header field 28, which every forwarded group must fill.
    forwarded = substr(r.receipt->>'opening', 283, 8) ~ '[1-9]'
from pipeline.submission s join tracs.receipt r on r.submission_id = s.id
where (r.submission_id, r.line) = (v.submission_id, v.line);

alter table tracs.version enable trigger append_only;

create index on tracs.version (project_number, month);
create index on tracs.version (contract, revision);

-- What PAS was asked to charge, and to keep back of that. Null in a sending from before they were kept.
alter table tracs.sending add amount bigint, add kept_back bigint;
