import { C_ALLOWANCES, judgeByRules, chunkRemovals } from "#grading";
import { MAXTHREADS, DEFAULT_STEP_ALLOWANCES, kind } from "../kind.ts";
import {
  LAST_EXIT_SLIP,
  RESULT_SLIP,
  YIELD_RESULT_SLIP,
  type ThreadsViolation,
} from "../violation.ts";
import { grammar, type Operation } from "../workload.ts";
import { buildCharts } from "./chart.ts";
import { findIneffectiveOperation } from "./ineffective-operations.ts";
import { MISTAKES, groupOf, hasSameCause, recognise, type MistakeId } from "./diagnosis/index.ts";
import { GENERATORS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { programOf } from "./program.ts";
import { situationsIn } from "./situations.ts";

const JMP_BUF_BYTES = 40;

const allowances = {
  ...C_ALLOWANCES,
  // This allows four jmp_bufs for each thread, and 8 KiB for everything else.
  freeStaticBytes: 8 * 1024 + 4 * MAXTHREADS * JMP_BUF_BYTES,
  freeRoutines: ["memcpy", "memmove", "bcopy"],
};

export const judge = judgeByRules<Operation, ThreadsViolation, MistakeId>({
  kind,
  codeRules: { freeSteps: DEFAULT_STEP_ALLOWANCES, typescript: allowances, c: allowances },
  // A slip is a small mistake after which the run continues. It fails only the test that checks for
  // that slip.
  slips: [LAST_EXIT_SLIP, RESULT_SLIP, YIELD_RESULT_SLIP],
  grammar,
  grammarHelp:
    'A workload is a list of calls, such as "create*2 yield:2 sched exit return". The running thread makes each call. ' +
    "Add locals:N, such as locals:49152, to give each thread N bytes of local variables.",
  findIneffectiveOperation,
  generators: GENERATORS,
  situationsIn,
  shrinkCandidates: chunkRemovals,
  sizeOf: (operations) => operations.length,
  shrinkCostOfEndlessCall: 2_000_000,
  groupOf: (_, rule) => groupOf(rule),
  hasSameCause,
  programOf,
  mistakes: MISTAKES,
  recognise,
  narrator,
  chartLength: 40,
  charts: buildCharts,
});
