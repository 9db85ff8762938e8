/**
 * The judge for semaphores. Most of this file makes the candidates for shrinking a failing
 * workload.
 */
import * as z from "zod";
import { chunkRemovals, judgeByRules } from "#grading";
import { simplifications, workloadSize, smallerAmounts } from "#grading";
import { DEFAULT_STEP_ALLOWANCES, kind } from "../kind.ts";
import type { SemaphoresViolation } from "../violation.ts";
import { argumentOf, grammar, type Operation } from "../workload.ts";
import { buildCharts } from "./chart.ts";
import { findIneffectiveOperation } from "./ineffective-operations.ts";
import {
  MISTAKES,
  hasSameCause,
  withSemaphoreReplaced,
  recognise,
  type MistakeId,
} from "./diagnosis/index.ts";
import { GENERATORS, PRACTICE_GENERATORS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { situationsIn } from "./situations.ts";

/**
 * Yields workloads in which all calls on one semaphore are moved to a lower id, which may be in use
 * already.
 */
function* withLowerSemaphoreIds(operations: readonly Operation[]): Generator<Operation[]> {
  const used = operations.flatMap((one) => ("semaphore" in one ? one.semaphore : []));
  for (const from of new Set(used)) {
    for (const to of new Set([0, 1, from >> 1, from - 1])) {
      if (to >= 0 && to < from) yield withSemaphoreReplaced(operations, from, to);
    }
  }
}

function withSmallerInitialValues(operation: Operation): Operation[] {
  if (operation.kind !== "seminit") return [];
  return smallerAmounts(operation.value).map((value) => ({ ...operation, value }));
}

/**
 * Makes process 1 the caller of every Signal and of no Wait. The workload then has fewer distinct
 * operations, so its text can use more repeat counts and is shorter.
 */
function withOneSignaller(operation: Operation): Operation {
  if (operation.kind === "signal") return { ...operation, by: 1 };
  return operation.kind === "wait" && (operation.by ?? 1) === 1
    ? { ...operation, by: 2 }
    : operation;
}

/**
 * Returns a workload with the same number of Waits, each followed at once by a Signal, and one more
 * Signal at the end.
 */
function asWaitSignalPairs(operations: readonly Operation[]): Operation[] {
  const wait: Operation = { kind: "wait", semaphore: 0, by: 2 };
  const signal: Operation = { kind: "signal", semaphore: 0, by: 1 };
  const waits = operations.filter(({ kind }) => kind === "wait");
  return [...waits.flatMap(() => [wait, signal]), signal];
}

/** Yields simpler variants of a failing workload, for the shrinker to try. */
function* shrinkCandidates(operations: readonly Operation[]): Generator<Operation[]> {
  yield operations.filter(({ kind }) => kind !== "seminit");
  yield operations.filter(({ kind }) => kind !== "settle");
  yield asWaitSignalPairs(operations);
  yield operations.map(withOneSignaller);
  yield* chunkRemovals(operations);
  yield* withLowerSemaphoreIds(operations);
  yield* simplifications(operations, withSmallerInitialValues);
}

/** Of two workloads that are equally long, the one with fewer distinct operations is smaller. */
function sizeOf(operations: readonly Operation[]): number {
  const amounts = operations.map((one) => ("by" in one ? argumentOf(one) : 0));
  const distinctOperations = new Set(operations.map((one) => grammar.print(one)));
  return workloadSize(amounts) + distinctOperations.size / 1024;
}

export const judge = judgeByRules<Operation, SemaphoresViolation, MistakeId>({
  kind,
  // `requiresOrder` says whether Signal must wake waiters in first-in, first-out order.
  parametersSchema: z.strictObject({ requiresOrder: z.boolean().default(false) }),
  runSettings: {
    schedule: {
      pattern: /^\w+$/,
      hint: "It is the seed of a random schedule. Use any number, as in schedule=1.",
    },
  },
  codeRules: {
    freeSteps: DEFAULT_STEP_ALLOWANCES,
    typescript: { freeStaticBytes: 96 * 1024 },
    c: { freeStaticBytes: 48 * 1024 },
  },
  grammar,
  grammarHelp:
    'A workload is a list of calls, such as "seminit:0 wait:0@2 signal:0@1 settle". In wait:0@2, process 2 calls Wait on semaphore 0. ' +
    "A woken process does not run until the workload reaches its next call, run@PID, or settle (which runs all woken processes).",
  findIneffectiveOperation,
  generators: GENERATORS,
  practiceGenerators: PRACTICE_GENERATORS,
  situationsIn,
  shrinkCandidates,
  sizeOf,
  // Failures in which MySeminit returned a wrong id are diagnosed apart from all other failures.
  groupOf: (_, rule) => (rule === "ids" ? rule : ""),
  hasSameCause,
  mistakes: MISTAKES,
  recognise,
  narrator,
  charts: buildCharts,
});
