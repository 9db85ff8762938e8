/** The items that staff mark by hand, and each student's marks. */
export const marks = `
alter table assignments add column items jsonb not null default '[]';
alter table adjustments add column marks jsonb not null default '[]';
`;
