import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { coverageOf } from "../../../../context-switch/judge/coverage.ts";
import { expectedRunOf } from "../../../../context-switch/judge/comparing/scripts.ts";
import { switchesOf } from "../../../../context-switch/judge/comparing/switches.ts";
import {
  generateScript,
  generatorSchema,
} from "../../../../context-switch/judge/generators/generate.ts";

const scriptOf = (generator, seed) => generateScript(generatorSchema.parse(generator), seed);
const traceOf = (generator, seed) => expectedRunOf(scriptOf(generator, seed)).trace;
const forAnySeed = (check, numRuns = 100) =>
  fc.assert(fc.property(fc.string({ unit: "binary" }), check), { seed: 1, numRuns });

describe("whatever the secret", () => {
  it("every ordered pair of pids switches by yield", () => {
    forAnySeed((seed) => {
      const traces = ["every-yield-pair", "every-self-yield"].map((kind) =>
        traceOf({ kind }, seed),
      );
      expect(coverageOf(traces).details.yieldPairs).toEqual({ reached: 100, possible: 100 });
    });
  });

  it("every ordered pair of pids switches by exit", () => {
    forAnySeed((seed) => {
      const { exitPairs } = coverageOf([traceOf({ kind: "every-exit-pair" }, seed)]).details;
      expect(exitPairs).toEqual({ reached: 90, possible: 90 });
    });
  });

  it("the table fills up, and every pid is reused", () => {
    forAnySeed((seed) => {
      const trace = traceOf({ kind: "every-pid-reused" }, seed);
      const restarted = switchesOf(trace).filter((made) => made.reusesPid && !made.suspension);
      expect(new Set(restarted.map(({ to }) => to)).size).toBe(10);
      expect(coverageOf([trace]).details.situations).toContainEqual(
        expect.objectContaining({ id: "full-table", reached: true }),
      );
    });
  });

  it("a long walk makes its switches and reaches every situation", () => {
    forAnySeed((seed) => {
      const coverage = coverageOf([
        traceOf({ kind: "random-walk", switches: 20_000 }, seed),
      ]).details;
      expect(coverage.longestRun).toBeGreaterThanOrEqual(20_000);
      expect(coverage.situations.filter(({ reached }) => !reached)).toEqual([]);
    }, 10);
  });

  it("a walk keeps to the processes and the moves that it is allowed", () => {
    const walk = { kind: "random-walk", switches: 200, processes: 4 };
    forAnySeed((seed) => {
      const plain = switchesOf(traceOf({ ...walk, selfYields: false, turnover: false }, seed));
      expect(plain.filter(({ from, to }) => from === to || to > 4)).toEqual([]);
      expect(switchesOf(traceOf(walk, seed)).length).toBeGreaterThanOrEqual(200);
    });
  });
});

it("makes the same program from the same secret, and another from the next", () => {
  const walk = { kind: "random-walk", switches: 100 };
  expect(scriptOf(walk, "secret 1")).toEqual(scriptOf(walk, "secret 1"));
  const programs = Array.from({ length: 500 }, (_, n) => scriptOf(walk, `secret ${n}`).join());
  expect(new Set(programs).size).toBe(500);
});
