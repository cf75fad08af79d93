-- What each process keeps failing at. It rewrites its own rows every second while it has any.
create table pipeline.fault (
  reporter uuid not null,
  what text not null,
  problem text not null,
  times integer not null,
  seconds integer not null,
  host text not null,
  seen_at timestamptz not null default now()
);
