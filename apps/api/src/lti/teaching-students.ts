/**
 * Moodle's roster lists a non-editing teacher as a learner, so a roster sync adds them as a
 * student. Their real role shows only in an LTI launch, when they open Umix Grader from Moodle. A
 * launch never changes a person's role in Umix Grader, so staff are warned and can change the role
 * themselves.
 */
import * as store from "#store";
import type { Database, StoredPerson } from "#store";
import type { Launch } from "./verify-launch.ts";

export async function noteRoleOfLaunch(
  db: Database,
  person: StoredPerson,
  { account, role }: Launch,
): Promise<void> {
  if (person.role !== "student") return;
  const isTeacher = role === "ta";
  await store.inTransaction(db, async (trx) => {
    const hasChanged = await store.saveLtiTeacherFlag(trx, account, isTeacher);
    if (hasChanged && isTeacher) {
      await store.recordChanges(trx, null, [{ action: "lti.teacher", subjectId: person.id }]);
    }
  });
}

export async function warningsAboutTeachersListedAsStudents(db: Database): Promise<string[]> {
  return (await store.listStudentsWithLtiTeacherRole(db)).map(
    ({ login }) =>
      `${login} is a student in Umix Grader, but opened it from the course site (such as Moodle), where they are a teacher. ` +
      `If they are on the staff, run \`umix people set ${login} --role ta\`.`,
  );
}
