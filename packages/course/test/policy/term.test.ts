import { describe, expect, test } from "vitest";
import {
  DEFAULT_POLICY,
  NO_ADJUSTMENTS,
  asSeenBy,
  gradesChangedSinceRelease110,
  describeLateCost,
  gradeTerm,
  describeLateDayRule,
} from "../../src/index.ts";

const DAY = 86_400_000;
const dueIn = (week) => Date.parse("2027-01-04T22:00:00Z") + week * 7 * DAY;
const at = (week, days) => new Date(dueIn(week) + days * DAY).toISOString();
const PUBLISHED = { publishedAt: at(9, 0) };

/** Each turn-in is its days late and its score, which is null while it is not graded. */
function work(
  name,
  week,
  turnIns,
  { kit = week, extendedBy = 0, adjustments = {}, ...policy } = {},
) {
  const extension = { dueAt: at(week, extendedBy), closesAt: null };
  return {
    assignment: {
      ...DEFAULT_POLICY,
      name,
      maxScore: 100,
      dueAt: at(week, 0),
      ...policy,
    },
    kit,
    adjustments: { ...NO_ADJUSTMENTS, extension: extendedBy ? extension : null, ...adjustments },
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

describe("of two assignments with one deadline, both 3 days late", () => {
  test("the first by name takes the days", () => {
    const a = work("a", 1, [[3, 100]]);
    const b = work("b", 1, [[3, 100]], { kit: 9 });
    expect(outcome(3, a, b)).toEqual([100, 70, 0]);
    expect(outcome(3, b, a)).toEqual([70, 100, 0]);
  });

  test("the class's earlier deadline comes before the name, where an extension made the tie", () => {
    const extended = work("z", 1, [[10, 100]], { extendedBy: 7 });
    expect(outcome(3, work("a", 2, [[3, 100]]), extended)).toEqual([70, 100, 0]);
  });
});

describe("the parts of an assignment", () => {
  test.each([1, 2, 3, 10])("share their days when one is extended by %i", (extendedBy) => {
    const parts = [work("a", 1, [[3, 100]]), work("b", 1, [[3, 100]], { extendedBy })];
    expect(outcome(3, ...parts)).toEqual([100, 100, 0]);
    expect(outcome(5, ...parts)).toEqual([100, 100, 2]);
  });

  test("keep their place when one is extended past another assignment", () => {
    const extended = work("b", 1, [[10, 100]], { extendedBy: 8 });
    expect(outcome(2, work("a", 1, [[2, 100]]), extended, work("c", 2, [[1, 100]]))).toEqual([
      100, 100, 90, 0,
    ]);
  });

  test("with different deadlines share their days only where an extension gives them one", () => {
    const later = work("b", 2, [[2, 100]], { kit: 1 });
    expect(outcome(2, work("a", 1, [[2, 100]]), later)).toEqual([100, 80, 0]);
    expect(outcome(2, work("a", 1, [[9, 100]], { extendedBy: 7 }), later)).toEqual([100, 100, 0]);
  });

  test("list a shared day once", () => {
    const { balances } = gradeTerm(5, [work("a", 1, [[2, 100]]), work("b", 1, [[3, 100]])]);
    expect([balances.get("a").spent, balances.get("b").spent]).toEqual([2, 1]);
  });
});

describe("a grade's reason", () => {
  const reasonOf = (allowed, ...works) => gradeTerm(allowed, works).grades.get("a").reason;

  test.each([
    [3, {}, "It was 2 days late, and used 2 late days, so there is no penalty."],
    [0, {}, "It was 2 days late, so it loses 20% of its score."],
    [
      1,
      {},
      "It was 2 days late, and used 1 late day, so it loses only 10% of its score. No more late days were left.",
    ],
    [
      3,
      { mostLateDays: 0 },
      "It was 2 days late, so it loses 20% of its score. Late days cannot be used on this assignment.",
    ],
    [3, { latePenaltyPercent: 0 }, "It was 2 days late, which costs nothing in this assignment."],
  ])("says what was charged, with %i late days and %o", (allowed, policy, charge) => {
    expect(reasonOf(allowed, work("a", 1, [[2, 100]], policy))).toBe(`Turn-in 1 counts. ${charge}`);
  });

  test.each([
    [3, 100],
    [1, 90],
    [0, 80],
  ])("names the grade that an override replaces, with %i late days", (allowed, replaced) => {
    const adjustments = { override: { score: 95, comment: "" } };
    expect(reasonOf(allowed, work("a", 1, [[2, 100]], { adjustments }))).toBe(
      `Staff set this grade, in place of ${replaced}.`,
    );
  });

  test("names the assignment that it waits for, and why", () => {
    const later = work("a", 2, [[2, 100]], PUBLISHED);
    const hidden = asSeenBy("student", work("first", 1, [[2, 100]]));
    expect(reasonOf(3, hidden, later)).toMatch(/until your grade for first is published/);
    expect(reasonOf(3, work("first", 1, [[2, null]]), later)).toMatch(
      /until your turn-in for first has been graded/,
    );
  });
});

describe("before publishing, with 3 late days and a penalty of 10% a day", () => {
  const leftAfter = (...daysLate) => {
    const turnIns = daysLate.map((days) => [days, 100]);
    const turnedIn = work("a", 1, turnIns, { latePenaltyPercent: 10 });
    return gradeTerm(3, [asSeenBy("student", turnedIn)]).left;
  };

  test("a turn-in that could still earn something reserves the days", () => {
    expect(leftAfter(12)).toBe(0);
  });

  test("a turn-in that would lose its whole score anyway reserves none", () => {
    expect(leftAfter(13)).toBe(3);
    expect(leftAfter(1, 13)).toBe(2);
  });
});

describe("before a late turn-in, a student is told", () => {
  test("nothing while it would be on time, and then its days and its penalty", () => {
    const costAt = (days) => describeLateCost(2, [work("a", 1, [])], "a", at(1, days));
    expect(costAt(0)).toBeNull();
    expect(costAt(2.5)).toMatch(
      /3 days late.*2 of your late days, and loses at most 10% of its score/,
    );
  });

  test.each([{}, PUBLISHED])("what it may take from a later assignment: %o", (policy) => {
    const term = [work("a", 1, []), work("b", 2, [[1, 100]], policy)];
    expect(describeLateCost(1, term, "a", at(1, 1))).toMatch(
      /1 fewer late day for b, which could then lose up to 10% of its score/,
    );
    expect(describeLateCost(2, term, "a", at(1, 1))).not.toMatch(/for b,/);
  });

  test("the penalty that it bears if an earlier assignment takes the days", () => {
    const term = [work("a", 1, [[1, 100]]), work("b", 2, [])];
    expect(describeLateCost(1, term, "b", at(2, 1))).toMatch(
      /at most 1 of your late days, and loses at most 10%/,
    );
  });

  test("that the parts of an assignment pay with the same days", () => {
    const cost = describeLateCost(1, [work("a", 1, []), work("b", 1, [[1, 100]])], "a", at(1, 1));
    expect(cost).toMatch(/also covers b\.$/);
  });
});

test.each([
  [{}, "Each late day cancels one day's late penalty, and is used only if that raises your grade."],
  [
    { latePenaltyPercent: 0 },
    "This assignment has no late penalty, so it does not use your late days.",
  ],
  [{ mostLateDays: 0 }, "Late days cannot be used on this assignment."],
  [
    { mostLateDays: 1 },
    "At most 1 late day can be used on this assignment. Each late day cancels one day's late penalty, and is used only if that raises your grade.",
  ],
])("a student is told what late days do for an assignment with %o", (policy, rule) => {
  expect(describeLateDayRule({ ...DEFAULT_POLICY, ...policy }, 3)).toBe(rule);
  expect(describeLateDayRule({ ...DEFAULT_POLICY, ...policy }, 0)).toBeNull();
});

describe("the grades that release 1.1.0 gave differently", () => {
  const corrected = (...works) =>
    gradesChangedSinceRelease110(3, works).map(({ assignment, inList, inBook, now }) => [
      assignment,
      ...[inList, inBook, now].map(({ score }) => score),
    ]);

  test("are found where two assignments have one deadline", () => {
    const a = work("a", 1, [[3, 100]]);
    const b = work("b", 1, [[3, 100]], { kit: 9 });
    expect(corrected(a, b)).toEqual([["b", 100, 70, 70]]);
    expect(corrected(b, a)).toEqual([
      ["b", 100, 100, 70],
      ["a", 100, 70, 100],
    ]);
  });

  test("are found where an extension split the parts of an assignment", () => {
    const extended = work("b", 1, [[3, 100]], { extendedBy: 1 });
    expect(corrected(work("a", 1, [[3, 100]]), extended)).toEqual([["b", 80, 80, 100]]);
  });

  test("are none where the deadlines differ", () => {
    expect(corrected(work("a", 1, [[3, 100]]), work("b", 2, [[3, 100]]))).toEqual([]);
  });
});
