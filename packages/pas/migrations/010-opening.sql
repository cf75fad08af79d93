-- The month at whose end the opening balances stand, if the books began with any.
alter table pas.books add column opened_after text;

alter table pas.batch add column history boolean not null default false;
