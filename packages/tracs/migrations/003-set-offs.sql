-- What was taken off a sending for each negative voucher: cents, as text, by voucher ID. Null for nothing.
-- Where that left an amount of zero, PAS was asked for nothing, and the line is 0.
alter table tracs.sending add set_offs jsonb;
create index on tracs.sending (version_id) where set_offs is not null;

create index on tracs.version (contract) where coalesce(approved, requested) < 0;
