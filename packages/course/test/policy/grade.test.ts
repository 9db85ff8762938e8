import { describe, expect, test } from "vitest";
import { changePolicy, DEFAULT_POLICY, makeExtension } from "../../src/policy/changes.ts";
import { checkPublishable, deadlineOf, latenessOf, whyClosed } from "../../src/policy/deadline.ts";
import { gradeTerm } from "../../src/policy/term.ts";
import { parseTime } from "../../src/policy/typed-time.ts";
import {
  gradedTurnInBeforeRejected,
  seesHiddenResults,
  studentStatus,
} from "../../src/policy/visibility.ts";
import { NO_ADJUSTMENTS } from "../../src/policy/work.ts";

const gradeOf = (policy, adjustments, turnIns) =>
  gradeTerm(0, [
    { assignment: { ...policy, name: "pa1" }, kit: 1, adjustments, turnIns },
  ]).grades.get("pa1");

const at = (time) => parseTime(`2027-${time}`, "America/Los_Angeles");

function policyWith(changes = {}) {
  const policy = changePolicy(DEFAULT_POLICY, {
    timezone: "America/Los_Angeles",
    due: "2027-01-17 22:00",
    latePenaltyPercent: 10,
    ...changes,
  });
  return { ...policy, maxScore: 100 };
}

/** Each is a time, and a score or a status. Their ids are "1", "2" and so on. */
function turnIns(...rows) {
  return rows.map(([time, result], index) => ({
    id: String(index + 1),
    number: index + 1,
    receivedAt: at(time),
    status: typeof result === "number" ? "graded" : result,
    score: typeof result === "number" ? result : result === "rejected" ? 0 : null,
  }));
}

const EARLY = "01-16 12:00";
const ON_TIME = "01-17 12:00";
const LATE = "01-18 12:00";
const LATER = "01-21 12:00";
const grade = (history, changes = {}, adjustments = {}) =>
  gradeOf(policyWith(changes), { ...NO_ADJUSTMENTS, ...adjustments }, turnIns(...history));

describe("lateness", () => {
  const lateDays = (time, changes) => latenessOf(policyWith(changes), null, at(time)).lateDays;

  test("the deadline's own second is on time, to its last millisecond", () => {
    expect(lateDays("01-17 22:00:00.999")).toBe(0);
    expect(lateDays("01-17 22:00:01")).toBe(1);
  });

  test("23.5 hours are two started days when the clocks go forward", () => {
    const due = "2027-03-13 22:00";
    expect(lateDays("03-14 22:00", { due })).toBe(1);
    expect(lateDays("03-14 22:30", { due })).toBe(2);
  });

  test("24.5 hours are one started day when the clocks go back", () => {
    expect(lateDays("11-07 21:30", { due: "2027-11-06 22:00" })).toBe(1);
  });

  test("a day that would end in the repeated hour ends at its second occurrence", () => {
    expect(lateDays("11-07 01:30-08:00", { due: "2027-11-06 01:30" })).toBe(1);
    expect(lateDays("11-07 01:31-08:00", { due: "2027-11-06 01:30" })).toBe(2);
  });

  test("grace follows the deadline and each late day", () => {
    const days = ["01-17 22:15", "01-17 22:15:01", "01-18 22:15", "01-18 22:16"].map((time) =>
      lateDays(time, { graceMinutes: 15 }),
    );
    expect(days).toEqual([0, 1, 1, 2]);
  });

  test("nothing is late without a deadline", () => {
    expect(lateDays("12-31 12:00", { due: null })).toBe(0);
  });
});

describe("which turn-in counts", () => {
  // prettier-ignore
  test.each([
    ["the last on time, even if worse", [[EARLY, 90], [ON_TIME, 70]], "2", 70],
    ["not a rejected file after one that compiled", [[EARLY, 90], [ON_TIME, "rejected"]], "1", 90],
    ["a rejected file when there is nothing else", [[ON_TIME, "rejected"]], "1", 0],
    ["a late one after a rejected one", [[ON_TIME, "rejected"], [LATE, 50]], "2", 45],
    ["90 on time, not a worse one after the deadline", [[ON_TIME, 90], [LATE, 60]], "1", 90],
    ["90 on time, not a late one that only ties", [[ON_TIME, 90], [LATE, 100]], "1", 90],
    ["a late one that does better after its penalty", [[ON_TIME, 80], [LATE, 100]], "2", 90],
    ["the best of the late ones", [[LATE, 80], [LATER, 100]], "1", 72],
  ])("%s", (_, history, submissionId, score) => {
    expect(grade(history)).toMatchObject({ status: "graded", submissionId, score });
  });

  test("the best on time, if the instructor prefers", () => {
    // prettier-ignore
    expect(grade([[EARLY, 90], [ON_TIME, 70]], { counting: "best" })).toMatchObject({
      score: 90,
      reason: "Turn-in 1 counts: it is the best turn-in that was on time.",
    });
  });

  test("90 on time stands against a turn-in after the closing time", () => {
    const changes = { closes: "2027-01-18 22:00", latePenaltyPercent: 0 };
    // prettier-ignore
    expect(grade([[ON_TIME, 90], [LATER, 100]], changes).score).toBe(90);
    expect(grade([[LATER, 100]], changes)).toMatchObject({ status: "missing", score: null });
  });

  test("the reason says that a rejected file displaced nothing", () => {
    // prettier-ignore
    expect(grade([[EARLY, 90], [ON_TIME, "rejected"]]).reason).toMatch(/later turn-in does not count, because it was rejected/);
  });

  test("a penalty stops at the whole score, and rounds to hundredths", () => {
    expect(grade([["03-01 12:00", 100]])).toMatchObject({ score: 0, penaltyPercent: 100 });
    expect(grade([[LATE, 10.05]], { latePenaltyPercent: 50 }).score).toBe(5.03);
  });

  test("a moved deadline or a later extension changes the grade with no regrade", () => {
    const extension = makeExtension(policyWith(), { due: "2027-01-19 22:00" });
    expect(grade([[LATE, 100]]).score).toBe(90);
    expect(grade([[LATE, 100]], { due: "2027-01-18 22:00" }).score).toBe(100);
    expect(grade([[LATE, 100]], {}, { extension }).score).toBe(100);
  });
});

