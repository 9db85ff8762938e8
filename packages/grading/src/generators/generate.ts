import { MAXPROCS, type Script } from "#umix";
import * as z from "zod";
import { randomWalk } from "./random-walk.ts";
import { Random } from "./random.ts";
import { ScriptBuilder } from "./script-builder.ts";
import { everyExitPair, everyPidReused, everySelfYield, everyYieldPair } from "./tours.ts";

const MOST_SWITCHES = 200_000;

const TOURS = {
  "every-yield-pair": everyYieldPair,
  "every-exit-pair": everyExitPair,
  "every-self-yield": everySelfYield,
  "every-pid-reused": everyPidReused,
};

export const generatorSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(Object.keys(TOURS) as (keyof typeof TOURS)[]) }),
  z.strictObject({
    kind: z.literal("random-walk"),
    switches: z.int().min(1).max(MOST_SWITCHES),
    processes: z.int().min(2).max(MAXPROCS).default(MAXPROCS),
    selfYields: z.boolean().default(true),
    turnover: z.boolean().default(true),
  }),
]);
export type Generator = z.infer<typeof generatorSchema>;

export function generateScript(generator: Generator, seed: string): Script {
  const script = new ScriptBuilder();
  const random = new Random(seed);
  if (generator.kind === "random-walk") randomWalk(script, random, generator);
  else TOURS[generator.kind](script, random);
  return script.finish();
}
