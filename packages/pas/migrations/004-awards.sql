-- A FAIN is unique in the agency.
create index on pas.project ((facts->>'fain')) where facts->>'fain' is not null;
