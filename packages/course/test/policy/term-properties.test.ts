import fc from "fast-check";
import { expect, test } from "vitest";
import {
  daysAfter,
  NAMES,
  randomTerms,
  withOtherHiddenResults,
} from "../../../../test/support/random-terms.ts";
import { asSeenBy, chargeOf, describeLateCost, gradeTerm } from "../../src/index.ts";

const check = (...property) => fc.assert(fc.property(...property), { seed: 2027, numRuns: 500 });
const anyName = fc.constantFrom(...NAMES);
const sum = (values) => values.reduce((total, value) => total + value, 0);

const changing = (works, name, change) =>
  works.map((work) => (work.assignment.name === name ? { ...work, ...change(work) } : work));

/** Finishes every grading, so that each grade and the balance are known. */
const finished = (works) =>
  works.map((work) => ({
    ...work,
    turnIns: work.turnIns.map((one) =>
      one.score === null ? { ...one, status: "graded", score: 90 } : one,
    ),
  }));

/** Counted from the grades alone. The two parts of assignment 3 pay with the same days. */
function daysUsed(grades) {
  const [pa1, pa2, pa3, road, pa4] = NAMES.map((name) => grades.get(name).freeLateDays);
  return pa1 + pa2 + Math.max(pa3, road) + pa4;
}

test("the order in which assignments are given changes nothing", () => {
  const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
  check(randomTerms, order, ({ lateDayAllowance, works }, indexes) => {
    const shuffled = indexes.map((index) => works[index]);
    expect(gradeTerm(lateDayAllowance, shuffled)).toEqual(gradeTerm(lateDayAllowance, works));
  });
});

test("no student spends more days than they have, or than an assignment allows", () => {
  check(randomTerms, ({ lateDayAllowance, works }) => {
    const { grades, balances, left } = gradeTerm(lateDayAllowance, works);
    expect(left).toBeGreaterThanOrEqual(0);
    expect(daysUsed(grades)).toBeLessThanOrEqual(lateDayAllowance - left);
    expect(sum([...balances.values()].map(({ spent }) => spent))).toBe(lateDayAllowance - left);
    for (const { assignment } of works) {
      const { freeLateDays, lateDays } = grades.get(assignment.name);
      expect(freeLateDays).toBeLessThanOrEqual(assignment.mostLateDays ?? lateDays);
    }
    const atTheEnd = gradeTerm(lateDayAllowance, finished(works));
    expect(daysUsed(atTheEnd.grades)).toBe(lateDayAllowance - atTheEnd.left);
  });
});

test("a grade is its turn-in's score, less the penalty for the days that were not paid for", () => {
  check(randomTerms, ({ lateDayAllowance, works }) => {
    const { grades } = gradeTerm(lateDayAllowance, works);
    for (const { assignment, turnIns } of works) {
      const grade = grades.get(assignment.name);
      if (grade.status !== "graded" || grade.overridden) continue;
      const unpaid = grade.lateDays - grade.freeLateDays;
      const { score } = turnIns.find(({ id }) => id === grade.submissionId);
      expect(grade.penaltyPercent).toBe(Math.min(100, unpaid * assignment.latePenaltyPercent));
      expect(Math.abs(grade.score - score * (1 - grade.penaltyPercent / 100))).toBeLessThan(0.0051);
    }
  });
});

test("after an extension, the same turn-ins never take more days", () => {
  check(randomTerms, anyName, fc.integer({ min: 1, max: 4 }), (term, name, days) => {
    const works = finished(term.works);
    const extended = changing(works, name, ({ assignment, adjustments }) => {
      const dueAt = daysAfter(adjustments.extension?.dueAt ?? assignment.dueAt, days);
      return { adjustments: { ...adjustments, extension: { dueAt, closesAt: null } } };
    });
    const before = gradeTerm(term.lateDayAllowance, works);
    const after = gradeTerm(term.lateDayAllowance, extended);
    // An extension can make another turn-in count, or give worth to one that had lost all of it.
    fc.pre(
      [...before.grades].every(
        ([each, { submissionId, penaltyPercent }]) =>
          submissionId === after.grades.get(each).submissionId && penaltyPercent < 100,
      ),
    );
    expect(daysUsed(after.grades)).toBeLessThanOrEqual(daysUsed(before.grades));
  });
});

