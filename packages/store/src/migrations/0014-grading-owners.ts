/**
 * Every page of grades asks whose gradings have changed. With the assignment and the person copied
 * from its submission, one index answers that, where a join would read the whole term. Neither ever
 * changes. A trigger copies them, so a submission must be inserted before its grading.
 */
export const gradingOwners = `
alter table gradings add column for_assignment text, add column for_person integer;
update gradings set for_assignment = assignment, for_person = person_id
  from submissions where submissions.id = submission_id;
alter table gradings alter for_assignment set not null, alter for_person set not null;

create function copy_owner() returns trigger language plpgsql as $$
begin
  select assignment, person_id into strict new.for_assignment, new.for_person
    from submissions where id = new.submission_id;
  return new;
end $$;
create trigger copy_owner before insert on gradings for each row execute function copy_owner();

create index on gradings (for_assignment, for_person)
  include (id, submission_id, status, public_status, grader_version) where in_force;
`;
