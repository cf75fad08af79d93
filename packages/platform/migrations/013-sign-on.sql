alter table access.account drop constraint account_role_check,
  add constraint account_role_check check (role in ('viewer', 'accountant', 'controller', 'operator', 'case-worker')),
  -- The provider and its subject, from the first single sign-on. A name can pass to another person; these do not.
  add column signs_on_as text unique;

-- The system that a file which was refused whole seems to be for. Null where that cannot be told.
alter table pipeline.submission add column meant_for text;
