/** A finished report never changes, so what the search for its cause finds is stored beside it. */
export const causeSearches = `
create table cause_searches (
  grading_id uuid not null references gradings on delete cascade,
  scope text not null check (scope in ('public', 'all')),
  created_at timestamptz not null default now(),
  opened_at timestamptz,
  attempts integer not null default 0,
  claim uuid,
  lease_until timestamptz,
  explanation json,
  primary key (grading_id, scope)
);
create index on cause_searches (created_at) where explanation is null;
`;
