/** What launches have shown that staff should put right: a student who teaches, and a second column. */
export const launchFindings = `
alter table outside_accounts add column launches_as_teacher boolean not null default false;
alter table lti_columns add column spare_url text;
`;
