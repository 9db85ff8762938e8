import { ApiError } from "#protocol";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  daysAfter,
  END_OF_TERM,
  NAMES,
  randomCourses,
  storeCourse,
} from "../../../test/support/random-terms.ts";
import { fileOf, newCourse } from "./course.ts";

const STUDENTS = 8;

/** Each gives a route and its request. `n` is from 0 to 4. */
const CHANGES = {
  deadline: ({ params, dueAt, n }) => [
    "updateAssignment",
    { params, body: { due: daysAfter(dueAt, n - 3), closes: null } },
  ],
  policy: ({ params, n }) => [
    "updateAssignment",
    {
      params,
      body: { latePenaltyPercent: 5 * n, mostLateDays: n, counting: n % 2 ? "best" : "last" },
    },
  ],
  lateDays: ({ n }) => ["updateCourseSettings", { body: { lateDays: n } }],
  extraDays: ({ params, n }) => ["setExtraLateDays", { params, body: { extra: n } }],
  extension: ({ params, dueAt, n }) => [
    "setExtension",
    { params, body: { due: daysAfter(dueAt, n) } },
  ],
  noExtension: ({ params }) => ["removeExtension", { params }],
  override: ({ params, n }) => [
    "setOverride",
    { params, body: { score: 25 * n, comment: "Agreed." } },
  ],
  noOverride: ({ params }) => ["removeOverride", { params }],
  pin: ({ params, id }) => ["setPin", { params, body: { submissionId: id } }],
  withdrawal: ({ params, id }) => [
    "withdrawSubmission",
    { params: { ...params, id }, body: { comment: "Not theirs." } },
  ],
  restoring: ({ params, id }) => ["restoreSubmission", { params: { ...params, id } }],
  turnIn: ({ params, dueAt, n }) => [
    "turnInForStudent",
    { params, query: { receivedAt: daysAfter(dueAt, n - 1) }, file: fileOf(`// ${n}`, "kernel.c") },
  ],
  publishing: ({ params }) => ["publishGrades", { params, body: { force: true } }],
  unpublishing: ({ params }) => ["unpublishGrades", { params }],
  retry: () => ["retryGradings", {}],
};

const change = fc.record({
  student: fc.nat(STUDENTS - 1),
  assignment: fc.nat(NAMES.length - 1),
  n: fc.nat(4),
});

function requestOf(course, { kind, student, assignment, n }) {
  const { login, works } = course.students[student];
  const {
    assignment: { name, dueAt },
    turnIns,
  } = works[assignment];
  const id = turnIns[n % turnIns.length]?.id ?? "00000000-0000-4000-8000-000000000000";
  return CHANGES[kind]({ params: { assignment: name, login }, dueAt, id, n });
}

/** The grade book, as {status, score} by "login assignment". */
async function gradesOf(admin) {
  const { assignments, students } = await admin.getGradeBook();
  return Object.fromEntries(
    students.flatMap(({ login, grades }) =>
      grades.map(({ status, score }, index) => [
        `${login} ${assignments[index].name}`,
        { status, score },
      ]),
    ),
  );
}

const keyOf = ({ login, assignment }) => `${login} ${assignment}`;

const orRefusal = (request) =>
  request.catch((error) => {
    if (error instanceof ApiError && error.status < 500) return { refusal: error.message };
    throw error;
  });

test("a dry run predicts exactly what the change does to the grade book", async () => {
  const server = await newCourse();
  const { admin, sql } = server;
  server.setTime(END_OF_TERM);
  let moved = 0;
  let ranged = 0;

  async function check(route, request) {
    const before = await gradesOf(admin);
    const forecast = await orRefusal(
      admin[route]({ ...request, query: { ...request.query, dryRun: true } }),
    );
    expect(await gradesOf(admin)).toEqual(before);
    const made = await orRefusal(admin[route](request));
    expect(made.refusal).toBe(forecast.refusal);
    if (made.refusal) return [];
    expect(made.effects).toEqual({ ...forecast.effects, applied: true });

    const moves = forecast.effects.moves.filter(({ onlyAsShown }) => !onlyAsShown);
    const predicted = { ...before };
    for (const move of moves) {
      expect(move.before).toEqual(before[keyOf(move)]);
      expect(move.after).not.toEqual(move.before);
      predicted[keyOf(move)] = move.after;
    }
    expect(await gradesOf(admin)).toEqual(predicted);
    if (moves.length > 0) {
      const { entries } = await admin.listAudit({ query: { limit: 1 } });
      expect(entries[0].moves).toEqual(made.effects.moves);
    }
    moved += moves.length;
    return moves;
  }

  async function checkRanges(moves, score) {
    if (moves.every(({ range }) => range === null)) return;
    await sql(`update gradings set status = 'graded', score = ${score} where score is null`);
    const settled = await gradesOf(admin);
    for (const move of moves.filter(({ range }) => range !== null)) {
      expect(settled[keyOf(move)].score).toBeGreaterThanOrEqual(move.range.lowest);
      expect(settled[keyOf(move)].score).toBeLessThanOrEqual(move.range.highest);
      ranged += 1;
    }
  }

  // Each run makes every kind of change once, in an order of its own.
  const kinds = Object.keys(CHANGES);
  const changes = fc
    .shuffledSubarray(kinds, { minLength: kinds.length })
    .chain((order) => fc.tuple(...order.map((kind) => change.map((one) => ({ ...one, kind })))));
  await fc.assert(
    fc.asyncProperty(
      randomCourses(STUDENTS),
      changes,
      fc.nat(100),
      async (course, drawn, score) => {
        await storeCourse(server, course);
        for (const one of drawn) await checkRanges(await check(...requestOf(course, one)), score);
      },
    ),
    { seed: 25, numRuns: 5, unbiased: true, endOnFailure: true },
  );
  expect(moved).toBeGreaterThan(30);
  expect(ranged).toBeGreaterThan(0);
});
