import { describe, expect, it } from "vitest";
import { LONG_TEXTS } from "../../../../test/support/long-texts.ts";
import { splitAtCode } from "../../src/text/code-spans.ts";
import { showInvisible } from "../../src/text/invisible.ts";
import { diffLines } from "../../src/source/diff-lines.ts";
import { highlight } from "../../src/source/highlight.ts";

describe.each(LONG_TEXTS)("256 KiB of %s", (_, text) => {
  it.each(["typescript", "c"] as const)("are highlighted as %s, and kept whole", (language) => {
    const lines = highlight(text, language).map((line) => line.map((one) => one.text).join(""));
    expect(lines.join("\n")).toBe(text);
  });

  it("are compared with a copy that has one more line", () => {
    const changed = diffLines(text, `new\n${text}`).filter(({ sign }) => "+-".includes(sign));
    expect(changed).toEqual([{ sign: "+", before: null, after: 1 }]);
  });

  it("are searched for invisible marks and for code", () => {
    expect(showInvisible(`${text}\u202e`)).toBe(`${text}‹U+202E›`);
    expect(splitAtCode(`\`${text}`)).toEqual([`\`${text}`]);
  });
});

it("gives up on blank lines with so many edits that each would be tried against every line", () => {
  const blank = "\n".repeat(256 * 1024);
  expect(diffLines(blank, blank.replace(/\n{256}/g, "$&x\n"))).toBeNull();
});
