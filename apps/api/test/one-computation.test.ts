/** Random courses behind the real API. Every way of asking for a grade must give the same one. */
import { gradesChangedSinceRelease110, gradeTerm, withNotDue } from "#course";
import { createClient } from "#protocol";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CONTEXT, learner, startPlatform } from "../../../test/support/platform.ts";
import {
  NAMES,
  randomCourses,
  storeCourse,
  withOtherHiddenResults,
} from "../../../test/support/random-terms.ts";
import { startCourse } from "./course.ts";

const courses = fc.sample(randomCourses(6), { seed: 2027, numRuns: 3 });
const server = await startCourse({ publicUrl: "http://127.0.0.1:1" });
const { admin } = server;
const site = await startPlatform("canvas");
const clients = new Map();
afterAll(() => site.close());

beforeAll(async () => {
  await storeCourse(server, courses[0]);
  for (const { login, token } of (await admin.issueTokens()).tokens) {
    clients.set(login, createClient({ url: server.url, token }));
  }
  site.trust(server.url);
  site.members = courses[0].students.map(({ login }, index) => learner(index + 1, login));
  const { id } = await admin.addPlatform({ body: site.registration() });
  await admin.linkCourse({ body: { platformId: id, contextId: CONTEXT } });
  server.setTime("2027-01-10T12:00:00Z");
});

/** The columns asked for come before any that has a comma in it. */
function columnOf(csv, heading) {
  const [headings, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cells = rows.map((row) => row[headings.indexOf(heading)]);
  return cells.map((cell) => (cell === "" ? null : Number(cell)));
}

test("the random courses have a tie that decides a grade, and parts that an extension splits", () => {
  const corrected = courses
    .flatMap(({ students }) => students)
    .flatMap(({ lateDayAllowance, works }) =>
      gradesChangedSinceRelease110(lateDayAllowance, works),
    );
  expect(corrected.some(({ inList, inBook }) => inList.score !== inBook.score)).toBe(true);
  expect(corrected.some(({ assignment }) => assignment === "pa3-road")).toBe(true);
});

test.each(courses.map((course, index) => [index, course]))(
  "every view gives the same grade, in random course %i",
  async (_, course) => {
    await storeCourse(server, course);
    const terms = course.students.map(({ lateDayAllowance, works }) =>
      gradeTerm(lateDayAllowance, works),
    );
    const book = await admin.getGradeBook();
    const bookCsv = (await admin.exportGradeBook({ query: {} })).csv;
    for (const { lateDays } of book.students) {
      const spent = lateDays.spent.reduce((sum, days) => sum + days, 0);
      expect(spent).toBe(lateDays.allowed - lateDays.left);
    }

    for (const assignment of NAMES) {
      const params = { assignment };
      const grades = terms.map((term, index) => {
        const work = course.students[index].works.find((one) => one.assignment.name === assignment);
        const { extension } = work.adjustments;
        return withNotDue(term.grades.get(assignment), work.assignment, extension, server.now());
      });
      const scores = grades.map(({ score }) => score);
      const column = book.assignments.findIndex(({ name }) => name === assignment);
      expect(book.students.map((row) => row.grades[column])).toEqual(grades);
      expect((await admin.listStudents({ params })).students.map((row) => row.grade)).toEqual(
        grades,
      );
      expect(columnOf(bookCsv, assignment)).toEqual(scores);
      expect(columnOf((await admin.exportGrades({ params })).csv, "score")).toEqual(scores);
      expect((await admin.getPush({ params })).students).toEqual(
        expect.arrayContaining(
          course.students.map(({ login }, index) =>
            expect.objectContaining({ login, score: scores[index] }),
          ),
        ),
      );

      for (const [index, { login }] of course.students.entries()) {
        await checkStudent({ assignment, login }, grades[index]);
      }
    }
  },
);

async function checkStudent(params, grade) {
  const standing = await admin.getStanding({ params });
  expect(standing.grade).toEqual(grade);
  const own = await clients.get(params.login).getStanding({ params });
  if (own.grade !== undefined && own.grade.waitsFor === undefined) {
    expect(own.grade.score).toBe(grade.score);
  }
  if (grade.submissionId === null || grade.lateDays === 0) return;

  const { lateDays, freeLateDays, penaltyPercent, submissionId: id } = grade;
  const charge = { lateDays, freeLateDays, penaltyPercent, charged: true };
  expect(standing.submissions.find((one) => one.id === id)).toMatchObject(charge);
  expect(await admin.getSubmission({ params: { id } })).toMatchObject(charge);
}

test("what students are sent is the same whatever the hidden scores", async () => {
  async function everythingSeen(course) {
    await storeCourse(server, course);
    const seen = [];
    for (const [login, client] of clients) {
      for (const assignment of NAMES) {
        const standing = await client.getStanding({ params: { assignment, login } });
        const [newest] = standing.submissions;
        seen.push(standing, newest && (await client.getSubmission({ params: { id: newest.id } })));
      }
    }
    return seen;
  }
  const [course] = courses;
  const students = course.students.map((student) => ({
    ...student,
    works: student.works.map(withOtherHiddenResults),
  }));
  expect(students).not.toEqual(course.students);
  expect(await everythingSeen({ ...course, students })).toEqual(await everythingSeen(course));
});
