import * as z from "zod";
import { chunkRemovals, judgeByRules, numbersShape } from "#grading";
import { simplifications, workloadSize, smallerAmounts } from "#grading";
import {
  POLICIES,
  DEFAULT_STEP_ALLOWANCE,
  DEFAULT_PARAMETERS,
  kind,
  type Parameters,
} from "../kind.ts";
import { POLICY_SLIP, RESULT_SLIP, type SchedulerViolation } from "../violation.ts";
import { grammar, policyOf, type Operation } from "../workload.ts";
import { buildCharts } from "./chart.ts";
import { findIneffectiveOperation } from "./ineffective-operations.ts";
import { MISTAKES, hasSameCause, identifyMistake, type MistakeId } from "./diagnosis/index.ts";
import { exampleValuesFor } from "./examples.ts";
import { GENERATORS, PRACTICE_GENERATORS, PRACTICE_VARIANTS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { programOf } from "./program.ts";
import { shortWorkloadsLike } from "./short-workloads.ts";
import { situationsIn } from "./situations.ts";

const POLICY_NAMES_PATTERN = POLICIES.slice(1).join("|");

/** Returns the operation's number of ticks or its percentage, or 0 if it has neither. */
function amountOf(operation: Operation): number {
  if (operation.kind === "run") return operation.ticks;
  if (operation.kind === "job") return operation.needs;
  return operation.kind === "request" && operation.percent !== "same" ? operation.percent : 0;
}

function withFewerTicks(operation: Operation): Operation[] {
  const fewer = smallerAmounts(amountOf(operation));
  if (operation.kind === "run") return fewer.map((ticks) => ({ ...operation, ticks }));
  return operation.kind === "job" ? fewer.map((needs) => ({ ...operation, needs })) : [];
}

/** Yields smaller workloads. The first operation is the policy, which is always kept. */
function* shrinkCandidates([policy, ...operations]: readonly Operation[]): Generator<Operation[]> {
  if (policy === undefined) return;
  for (const rest of chunkRemovals(operations)) yield [policy, ...rest];
  for (const rest of simplifications(operations, withFewerTicks)) yield [policy, ...rest];
}

export const judge = judgeByRules<Operation, SchedulerViolation, MistakeId>({
  kind,
  parametersSchema: z.strictObject({
    ...numbersShape(DEFAULT_PARAMETERS, z.int().min(1).max(10_000)),
    zeroCancels: z.boolean().default(true),
  }),
  exampleValuesFor: (parameters) => exampleValuesFor(parameters as Parameters),
  runSettings: {
    policy: {
      pattern: new RegExp(`^(${POLICY_NAMES_PATTERN})$`, "i"),
      hint: `The policies are ${POLICIES.slice(1).join(", ")}.`,
    },
  },
  codeRules: {
    freeSteps: DEFAULT_STEP_ALLOWANCE,
    typescript: { freeStaticBytes: 32 * 1024 },
    c: { freeStaticBytes: 16 * 1024 },
  },
  slips: [POLICY_SLIP, RESULT_SLIP],
  grammar,
  grammarHelp:
    'A workload is a policy followed by events, such as "proportional fork*2 request:20@1 run:500 exit@2". ' +
    "That forks twice, has process 1 request 20% of the CPU, runs for 500 ticks, and ends process 2. " +
    'A workload can also be a policy followed by jobs, such as "fifo job:10@0 job:5@3", where job:5@3 needs 5 ticks and arrives at tick 3.',
  findIneffectiveOperation,
  generators: GENERATORS,
  practiceVariants: PRACTICE_VARIANTS,
  practiceGenerators: PRACTICE_GENERATORS,
  situationsIn,
  // The failed run looped for ever in InitSched. The workload `operations` would also loop, unless
  // InitSched reads the policy and that workload sets a different policy.
  wouldAlsoLoopInSetUp: ({ state }, operations) =>
    !state.hasReadPolicy || state.preset === policyOf(operations).toLowerCase(),
  settingsOfFailure: ({ state }) => ({ policy: state.policy }),
  shrinkCandidates,
  shortWorkloadsLike,
  sizeOf: (operations) => workloadSize(operations.map(amountOf)),
  groupOf: (operations, rule) => (rule === "request-result" ? rule : policyOf(operations)),
  hasSameCause,
  policyIn: ([first]) => (first?.kind === "policy" ? first.policy : undefined),
  programOf,
  mistakes: MISTAKES,
  recognise: identifyMistake,
  narrator,
  chartLength: 200,
  charts: buildCharts,
});