const seenByStudent = (works) => works.map((work) => asSeenBy("student", work));

test("what a student sees before publishing is the same whatever the hidden scores", () => {
  check(randomTerms, anyName, fc.nat(9), ({ lateDayAllowance, works }, name, day) => {
    const now = daysAfter("2027-01-05T12:00:00Z", day);
    const viewOf = (all) => {
      const seen = seenByStudent(all);
      const term = gradeTerm(lateDayAllowance, seen);
      const charges = seen.flatMap((work) =>
        work.turnIns.map(({ id, receivedAt }) =>
          chargeOf({ id, receivedAt: new Date(receivedAt).toISOString() }, work, term),
        ),
      );
      return { term, charges, cost: describeLateCost(lateDayAllowance, all, name, now) };
    };
    expect(viewOf(works.map(withOtherHiddenResults))).toEqual(viewOf(works));
  });
});

test("a student sees the staff's grade or what it waits for, and no more days than are left", () => {
  check(randomTerms, (term) => {
    const works = finished(term.works);
    const real = gradeTerm(term.lateDayAllowance, works);
    const seen = gradeTerm(term.lateDayAllowance, seenByStudent(works));
    expect(seen.left).toBeLessThanOrEqual(real.left);
    for (const { assignment } of works.filter(({ assignment }) => assignment.publishedAt)) {
      const grade = seen.grades.get(assignment.name);
      if (grade.status === "pending") expect(grade.waitsFor.length).toBeGreaterThan(0);
      else expect(grade.score).toBe(real.grades.get(assignment.name).score);
    }
  });
});

test("a late turn-in never costs more than the student was told, whatever it scores", () => {
  const score = fc.oneof(fc.constant(100), fc.nat(100));
  check(randomTerms, anyName, fc.integer({ min: 1, max: 4 }), score, (term, name, days, score) => {
    const { lateDayAllowance } = term;
    const works = changing(finished(term.works), name, ({ assignment, adjustments }) => ({
      assignment: { ...assignment, publishedAt: null, closesAt: null },
      adjustments: { ...adjustments, pin: null, override: null },
    }));
    const { assignment, adjustments } = works.find((work) => work.assignment.name === name);
    const now = daysAfter(adjustments.extension?.dueAt ?? assignment.dueAt, days);
    const told = describeLateCost(lateDayAllowance, works, name, now);
    const toldOf = (pattern) => Number(new RegExp(pattern).exec(told)?.[1] ?? 0);

    const added = { id: "new", number: 9, receivedAt: now, status: "graded", score };
    const withAdded = changing(works, name, ({ turnIns }) => ({ turnIns: [...turnIns, added] }));
    const before = gradeTerm(lateDayAllowance, works).grades;
    const after = gradeTerm(lateDayAllowance, withAdded).grades;

    const own = after.get(name);
    if (own.submissionId === "new" && own.score > 0) {
      expect(own.freeLateDays).toBeLessThanOrEqual(toldOf("at most (\\d+) of your late days"));
      expect(own.penaltyPercent).toBeLessThanOrEqual(toldOf("loses(?: at most)? ([\\d.]+)%"));
    }
    for (const other of NAMES) {
      // Scores are out of 100, so a percent of one is a point at most.
      const fall = (before.get(other).score ?? 0) - (after.get(other).score ?? 0);
      const most = toldOf(`for ${other}, which could then lose up to ([\\d.]+)%`);
      expect(fall).toBeLessThanOrEqual(most + 0.01);
    }
  });
});
