/** What each regrade did to grades at the moment when it was applied. */
export const regradeRecords = `
alter table regrades add column unchanged integer;
create table regrade_changes (
  regrade_id integer not null references regrades on delete cascade,
  person_id integer not null references people on delete cascade,
  assignment text not null,
  change jsonb not null,
  primary key (regrade_id, person_id, assignment)
);
create index on regrade_changes (person_id);
`;
