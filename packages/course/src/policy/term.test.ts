import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_POLICY, NO_ADJUSTMENTS, costOfTurningIn, gradeTerm } from "../index.ts";

const DAY = 86_400_000;
const dueIn = (week) => Date.parse("2027-01-04T22:00:00Z") + week * 7 * DAY;

/** Each turn-in is its days late and its score, which is null while it is not graded. */
function work(
  name,
  week,
  turnIns,
  { kit = week, isHidden = false, adjustments = {}, ...policy } = {},
) {
  return {
    assignment: {
      ...DEFAULT_POLICY,
      name,
      maxScore: 100,
      dueAt: new Date(dueIn(week)).toISOString(),
      ...policy,
    },
    kit,
    isHidden,
    adjustments: { ...NO_ADJUSTMENTS, ...adjustments },
    turnIns: turnIns.map(([days, score], index) => ({
      id: `${name}${index}`,
      number: index + 1,
      receivedAt: dueIn(week) + days * DAY - 1000,
      status: score === null ? "queued" : "graded",
      score,
    })),
  };
}

function outcome(allowance, ...works) {
  const { grades, left } = gradeTerm(allowance, works);
  return [...works.map(({ assignment }) => grades.get(assignment.name).score), left];
}

test("they are spent in order of deadline, and the days beyond them are penalised", () => {
  expect(outcome(3, work("b", 2, [[2, 100]]), work("a", 1, [[2, 100]]))).toEqual([90, 100, 0]);
});

test.each([
  [
    "an earlier turn-in does as well",
    work("a", 1, [
      [0, 80],
      [2, 80],
    ]),
    80,
  ],
  ["the late one scores nothing", work("a", 1, [[2, 0]]), 0],
  ["lateness is free", work("a", 1, [[2, 70]], { latePenaltyPercent: 0 }), 70],
  [
    "staff set the grade",
    work("a", 1, [[2, 70]], { adjustments: { override: { score: 60, comment: "" } } }),
    60,
  ],
  ["the assignment forbids them", work("a", 1, [[2, 100]], { mostLateDays: 0 }), 80],
])("none is spent where %s", (_, one, score) => expect(outcome(3, one)).toEqual([score, 3]));

test("an assignment can cap them", () => {
  expect(outcome(3, work("a", 1, [[3, 100]], { mostLateDays: 1 }))).toEqual([80, 2]);
});

test("assignments share them only if they share both a kit and a deadline", () => {
  expect(outcome(2, work("a", 1, [[2, 100]]), work("b", 1, [[1, 100]]))).toEqual([100, 100, 0]);
  expect(outcome(2, work("a", 1, [[2, 100]]), work("b", 1, [[1, 100]], { kit: 9 }))).toEqual([
    100, 90, 0,
  ]);
});

test("a grade that hangs on an earlier assignment's unknown score is pending, and no other is", () => {
  const ungraded = work("a", 1, [
    [0, 50],
    [2, null],
  ]);
  expect(outcome(2, ungraded, work("b", 2, [[1, 100]]))).toEqual([null, null, 0]);
  expect(outcome(3, ungraded, work("b", 2, [[1, 100]]))).toEqual([null, 100, 0]);
});

test("hidden scores change neither the balance nor a later grade, and the balance is never overstated", () => {
  const turnIns = fc.array(fc.tuple(fc.nat(4), fc.nat(100), fc.nat(100)), { maxLength: 4 });
  const property = fc.property(fc.nat(5), turnIns, turnIns, (allowance, first, second) => {
    const seenWith = (score, isHidden = true) =>
      outcome(
        allowance,
        work(
          "a",
          1,
          first.map((one) => [one[0], one[score]]),
          { isHidden },
        ),
        work("b", 2, second),
      ).slice(1);
    expect(seenWith(1)).toEqual(seenWith(2));
    const [[seen, seenLeft], [real, realLeft]] = [seenWith(1), seenWith(1, false)];
    expect(seenLeft).toBeLessThanOrEqual(realLeft);
    expect([real, null]).toContain(seen);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a student is told what turning in late would cost", () => {
  const costAt = (days) =>
    costOfTurningIn(2, [work("a", 1, [])], "a", new Date(dueIn(1) + days * DAY).toISOString());
  expect(costAt(0)).toBeNull();
  expect(costAt(2.5)).toMatch(/3 days late.*2 of your late days and 10% of its score/);
});
