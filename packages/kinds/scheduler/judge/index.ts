import * as z from "zod";
import { judgeByRules, numbersShape, withSmallerAmounts, withoutAStretch } from "#grading";
import { POLICIES, USUAL_FREE_STEPS, USUAL_PARAMETERS, kind } from "../kind.ts";
import { charts } from "./chart.ts";
import { MISTAKES, recognise } from "./diagnosis.ts";
import { GENERATORS } from "./generators.ts";
import { programOf } from "./program.ts";

const POLICY = POLICIES.slice(1).join("|");
const WHO = "(@(\\d\\d?|new))?";

function* smaller([policy = "", ...words]: readonly string[]): Generator<string[]> {
  for (const rest of withoutAStretch(words)) yield [policy, ...rest];
  for (const rest of withSmallerAmounts(words, /^(run|job)/)) yield [policy, ...rest];
}

export const judge = judgeByRules({
  kind,
  parametersSchema: z.strictObject({
    ...numbersShape(USUAL_PARAMETERS, z.int().min(1).max(10_000)),
    zeroCancels: z.boolean().default(true),
  }),
  runSettings: { policy: new RegExp(`^(${POLICY})$`, "i") },
  codeRules: {
    freeSteps: USUAL_FREE_STEPS,
    typescript: { freeStaticBytes: 32 * 1024 },
    c: { freeStaticBytes: 16 * 1024 },
  },
  word: new RegExp(
    `^(${POLICY.toLowerCase()}|(fork|exit|request:(-?\\d{1,9}|same))${WHO}|run:\\d{1,7}|job:\\d{1,7}@\\d{1,7})$`,
  ),
  grammar:
    'It is a policy and then events, as in "proportional fork*2 request:20@1 run:500 exit@2", where @ names a pid. ' +
    'Or it is a policy and then jobs, as in "fifo job:10@0 job:5@3": the ticks that each needs, and when it comes.',
  generators: GENERATORS,
  smaller,
  groupOf: ([policy = ""], rule) => (rule === "request-result" ? rule : policy),
  programOf,
  mistakes: MISTAKES,
  recognise,
  chartLength: 200,
  charts,
});
