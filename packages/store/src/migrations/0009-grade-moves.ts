/** The grades that each change by staff moved. */
export const gradeMoves = `
create table grade_moves (
  entry_id integer not null references audit_log on delete cascade,
  person_id integer not null references people on delete cascade,
  assignment text not null,
  published boolean not null,
  before jsonb not null,
  after jsonb not null,
  range jsonb,
  only_as_shown boolean not null,
  shown_at timestamptz,
  primary key (entry_id, person_id, assignment)
);
create index on grade_moves (person_id);
`;
