create schema access;

create table access.account (
  name text primary key,
  role text not null check (role in ('viewer', 'accountant', 'controller', 'operator')),
  -- The first character of its office's batch numbers.
  office text not null,
  sees_cases boolean not null default false,
  disabled boolean not null default false,
  -- scrypt, with its parameters and salt. Null until an invitation has been taken up.
  password text
);

-- Sessions, API tokens and one-time ways in. Only the SHA-256 of each secret is kept.
create table access.secret (
  digest text primary key,
  kind text not null check (kind in ('session', 'token', 'invitation')),
  -- Null for the invitation that makes the first account.
  account text references access.account,
  label text not null default '',
  created_at timestamptz not null default now(),
  used_at timestamptz not null default now(),
  expires_at timestamptz not null,
  -- What the next page is to say of the last action.
  notice json
);
create index on access.secret (account);

create table access.failed_sign_in (
  name text not null,
  address text not null,
  at timestamptz not null default now()
);

-- Who changed which account, and how.
create table access.change (
  id integer generated always as identity primary key,
  account text not null,
  what text not null,
  changed_by text not null,
  changed_at timestamptz not null default now()
);
create trigger append_only before update or delete or truncate on access.change
  execute function pipeline.refuse_change();

-- An upload's idempotency key, by which a repeated request finds its first submission.
create table access.upload (
  account text not null references access.account,
  key text not null,
  -- Of what was sent, so that a key cannot be used for something else.
  sha256 text not null,
  submission_id integer not null references pipeline.submission,
  primary key (account, key)
);
