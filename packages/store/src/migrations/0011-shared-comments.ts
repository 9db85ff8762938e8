/**
 * A comment for everyone with a diagnosis is stored once, and follows the diagnosis. Earlier ones
 * were copied to each turn-in: the copies stay, and the audit log says whom each was taken from.
 */
export const sharedComments = `
create table shared_comments (
  id uuid primary key,
  assignment text not null references assignments on delete cascade,
  diagnosis text not null,
  text text not null,
  author_id integer references people on delete set null,
  at timestamptz not null
);

create table comment_exemptions (
  comment_id uuid not null references shared_comments on delete cascade,
  person_id integer not null references people on delete cascade,
  primary key (comment_id, person_id)
);

insert into shared_comments
select distinct on (comments.id) comments.id, assignment, diagnosis, text, author_id, at
from comments join submissions on submissions.id = submission_id
where diagnosis is not null;

insert into comment_exemptions
select distinct shared_comments.id, subject_id
from audit_log join shared_comments on shared_comments.id::text = lower(before ->> 'id')
where action = 'comment.remove' and subject_id is not null;
`;
