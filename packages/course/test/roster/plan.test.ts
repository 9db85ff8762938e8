import { expect, test } from "vitest";
import { sampleText } from "../../../../test/support/samples.ts";
import { planImport } from "../../src/roster/plan.ts";
import { readRoster } from "../../src/roster/read.ts";

const LAYOUTS = ["blackboard", "canvas", "gradescope", "moodle", "plain", "registrar"];
const HEADER = "login,name,email,student id\n";

const sample = (layout) => sampleText(`rosters/${layout}.csv`);
const plan = (file, people, deactivateMissing = false) =>
  planImport(readRoster(Buffer.from(file)), people, { deactivateMissing });

function imported(file, people = [], deactivateMissing = false) {
  const { writes } = plan(file, people, deactivateMissing);
  const byLogin = new Map(people.map((member) => [member.login, member]));
  for (const { member } of writes) byLogin.set(member.login, member);
  return [...byLogin.values()];
}

const refusal = (detail) => expect.objectContaining({ details: [expect.stringMatching(detail)] });

test.each(LAYOUTS.flatMap((first) => LAYOUTS.map((second) => [first, second])))(
  "after %s, %s matches the same people up and loses nothing",
  (first, second) => {
    const before = imported(sample(first));
    const after = imported(sample(second), before);
    expect(after).toHaveLength(3);
    for (const [index, member] of before.entries()) {
      const known = Object.entries(member).filter(([, value]) => value !== null);
      expect(after[index]).toMatchObject(Object.fromEntries(known));
    }
    expect(plan(sample(first), after)).toMatchObject({ changes: [], unchanged: 3, missing: [] });
  },
);

test.each([
  ["the student id", "ae17,Ana Example,,A1", ",Ana Example,ana@example.edu,a1"],
  ["the email", "ae17,Ana Example,ana@example.edu,", ",Ana Sample,ANA@example.edu,"],
  ["an email used as a login", "ae17,Ana,ana@example.edu,", "ana@example.edu,Ana,,"],
  ["the login, though the id is corrected", "ae17,Ana Example,,A1", "ae17,Ana M. Example,,A7"],
  ["login and id, though the name has changed", "ae17,Ana Example,,A1", "ae17,Cy Sample,,A1"],
])("a student is found by %s, and keeps their login", (_, first, second) => {
  const people = imported(HEADER + second, imported(HEADER + first));
  expect(people.map(({ login }) => login)).toEqual(["ae17"]);
});

test.each([
  ["two people", "ana,Ana Example,,2", /Line 2: .* the login of ana and the student id of bo/],
  ["a namesake elsewhere", ",Ana Sample,ana@other.edu,9", /Line 2: it has the login of ana/],
  ["a mistyped id", "cy,Cy Sample,cy@example.edu,1", /Line 2: it has the student id of ana/],
  [
    "one person twice",
    "ana,Ana Example,,\n,,ana.e@example.edu,1",
    /Line 3: this row and line 2 both match ana/,
  ],
])("a row that is %s is refused by its line", (_, rows, detail) => {
  const people = imported(`${HEADER}ana,Ana Example,ana@example.edu,1\nbo,Bo Example,,2`);
  expect(() => plan(HEADER + rows, people)).toThrow(refusal(detail));
});

test("an id keeps its zeros when a spreadsheet has dropped them", () => {
  const people = imported(`${HEADER}ana,Ana,,007\nbo,Bo,,0070`);
  expect(plan(`${HEADER}ana,Ana,,7\nbo,Bo,,70`, people)).toMatchObject({ unchanged: 2 });
});

test("a dropped student is deactivated only on request, and comes back with the roster", () => {
  const people = imported(sample("plain"));
  const shorter = sample("plain").replace(/^bmuller.*\n/m, "");
  expect(plan(shorter, people)).toMatchObject({ changes: [], missing: ["bmuller"] });

  const dropped = imported(shorter, people, true);
  expect(dropped.map(({ active }) => active)).toEqual([true, false, true]);
  expect(plan(sample("plain"), dropped).warnings).toEqual([expect.stringContaining("bmuller")]);
  expect(imported(sample("plain"), dropped)).toEqual(people);
});

test("staff are neither changed nor deactivated", () => {
  const staff = imported(`${HEADER}aexample,Ana,,\nprof,Prof,,`).map((one) => ({
    ...one,
    role: "ta",
  }));
  const { changes, skipped } = plan(sample("plain"), staff, true);
  expect(changes.map(({ after }) => after.login)).toEqual(["bmuller", "cosample"]);
  expect(skipped).toEqual([{ line: 2, reason: "aexample is on the course's staff." }]);
});

test("a plan's id changes with what it would do, and with nothing else", () => {
  const people = imported(sample("plain"));
  const file = `${HEADER}dy,Dy,,4`;
  const { planId } = plan(file, people, true);
  expect(plan(file, people.toReversed(), true).planId).toBe(planId);
  expect(plan(file, people, false).planId).not.toBe(planId);
  expect(plan(file, people.slice(1), true).planId).not.toBe(planId);
});

test("two addresses with one local part are refused until one student has another login", () => {
  const file = `${HEADER},Ana Example,ana@a.edu,1\n,Ana Sample,ana@b.edu,2`;
  expect(() => plan(file, [])).toThrow(refusal(/Line 3: the login "ana" is also on line 2/));
  const people = imported(file, imported(`${HEADER}asample,Ana Sample,ana@b.edu,`));
  expect(people).toMatchObject([
    { login: "asample", studentId: "2" },
    { login: "ana", studentId: "1" },
  ]);
});
