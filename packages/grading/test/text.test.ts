import fc from "fast-check";
import { expect, it } from "vitest";
import { quote, safeLine, safeText } from "../src/text.ts";

it("spells out NUL, lone surrogates, terminal escapes and marks that reorder text", () => {
  expect(safeText("a\0b\ud800\x1b[31m\u202e\né😀")).toBe("a\\u0000b\\ud800\\u001b[31m\\u202e\né😀");
});

it("makes a difference in spaces or newlines visible", () => {
  expect(["a", "a ", "a\n", "a\t", "a\u00a0"].map(quote)).toEqual([
    '"a"',
    '"a "',
    '"a\\n"',
    '"a\\t"',
    '"a\\u00a0"',
  ]);
});

it("gives one well-formed line for any text, even when it is cut inside a pair", () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const anyText = fc.oneof(fc.string({ unit }), fc.constant(`x${"😀".repeat(2000)}`));
  fc.assert(
    fc.property(anyText, (text) => {
      for (const line of [safeLine(text), quote(text)]) expect(line).not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
    { seed: 1 },
  );
});
