import { afterAll, expect, it } from "vitest";
import { createEngine, loadGrader } from "#engine";
import { sampleText } from "../support/samples.ts";
import { pa1, samplesIn } from "./samples.ts";
import { expectVerdict } from "./verdicts.ts";

const engine = createEngine({ processes: 2 });
afterAll(() => engine.close());

/** SECRETS=20 is the thorough check, which takes too long for every change. */
const SECRETS = Number(process.env.SECRETS ?? 2);

const kernel = { name: "local-flag.ts", text: sampleText("pa1/correct/local-flag.ts") };

// A file in `zero` or `runaway` never gets as far as a generated test.
const samples = (["correct", "wrong", "deducted"] as const).flatMap((verdict) =>
  samplesIn(verdict).map((one) => ({ verdict, ...one })),
);

it.each(Array.from({ length: SECRETS }, (_, n) => `secret ${n}`))(
  "verdicts hold under %s",
  async (seed) => {
    const reports = await Promise.all(
      samples.map((one) => engine.grade({ grader: pa1, seed, ...one })),
    );
    samples.forEach(({ verdict, name }, index) => expectVerdict(verdict, name, reports[index]));
  },
);

it("only mutants that behave like the original survive pa1", async () => {
  const { mutation } = await engine.checkGrader(pa1, { kernel });
  expect(mutation.mutants).toBeGreaterThan(50);
  // docs/pa1.md says why each is right.
  expect(mutation.survivors).toEqual(
    [
      [3, "0 becomes (1)"],
      [3, "0 becomes (-1)"],
      [6, "0 becomes (-1)"],
      [8, "=== in magic === 1 becomes >="],
      [9, "magic = 1; swapped with the next statement"],
    ].map(([line, description]) => ({ line, description, provedWrong: false })),
  );
});

it("the exercises alone let wrong mutants through", async () => {
  const manifest = { ...pa1.manifest, rubric: pa1.manifest.rubric.slice(0, 1) };
  const weak = loadGrader({ ...pa1.files, "grader.json": JSON.stringify(manifest) });
  const { mutation } = await engine.checkGrader(weak, { kernel });
  expect(mutation.survivors).toContainEqual({
    line: 5,
    description: "returns 0 without switching on a switch to pid 10",
    provedWrong: true,
  });
});
