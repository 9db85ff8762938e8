import { sql } from "kysely";
import { PA1, type Service } from "./service.ts";

const EARLIER = ["pa2", "pa3", "pa3-road", "pa4"];
const WEEK_MS = 7 * 86_400_000;

/**
 * Turns a course whose only submissions are for pa1 into a whole term that allows three late days.
 * Each of four more assignments gets a copy of pa1's submissions. A fifth of the class is late in
 * each of the five assignments.
 */
export async function addEarlierAssignments({ db, admin, students }: Service): Promise<void> {
  await admin.updateCourseSettings({ body: { lateDays: 3 } });
  // The students' last turn-ins for pa1 are ten seconds apart, and the latest was just now. This
  // deadline therefore makes a fifth of them late.
  const due = new Date(Date.now() - (students.length / 5) * 10_000).toISOString();
  await admin.updateAssignment({ params: PA1, body: { due } });

  for (const [index, name] of EARLIER.entries()) {
    const weeksAgo = name === "pa3-road" ? index : index + 1;
    const { graderVersion } = await admin.createAssignment({
      body: {
        name,
        graderVersion: name,
        due: new Date(Date.now() - weeksAgo * WEEK_MS).toISOString(),
      },
    });
    await sql`
      with original as materialized (
        select *, gen_random_uuid() as copy_id from submissions where assignment = 'pa1'),
      copied as (
        insert into submissions
          (id, assignment, person_id, number, file_name, language, byte_count, sha256, received_at)
        select copy_id, ${name}, person_id, number, file_name, language, byte_count, sha256,
          received_at - ${weeksAgo} * interval '7 days' + interval '1 day' *
            case when (person_id + ${index}) % 5 = 0 then 1 + person_id % 3 else 0 end
        from original returning id)
      insert into gradings (submission_id, grader_version, in_force, status, finished_at,
        public_status, public_passed, public_total, score, max_score, unpassed_tests)
      select copy_id, ${graderVersion}, true, status, finished_at,
        public_status, public_passed, public_total, score, max_score, unpassed_tests
      from original join copied on copied.id = copy_id
        join gradings on submission_id = original.id and in_force`.execute(db);
  }
  await sql`vacuum analyze`.execute(db);
}
