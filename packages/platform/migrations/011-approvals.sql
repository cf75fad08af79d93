alter table access.account add column approver boolean not null default false;
-- Whether its sender proved to be the user that submitted_by names.
alter table pipeline.submission add column by_user boolean not null default false;

-- What a writer will not do until a second person approves it.
create table pipeline.approval (
  id integer generated always as identity primary key,
  system text not null,
  kind text not null,
  -- What it is about, among those of its kind.
  subject text not null,
  -- The one office, besides Headquarters, whose approvers may decide it.
  office text,
  entered_by text[] not null,
  needs integer not null,
  summary text not null,
  details text[] not null,
  content json not null,
  turn integer not null,
  processing_date date not null,
  asked_at timestamptz not null default now()
);
create index on pipeline.approval (kind, subject);
create trigger append_only before update or delete or truncate on pipeline.approval
  execute function pipeline.refuse_change();

-- Each is hashed with what it decided, and with its system's decision before it.
create table pipeline.decision (
  id integer generated always as identity primary key,
  approval_id integer not null references pipeline.approval,
  system text not null,
  verdict text not null check (verdict in ('approved', 'rejected', 'voided')),
  -- False for the first of two approvals.
  closes boolean not null,
  decided_by text not null,
  reason text not null,
  turn integer not null,
  decided_at timestamptz not null default now(),
  hash text not null
);
create index on pipeline.decision (approval_id);
create index on pipeline.decision (turn);
create unique index on pipeline.decision (approval_id) where closes;
create trigger append_only before update or delete or truncate on pipeline.decision
  execute function pipeline.refuse_change();
