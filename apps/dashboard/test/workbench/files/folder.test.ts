import { expect, it } from "vitest";
import { DEFAULT_KIND } from "#kinds";
import { chooseLanguage } from "../../../src/workbench/files/folder.ts";

const BOTH = ["typescript", "c"];

it.each([
  { offered: BOTH, drafts: [], here: null, elsewhere: null, expected: "typescript" },
  { offered: BOTH, drafts: [], here: null, elsewhere: "c", expected: "c" },
  { offered: BOTH, drafts: ["mykernel1.ts"], here: null, elsewhere: "c", expected: "typescript" },
  { offered: BOTH, drafts: ["mykernel1.ts"], here: "c", elsewhere: null, expected: "c" },
  { offered: ["c"], drafts: [], here: "typescript", elsewhere: "typescript", expected: "c" },
])(
  "opens in $expected with the drafts $drafts, $here chosen here and $elsewhere elsewhere",
  ({ offered, drafts, expected, ...choices }) => {
    const part = { name: "pa1", kind: DEFAULT_KIND, kit: { files: {} }, languages: offered };
    const texts = new Map(drafts.map((name) => [name, "// Begun"]));
    expect(chooseLanguage(part, texts, choices)).toBe(expected);
  },
);
