-- For each request in the file, the submission that brought it to the system that asked.
alter table pas.payment_request add received_in integer[] not null default '{}';
