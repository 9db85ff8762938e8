import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { diffLines } from "../../src/source/diff-lines.ts";
import { highlight } from "../../src/source/highlight.ts";

const linesOf = (text: string, language: "typescript" | "c") =>
  highlight(text, language).map((tokens) => tokens.map((token) => token.text).join(""));

describe.each(["typescript", "c"] as const)("highlighting %s", (language) => {
  it("keeps every character on its line, whatever the file holds", () => {
    const pieces = fc.constantFrom(
      "\n",
      "/*",
      "*/",
      "`",
      '"',
      "${",
      "}",
      "#if",
      "\\",
      "\0",
      "😀",
      "int x",
      " ",
      "(",
      "<",
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 30 }), (parts) => {
        const text = parts.join("");
        expect(linesOf(text, language)).toEqual(text.split("\n"));
      }),
      { seed: 1 },
    );
  });

  it("shows a file that is nested too deep to parse", () => {
    const text = "(".repeat(100_000);
    expect(linesOf(text, language)).toEqual([text]);
  });
});

describe("a diff", () => {
  it("numbers each line in its own file, and counts the lines that it leaves out", () => {
    const lines = diffLines("1\n2\n3\n4\n5\n6\nold\n8\n", "1\n2\n3\n4\n5\n6\nnew\nnewer\n8\n");
    expect(lines?.[0]).toEqual({ sign: "gap", lines: 2 });
    expect(lines?.slice(-4)).toEqual([
      { sign: "-", before: 7, after: null },
      { sign: "+", before: null, after: 7 },
      { sign: "+", before: null, after: 8 },
      { sign: " ", before: 8, after: 9 },
    ]);
  });

  it("starts at line 1 when a file was empty", () => {
    expect(diffLines("", "a")).toEqual([{ sign: "+", before: null, after: 1 }]);
  });

  it("does not count a missing final newline", () => {
    expect(diffLines("a\n", "a")).toEqual([]);
  });

  it("gives up on two long files with nothing in common", () => {
    expect(diffLines("a\n".repeat(3000), "b\n".repeat(3000))).toBeNull();
  });
});
