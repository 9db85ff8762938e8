import { afterAll, expect, it } from "vitest";
import { createEngine } from "#engine";
import { kernelWith, pa1 } from "./samples.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

async function isSaidToGrow(statements, declarations) {
  const kernel = kernelWith(`n++; ${statements}`, `let n = 0; ${declarations}`);
  const { findings } = await engine.grade({ grader: pa1, seed: "a secret", ...kernel });
  return findings.some(({ message }) => message.includes("keeps growing"));
}

// Each is empty until late in the longest test, and full at its end.
it.each([
  ["a record", "if (n > 19_000) box[p] = { from, n };", "const box = {};"],
  [
    "slots that hold arrays",
    "if (n > 19_000) box[p] = [...words];",
    "const box = [], words = [1, 2, 3];",
  ],
  ["a linked list", "if (n > 19_000 && n <= 19_010) list = { p, next: list };", "let list = null;"],
])("takes %s with an entry for each pid for fixed", async (_, statements, declarations) => {
  expect(await isSaidToGrow(statements, declarations)).toBe(false);
});

it.each([
  ["a record keyed by the count", "box[n] = p;", "const box = {};"],
  [
    "a slow log for each pid, beside a larger table",
    "if (n % 20 === 0) { const log = (state.logs[p] ??= []); log[log.length] = n; }",
    "const state = { table: new Array(200).fill(0), logs: [] };",
  ],
  [
    "a tree",
    "let node = root; for (let rest = n; rest > 0; rest >>= 2) node = node[rest & 3] ??= {};",
    "const root = {};",
  ],
])("sees that %s keeps growing", async (_, statements, declarations) => {
  expect(await isSaidToGrow(statements, declarations)).toBe(true);
});
