/** The files that people are working on in the workbench. They go with their person or assignment. */
export const drafts = `
create table drafts (
  person_id integer not null references people on delete cascade,
  assignment text not null references assignments on delete cascade,
  name text not null,
  text text not null,
  revision text not null,
  saved_at timestamptz not null,
  primary key (person_id, assignment, name)
);
`;
