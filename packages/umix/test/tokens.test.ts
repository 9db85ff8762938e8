import { expect, test } from "vitest";
import { withoutComments } from "#umix";

test.each([
  ['f("/*"); Main();', 'f("/*"); Main();'],
  ["f('http://a'); // Main", "f('http://a'); "],
  ["a; /* it's */ b; // it's", "a;  b; "],
  ["```\na; // b\n```", "```\na; \n```"],
])("withoutComments removes comments, and keeps quoted text: %j", (source, expected) => {
  expect(withoutComments(source)).toBe(expected);
});
