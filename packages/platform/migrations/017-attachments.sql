-- Invoices, agreements and other evidence. One that is withdrawn is still kept.
create table pipeline.attachment (
  id integer generated always as identity primary key,
  -- What it belongs to, as its system names that: a grant's fund, program and number.
  subject text collate "C" not null,
  -- The one entry of that subject's that it is about, if any.
  entry bigint,
  name text not null,
  sha256 text not null,
  size bigint not null,
  attached_by text not null,
  attached_at timestamptz not null default now(),
  withdrawn_by text,
  withdrawn_for text
);
create index on pipeline.attachment (subject);

create table pipeline.attachment_part (
  attachment_id integer not null references pipeline.attachment,
  n integer not null,
  deflated bytea not null,
  primary key (attachment_id, n)
);
alter table pipeline.attachment_part alter deflated set storage external;
create trigger append_only before update or delete or truncate on pipeline.attachment_part
  execute function pipeline.refuse_change();
