import { expect, it } from "vitest";
import { personMatcher } from "../src/person-search.ts";

it("finds a person by their name in either order, without accents, or by an id with its zeros", () => {
  const person = { name: "Bo Müller", login: "bm7", email: null, studentId: "00417" };
  const queries = ["MULLER, bo", "004", "bo miller", "null"];
  expect(queries.map((query) => personMatcher(query)(person))).toEqual([true, true, false, false]);
});