describe("a turn-in without a report", () => {
  // prettier-ignore
  test.each([
    ["holds the grade back when it is the last", [[EARLY, 100], [ON_TIME, "queued"]], "pending", null],
    ["is an error, never a zero", [[ON_TIME, "error"]], "error", null],
    ["holds it back when late and it could do better", [[ON_TIME, 80], [LATE, "running"]], "pending", null],
    ["does not matter when late and it could not", [[ON_TIME, 90], [LATE, "error"]], "graded", 90],
    ["does not matter once a later one is graded", [[EARLY, "error"], [ON_TIME, 70]], "graded", 70],
    ["matters again behind a rejected one", [[EARLY, "error"], [ON_TIME, "rejected"]], "error", null],
  ])("%s", (_, history, status, score) => {
    expect(grade(history)).toMatchObject({ status, score });
  });

  test("does not hold back full marks when the best counts", () => {
    // prettier-ignore
    expect(grade([[EARLY, "error"], [ON_TIME, 100]], { counting: "best" }).score).toBe(100);
  });
});

describe("what staff decide", () => {
  // prettier-ignore
  const history = [[ON_TIME, 90], [LATER, 50]];
  const override = { score: 85, comment: "Oral exam" };

  test("a pin counts even after the closing time, and keeps its penalty", () => {
    const pin = { submissionId: "2", comment: null };
    expect(grade(history, { closes: "2027-01-18 22:00" }, { pin })).toMatchObject({
      score: 30,
      lateDays: 4,
      reason: expect.stringContaining("staff chose it"),
    });
  });

  test.each([[history], [[]], [[[LATE, "error"]]]])("an override is final: %j", (turnedIn) => {
    expect(grade(turnedIn, {}, { override })).toMatchObject({
      status: "graded",
      score: 85,
      penaltyPercent: 0,
      overridden: true,
    });
  });
});

describe("opening and closing", () => {
  const policy = policyWith({ opens: "2027-01-10 08:00", closes: "2027-01-18 22:00" });
  const extension = makeExtension(policy, { due: "2027-01-25 22:00" });

  test("a student is told why turn-ins are closed", () => {
    expect(whyClosed(policy, null, at("01-10 07:59"))).toMatch(/opens at 2027-01-10 08:00:00/);
    expect(whyClosed(policy, null, at("01-18 22:00"))).toBeNull();
    expect(whyClosed(policy, null, at("01-18 22:01"))).toMatch(/closed at 2027-01-18 22:00:00/);
    const published = { ...policy, publishedAt: at(ON_TIME) };
    expect(whyClosed(published, extension, at(ON_TIME))).toMatch(/published/);
  });

  test("nothing closes before a student's deadline and its grace", () => {
    expect(deadlineOf({ ...policy, graceMinutes: 5 }, extension).closesAt).toBe(at("01-25 22:05"));
  });

  test("publishing needs force while anyone's deadline is ahead, and names them", () => {
    const students = [
      { login: "ana", extension },
      { login: "bo", extension: null },
    ];
    const refusal = (...details) => expect.objectContaining({ code: "needs-force", details });
    expect(() => checkPublishable(policy, [], at(ON_TIME))).toThrow(
      refusal(expect.stringContaining("class's deadline")),
    );
    expect(() => checkPublishable(policy, students, at(LATER))).toThrow(
      refusal(expect.stringContaining("ana has an extension until 2027-01-25")),
    );
    expect(() => checkPublishable(policy, students, at("01-25 22:01"))).not.toThrow();
  });
});

describe("before publishing", () => {
  test("only staff see hidden results", () => {
    const sees = (publishedAt) =>
      ["student", "ta", "instructor"].map((role) => seesHiddenResults(role, { publishedAt }));
    expect(sees(null)).toEqual([false, true, true]);
    expect(sees(at(LATE))).toEqual([true, true, true]);
  });

  test.each(["queued", "running", "graded", "rejected", "error"])(
    "a student's status does not show that the hidden tests are %s",
    (status) => {
      expect(studentStatus("graded", status)).toBe("graded");
    },
  );

  test("a rejected file points to the earlier one that stands", () => {
    // prettier-ignore
    const history = turnIns([EARLY, "rejected"], [EARLY, 70], [ON_TIME, "rejected"], [LATE, 90]);
    const standing = history.map(({ id }) => gradedTurnInBeforeRejected(history, id)?.id);
    expect(standing).toEqual([undefined, undefined, "2", undefined]);
  });
});
