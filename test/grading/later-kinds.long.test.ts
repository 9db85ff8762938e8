import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader, loadGrader } from "#engine";
import { createSandbox } from "#sandbox";
import { LATER_GRADERS, expectVerdict, samplesOf } from "./later-kinds.ts";

/** SECRETS=20 is the thorough check, which takes too long for every change. */
const SECRETS = Number(process.env.SECRETS ?? 1);

const engine = createEngine({ processes: 1 });
const sandbox = createSandbox({ processes: 1, realm: "light" });
afterAll(() => Promise.all([engine.close(), sandbox.close()]));

describe.each(await Promise.all(LATER_GRADERS.map(loadBundledGrader)))("$name", (grader) => {
  it.each(samplesOf(grader.name))(
    "$fileName gets its verdict, and fails again when replayed",
    async (sample) => {
      for (let secret = 0; secret < SECRETS; secret++) {
        const report = await engine.grade({ grader, seed: `secret ${secret}`, ...sample });
        expectVerdict(sample, report);
        expect(JSON.stringify(report).length).toBeLessThan(300_000);
        if (sample.diagnosis === null) continue;

        const { workload, difference } = report.smallestFailingProgram;
        const { judge, terms } = grader;
        const kernel = { name: sample.fileName, text: sample.bytes.toString() };
        const request = {
          program: { kind: "script", script: workload },
          ...judge.workloadTools.runOptionsFor(terms, {}),
        };
        const options = {
          kind: judge.kind.name,
          kernel,
          limits: terms.limits,
          allowBuiltin: false,
        };
        const { value } = await sandbox.withSession(options, (session) => session.run([request]));
        expect(value[0].violation?.rule).toBe(difference.rule);
      }
    },
  );

  it.runIf(grader.terms.rules.freeSteps)(
    "counts steps for each key of its free steps",
    async () => {
      const units = Object.keys(grader.terms.rules.freeSteps);
      const rules = { freeSteps: Object.fromEntries(units.map((unit) => [unit, 0.01])) };
      const manifest = JSON.stringify({ ...grader.manifest, rules });
      const strict = loadGrader({ ...grader.files, "grader.json": manifest });
      const [sample] = samplesOf(grader.name);
      const { findings } = await engine.grade({ grader: strict, seed: "a secret", ...sample });
      expect(findings.filter(({ rule }) => rule === "slow-switch")).toHaveLength(units.length);
    },
  );

  it("passes its own check, and uses every generator", async () => {
    expect(await engine.checkGrader(grader)).toMatchObject({ problems: [], warnings: [] });
  });
});

// Under these secrets, the failure that shows soonest is not the plainest one.
it.each([
  ["pa2", "newcomer-starts-at-zero.ts", "secret 19"],
  ["pa3-road", "admitted-before-there-is-room.c", "secret 1"],
])("%s names the mistake in %s under %s", async (name, file, seed) => {
  const sample = samplesOf(name).find(({ fileName }) => fileName === file);
  const grader = await loadBundledGrader(name);
  expectVerdict(sample, await engine.grade({ grader, seed, ...sample }));
});
