-- A spreadsheet drops a document number's leading zeros, so its history is sought without them.
drop index pas.journal_project_document_idx;
create index journal_project_document_idx on pas.journal (project, ltrim(document, '0'));
