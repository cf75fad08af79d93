-- For each request in the file, the month that it bills. Empty for files from before these were kept.
alter table pas.payment_request add months text[] not null default '{}';
