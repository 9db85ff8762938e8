/** The students who get an assignment's grades after the class, because their extension still ran. */
export const latePublications = `
create table late_publications (
  assignment text not null references assignments on delete cascade,
  person_id integer not null references people on delete cascade,
  published_at timestamptz,
  primary key (assignment, person_id)
);
create index on late_publications (person_id);
`;
