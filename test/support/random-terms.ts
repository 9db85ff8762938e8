/**
 * Random courses for property tests. They have equal deadlines, extensions, caps, overrides, pins,
 * unfinished gradings and the two parts of assignment 3. A course is plain data, for the pure
 * functions, and `storeCourse` puts it behind a real server.
 */
import { DEFAULT_POLICY } from "#course";
import * as store from "#store";
import fc from "fast-check";
import { createHash } from "node:crypto";

const DAY = 86_400_000;
const FIRST_DEADLINE = Date.parse("2027-01-04T22:00:00Z");
/** Every deadline, extension and turn-in is before this. */
export const END_OF_TERM = "2027-02-01T00:00:00Z";

/**
 * The number of the kit of each assignment. An assignment uses the bundled grader that has its
 * name.
 */
const KITS = { pa1: 1, pa2: 2, pa3: 3, "pa3-road": 3, pa4: 4 };
export const NAMES = Object.keys(KITS);

export const daysAfter = (instant: string, days: number) =>
  new Date(Date.parse(instant) + days * DAY).toISOString();

const sometimes = <T>(value: fc.Arbitrary<T>, oneIn: number): fc.Arbitrary<T | null> =>
  fc.oneof({ arbitrary: fc.constant(null), weight: oneIn - 1 }, { arbitrary: value, weight: 1 });

/** Deadlines and extensions are whole days within one week, so they often coincide. */
const settings = fc.record({
  day: fc.nat(4),
  closesAfter: sometimes(fc.integer({ min: 1, max: 4 }), 6),
  latePenaltyPercent: fc.constantFrom(10, 10, 10, 10, 12.5, 25, 0),
  mostLateDays: sometimes(fc.nat(2), 4),
  counting: fc.constantFrom("last", "best"),
  isPublished: fc.boolean(),
});

const turnIn = fc.record({
  daysLate: fc.integer({ min: -1, max: 4 }),
  status: fc.constantFrom(...Array(17).fill("graded"), "rejected", "queued", "error"),
  score: fc.oneof(fc.constantFrom(100, 100, 80, 47, 0), fc.nat(100)),
});

const work = fc.record({
  turnIns: fc.array(turnIn, { maxLength: 3 }),
  extendedBy: sometimes(fc.integer({ min: 1, max: 4 }), 3),
  override: sometimes(fc.nat(100), 12),
  pinsFirst: sometimes(fc.constant(true), 12),
});

const forEachAssignment = (value) =>
  fc.record(Object.fromEntries(NAMES.map((name) => [name, value])));

/** Returns a generator of random courses with this many students. */
export function randomCourses(students = 1) {
  const student = fc.record({ extra: sometimes(fc.nat(3), 4), works: forEachAssignment(work) });
  return fc
    .record({
      lateDays: fc.constantFrom(3, 3, 3, 1, 2, 5, 0),
      assignments: forEachAssignment(settings),
      students: fc.array(student, { minLength: students, maxLength: students }),
    })
    .map(courseOf);
}

function courseOf(drawn) {
  const assignments = NAMES.map((name) => {
    const { day, closesAfter, isPublished, ...policy } = drawn.assignments[name];
    const dueDay = name === "pa3-road" ? drawn.assignments.pa3.day : day;
    const dueAt = new Date(FIRST_DEADLINE + dueDay * DAY).toISOString();
    const closesAt = closesAfter && daysAfter(dueAt, closesAfter);
    const publishedAt = isPublished ? new Date(END_OF_TERM).toISOString() : null;
    return { ...DEFAULT_POLICY, ...policy, name, maxScore: 100, dueAt, closesAt, publishedAt };
  });
  const students = drawn.students.map(({ extra, works }, index) => {
    const login = `student${index}`;
    return {
      login,
      extra: extra ?? 0,
      lateDayAllowance: drawn.lateDays + (extra ?? 0),
      works: assignments.map((assignment) => workOf(login, assignment, works[assignment.name])),
    };
  });
  return { lateDays: drawn.lateDays, assignments, students };
}

