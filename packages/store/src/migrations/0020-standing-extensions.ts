/** The days by which every deadline is extended for a student. */
export const standingExtensions = `
alter table people add column standing_extension_days integer not null default 0;
`;
