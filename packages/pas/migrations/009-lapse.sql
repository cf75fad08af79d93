-- Set by September's close where apportionments are yearly. The next commit makes them lapse.
alter table pas.books add column lapse_due boolean not null default false;
