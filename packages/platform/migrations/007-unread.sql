-- What a person sees in a file that intake did not read, such as another worksheet.
alter table pipeline.submission add column unread text[] not null default '{}';
