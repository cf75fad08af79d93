-- The forms that have been sent from pages, so that none is acted on twice.
create table access.sent_form (
  -- Of its address and all its fields, one of which is new each time that the page is made.
  digest text primary key,
  -- Where its sender was taken afterwards. Null while it is being acted on.
  location text,
  sent_at timestamptz not null default now()
);
