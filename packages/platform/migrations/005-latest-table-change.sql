-- Finds a table's latest change, which tells whether the copy in memory still stands.
create index on pipeline.table_change (table_name, id);
