import { expect, test } from "vitest";
import { matchAll } from "../../src/accounts/match-account.ts";

const person = (id, login, more = {}) => ({
  ...{ id, login, name: login, role: "student", section: null, active: true },
  ...{ email: `${login}@example.edu`, studentId: `00${id}`, ...more },
});
const PEOPLE = [person(1, "kim"), person(2, "bo"), person(3, "tess", { role: "ta" })];

const account = (trusted, subject = "s", issuer = "i") => ({
  source: "lti",
  issuer,
  subject,
  trusted,
});
const tie = (personId, subject, state = "tied") => ({ personId, issuer: "i", subject, state });

const outcomes = (accounts, ties = []) =>
  matchAll(accounts, PEOPLE, ties).map((match) =>
    [match.kind, match.person?.login ?? match.newcomer?.login].filter(Boolean).join(" "),
  );

test.each([
  ["a whole email, in any case", { email: "Kim@Example.edu" }, "matched kim"],
  ["a login", { login: "KIM" }, "matched kim"],
  ["a login that is the roster's email", { login: "kim@example.edu" }, "matched kim"],
  ["a student id that lost its zeros", { studentId: "1" }, "matched kim"],
  ["an email's local part", { email: "kim@elsewhere.example" }, "unmatched"],
  ["a letter that only folds to k", { email: "\u212Aim@example.edu" }, "unmatched"],
  ["a free local part", { email: "new@example.edu" }, "unmatched new"],
  ["nothing", {}, "unmatched"],
  ["a TA's email", { email: "tess@example.edu" }, "unconfirmed tess"],
  [
    "an email beside another student id",
    { email: "kim@example.edu", studentId: "9" },
    "unconfirmed kim",
  ],
  ["a login beside another email", { login: "kim", email: "k@example.edu" }, "unconfirmed kim"],
  ["claims of two people", { login: "kim", email: "bo@example.edu" }, "ambiguous"],
])("an account with %s", (_, trusted, expected) => {
  expect(outcomes([account(trusted)])).toEqual([expected]);
});

test("a name matches nobody", () => {
  expect(outcomes([{ ...account({}), name: "kim" }])).toEqual(["unmatched"]);
});

test("a tie holds by issuer and subject, whatever the claims become", () => {
  const accounts = [account({ login: "bo" }), account({}, "s", "another issuer")];
  expect(outcomes(accounts, [tie(1, "s")])).toEqual(["already-linked kim", "unmatched"]);
});

test("a second account, and one that was removed, wait for confirmation", () => {
  expect(outcomes([account({ login: "kim" })], [tie(1, "first")])).toEqual(["unconfirmed kim"]);
  expect(outcomes([account({ login: "kim" })], [tie(1, "s", "removed")])).toEqual([
    "unconfirmed kim",
  ]);
});

test("of two accounts that fit one person, neither wins by coming first", () => {
  const rivals = [account({ login: "kim" }, "a"), account({ studentId: "001" }, "b")];
  expect(outcomes(rivals)).toEqual(["unconfirmed kim", "unconfirmed kim"]);
});
