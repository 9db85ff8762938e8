/** Solutions from outside the class, which an assignment's turn-ins are also compared with. */
export const knownSolutions = `
create table known_solutions (
  assignment text not null references assignments on delete cascade,
  place integer not null,
  name text not null,
  text text not null,
  primary key (assignment, place)
);
`;
