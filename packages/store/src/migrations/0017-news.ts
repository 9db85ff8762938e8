/** News is computed, as grades are. Only what each student has been shown of it is stored. */
export const news = `
create table seen_news (
  person_id integer not null references people on delete cascade,
  assignment text not null references assignments on delete cascade,
  item_id text not null,
  primary key (person_id, assignment, item_id)
);
`;
