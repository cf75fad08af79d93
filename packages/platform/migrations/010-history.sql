-- Whether a file's transactions were made elsewhere, so that none of them is to be paid.
alter table pipeline.submission add column history boolean not null default false;
