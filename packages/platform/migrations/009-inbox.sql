alter table pipeline.file
  -- The office's folder that it lay in, or '' for the top of the inbox.
  add inbox_folder text not null default '',
  -- Its name in the rejected folder, for as long as it is watched there.
  add returned_as text,
  -- For a file that was taken again because it grew: the first taking, and the last line taken before.
  add continues integer references pipeline.file,
  add after_line integer not null default 0;
create index on pipeline.file (name, id) where inbox_entry is not null;
create index on pipeline.file (continues) where continues is not null;

-- The last line of its file, if that has no line end.
alter table pipeline.submission add unended_line integer;
create index on pipeline.submission (submitted_at) where unattended;

-- An inbox file that changed after it was taken. What it pays waits for a person.
create table pipeline.changed_file (
  file_id integer primary key references pipeline.file,
  -- Tells one state of the file from the next.
  stamp text not null,
  -- A release answers the change only if it has a later turn.
  noticed_turn integer not null,
  noticed_at timestamptz not null default now(),
  -- A later file of the same name that showed the change, and whether that holds only what was added.
  seen_in integer references pipeline.file,
  appended boolean not null default false,
  -- False once it is known that every line which was taken still stands.
  altered boolean not null default true,
  -- Whether all that follows from this state has been done.
  followed boolean not null default false,
  -- The name that its notice stands beside in the rejected folder, and on which host.
  notice text,
  host text,
  -- Whether it is reported even with no payment waiting.
  lingers boolean not null default true
);

-- What an intake worker last found in its inbox and was not taking.
create table pipeline.inbox (
  host text not null,
  folder text not null,
  watched boolean not null,
  -- Whether it was a mount of its own when it was last in use.
  mounted boolean not null,
  untaken json not null,
  seen_at timestamptz not null,
  primary key (host, folder)
);
