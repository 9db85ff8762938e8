import * as z from "zod";
import { MAXPROCS, Random } from "#umix";
import type { SwitchScript } from "../../system/script.ts";
import { ENDURANCE_SWITCHES, enduranceScripts, addStateChecks } from "./endurance.ts";
import { LONG_WALK_SWITCHES, randomWalk } from "./random-walk.ts";
import { ScriptBuilder } from "./script-builder.ts";
import { everyExitPair, everyPidReused, everySelfYield, everyYieldPair } from "./tours.ts";

const MAX_SWITCHES = 200_000;

/**
 * The number of switches in a short random test. If that test changes the kernel's state, much
 * longer tests (the endurance runs) follow.
 */
const SCREENING_SWITCHES = 2000;

const EXHAUSTIVE_GENERATORS = {
  "every-yield-pair": everyYieldPair,
  "every-exit-pair": everyExitPair,
  "every-self-yield": everySelfYield,
  "every-pid-reused": everyPidReused,
};

export const EXHAUSTIVE_GENERATOR_NAMES = Object.keys(
  EXHAUSTIVE_GENERATORS,
) as (keyof typeof EXHAUSTIVE_GENERATORS)[];

export const generatorSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(EXHAUSTIVE_GENERATOR_NAMES) }),
  z.strictObject({
    kind: z.literal("random-walk"),
    switches: z.int().min(1).max(MAX_SWITCHES),
    processes: z.int().min(2).max(MAXPROCS).default(MAXPROCS),
    selfYields: z.boolean().default(true),
    /** Whether processes exit and new ones are forked during the walk. See WalkOptions. */
    turnover: z.boolean().default(true),
  }),
]);
export type GeneratorSpec = z.infer<typeof generatorSchema>;

export interface GeneratedScript {
  script: SwitchScript;
  /**
   * What is needed to find a kernel that fails only after very many switches (see endurance.ts). It
   * is set only for a random walk (a random list of system calls) that has the default options and
   * at least LONG_WALK_SWITCHES switches.
   */
  endurance?: {
    /**
     * A short walk that is run first. If it leaves the kernel's state unchanged, no longer run is
     * needed.
     */
    screening: SwitchScript;
    /**
     * Switch counts in `screening`, taken two at a time. The kernel's state after the first count
     * is compared with its state after the second.
     */
    compareStateAfter: number[];
    /** Builds the long scripts of the endurance runs. */
    scripts: () => SwitchScript[];
  };
}

function build(generator: GeneratorSpec, random: Random): SwitchScript {
  const script = new ScriptBuilder();
  if (generator.kind === "random-walk") randomWalk(script, random, generator);
  else EXHAUSTIVE_GENERATORS[generator.kind](script, random);
  return script.finish();
}

export function generateScript(generator: GeneratorSpec, seed: string): SwitchScript {
  return build(generator, new Random(seed));
}

export function generateWithEndurance(generator: GeneratorSpec, seed: string): GeneratedScript {
  const random = new Random(seed);
  const script = build(generator, random);
  if (generator.kind !== "random-walk") return { script };
  const { switches, processes, selfYields, turnover } = generator;
  if (switches < LONG_WALK_SWITCHES || processes < MAXPROCS || !selfYields || !turnover) {
    return { script };
  }
  const short = new ScriptBuilder();
  const compareStateAfter = addStateChecks(short, () =>
    randomWalk(short, random, { ...generator, switches: SCREENING_SWITCHES }),
  );
  const scripts = (): SwitchScript[] => [
    ...enduranceScripts(),
    generateScript({ ...generator, switches: ENDURANCE_SWITCHES }, seed),
  ];
  return { script, endurance: { screening: short.finish(), compareStateAfter, scripts } };
}
