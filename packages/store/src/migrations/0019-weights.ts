/** Each assignment's weight in the course, and the students who are excused from it. */
export const weights = `
alter table assignments add column weight double precision not null default 1;
alter table adjustments add column excusal jsonb;
`;