function uuidOf(text: string): string {
  const hex = createHash("md5").update(text).digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

function workOf(login, assignment, { turnIns: drawn, extendedBy, override, pinsFirst }) {
  const turnIns = drawn
    .toSorted((one, other) => one.daysLate - other.daysLate)
    .map(({ daysLate, status, score }, index) => ({
      id: uuidOf(`${login} ${assignment.name} ${index}`),
      number: index + 1,
      receivedAt: Date.parse(assignment.dueAt) + daysLate * DAY - 3_600_000 + index * 1000,
      status,
      // Even an unfinished grading has its public result here.
      publicStatus: status === "rejected" ? "rejected" : "graded",
      score: { graded: score, rejected: 0 }[status] ?? null,
    }));
  const adjustments = {
    extension: extendedBy && { dueAt: daysAfter(assignment.dueAt, extendedBy), closesAt: null },
    pin: pinsFirst && turnIns[0] ? { submissionId: turnIns[0].id, comment: null } : null,
    override: override === null ? null : { score: override, comment: "Agreed in office hours." },
    waivers: [],
    marks: [],
    excusal: null,
  };
  return { assignment, kit: KITS[assignment.name], adjustments, turnIns };
}

/** Generates one student's term, as the arguments of `gradeTerm(lateDayAllowance, works)`. */
export const randomTerms = randomCourses(1).map(({ students: [{ lateDayAllowance, works }] }) => ({
  lateDayAllowance,
  works,
}));

/**
 * Returns a copy of `work` whose hidden tests have other results. Published work is returned as it
 * is.
 */
export function withOtherHiddenResults(work) {
  if (work.assignment.publishedAt !== null) return work;
  const turnIns = work.turnIns.map((one) => {
    if (one.status === "rejected") return one;
    if (one.score === null) return { ...one, status: "graded", score: 100 };
    return one.score % 7 === 3
      ? { ...one, status: "error", score: null }
      : { ...one, score: 100 - one.score };
  });
  return { ...work, turnIns };
}

/**
 * Makes a test server's course into `course`, in place of whatever this stored there before. Rows
 * are written straight into the database, so gradings have scores and no reports. People keep their
 * tokens from one call to the next.
 */
export async function storeCourse({ admin, db }, course) {
  const { assignments: existing } = await admin.listAssignments();
  for (const name of NAMES.filter((name) => !existing.some((other) => other.name === name))) {
    await admin.createAssignment({ body: { name, graderVersion: name } });
  }
  await store.inTransaction(db, async (trx) => {
    await trx.deleteFrom("adjustments").execute();
    await trx.deleteFrom("submissions").execute();
    await store.saveCourseSettings(trx, { lateDays: course.lateDays });
    const versions = new Map();
    for (const assignment of course.assignments) {
      const stored = await store.findAssignment(trx, assignment.name);
      await store.saveAssignment(trx, { ...stored, ...assignment });
      versions.set(assignment.name, stored.graderVersion);
    }
    for (const student of course.students) await storeStudent(trx, student, versions);
  });
}

async function storeStudent(trx, { login, extra, works }, versions) {
  const details = { name: login, email: null, studentId: null, section: null, active: true };
  const { id: personId } = await store.savePerson(trx, { login, role: "student", ...details });
  await store.saveExtraLateDays(trx, personId, extra);
  for (const { assignment, adjustments } of works) {
    await store.saveAdjustments(trx, assignment.name, personId, adjustments);
  }
  const turnIns = works.flatMap(({ assignment, turnIns }) =>
    turnIns.map((one) => ({ ...one, assignment: assignment.name })),
  );
  if (turnIns.length === 0) return;
  const submissions = turnIns.map(({ id, assignment, number, receivedAt }) => ({
    id,
    assignment,
    person_id: personId,
    number,
    file_name: "kernel.c",
    language: "c",
    byte_count: 0,
    sha256: "0".repeat(64),
    received_at: new Date(receivedAt),
  }));
  const files = turnIns.map(({ id }) => ({ submission_id: id, bytes: Buffer.of() }));
  const gradings = turnIns.map(({ id, assignment, status, publicStatus, score }) => ({
    submission_id: id,
    grader_version: versions.get(assignment),
    in_force: true,
    status,
    public_status: publicStatus,
    public_passed: 0,
    public_total: 0,
    score,
    max_score: score === null ? null : 100,
  }));
  await trx.insertInto("submissions").values(submissions).execute();
  await trx.insertInto("submission_files").values(files).execute();
  await trx.insertInto("gradings").values(gradings).execute();
}
