import { expect, test } from "vitest";
import { kindNamed } from "#kinds";
import { knownSolutionSchema } from "#protocol";
import { sampleText } from "../../../test/support/samples.ts";
import { pickKnownSolutions } from "../src/known-solutions.ts";

const SWITCH = sampleText("pa1/correct/local-flag.ts");

function pick(path, bytes) {
  const file = { path, size: bytes.length, read: async () => bytes };
  return pickKnownSolutions([file], kindNamed("context-switch"));
}

test.each(["utf8", "utf16le"])(
  "a solution in %s with a byte-order mark is read",
  async (encoding) => {
    const { files } = await pick("old/renamed.ts", Buffer.from(`\ufeff${SWITCH}`, encoding));
    expect(files).toEqual([{ name: "old/renamed.ts", text: SWITCH }]);
  },
);

test.each([
  ["", "It is empty."],
  ["\0\0\0", "It is not text."],
  [sampleText("pa2/correct/hundred-slot-frame.ts"), "It is not a solution to this assignment."],
])("file %# is skipped with its reason", async (text, reason) => {
  expect(await pick("mykernel1.ts", Buffer.from(text))).toEqual({
    files: [],
    skipped: [`Skipped mykernel1.ts: ${reason}`],
  });
});

test.each(["a\tb/mykernel1.ts", `${"deep/".repeat(120)}mykernel1.ts`])(
  "odd path %# gets a name that the server accepts",
  async (path) => {
    const { files } = await pick(path, Buffer.from(SWITCH));
    expect(knownSolutionSchema.parse(files[0]).name).toMatch(/\/mykernel1\.ts$/);
  },
);
