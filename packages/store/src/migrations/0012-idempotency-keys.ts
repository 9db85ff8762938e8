/** A message or a comment that is sent again, because its answer was lost, is stored once. */
export const idempotencyKeys = `
create table idempotency_keys (
  person_id integer not null references people on delete cascade,
  key text not null,
  content_hash text not null,
  made_id text,
  primary key (person_id, key)
);
`;
