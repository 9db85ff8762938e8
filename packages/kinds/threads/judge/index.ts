import { C_ALLOWANCES, judgeByRules, withoutAStretch } from "#grading";
import { MAXTHREADS, USUAL_FREE_STEPS, kind } from "../kind.ts";
import { charts } from "./chart.ts";
import { MISTAKES, recognise } from "./diagnosis.ts";
import { GENERATORS } from "./generators.ts";
import { programOf } from "./program.ts";

const JMP_BUF_BYTES = 40;

const allowances = {
  ...C_ALLOWANCES,
  freeStaticBytes: 8 * 1024 + 4 * MAXTHREADS * JMP_BUF_BYTES,
  freeRoutines: ["memcpy", "memmove", "bcopy"],
};

export const judge = judgeByRules({
  kind,
  codeRules: { freeSteps: USUAL_FREE_STEPS, typescript: allowances, c: allowances },
  word: /^(create|sched|exit|return|yield:-?\d{1,10}|locals:\d{1,6})$/,
  grammar:
    'It is a list of calls, each made by whichever thread is running, as in "create*2 yield:2 sched exit return". ' +
    "locals:49152 gives each thread that many bytes of locals.",
  generators: GENERATORS,
  smaller: withoutAStretch,
  sizeOf: (words) => words.length,
  groupOf: (_, rule) => (rule === "ids" || rule === "yield-result" ? rule : ""),
  programOf,
  mistakes: MISTAKES,
  recognise,
  chartLength: 40,
  charts,
});
