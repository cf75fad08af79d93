-- Finds what one batch has waiting, however many batches its file had.
create index on pas.recycle (submission_id, ordinal, line) where until_turn is null;
