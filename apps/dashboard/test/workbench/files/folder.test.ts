import { expect, it } from "vitest";
import { DEFAULT_KIND } from "#kinds";
import { chooseLanguage } from "../../../src/workbench/files/folder.ts";

const BOTH = ["typescript", "c"];

it.each([
  {
    offered: BOTH,
    drafts: [],
    lastInThisAssignment: null,
    lastInAnyAssignment: null,
    expected: "typescript",
  },
  {
    offered: BOTH,
    drafts: [],
    lastInThisAssignment: null,
    lastInAnyAssignment: "c",
    expected: "c",
  },
  {
    offered: BOTH,
    drafts: ["mykernel1.ts"],
    lastInThisAssignment: null,
    lastInAnyAssignment: "c",
    expected: "typescript",
  },
  {
    offered: BOTH,
    drafts: ["mykernel1.ts"],
    lastInThisAssignment: "c",
    lastInAnyAssignment: null,
    expected: "c",
  },
  {
    offered: ["c"],
    drafts: [],
    lastInThisAssignment: "typescript",
    lastInAnyAssignment: "typescript",
    expected: "c",
  },
])(
  "opens in $expected with the drafts $drafts, $lastInThisAssignment chosen here and $lastInAnyAssignment elsewhere",
  ({ offered, drafts, expected, ...choices }) => {
    const part = { name: "pa1", kind: DEFAULT_KIND, kit: { files: {} }, languages: offered };
    const texts = new Map(drafts.map((name) => [name, "// Begun"]));
    expect(chooseLanguage(part, texts, choices)).toBe(expected);
  },
);
