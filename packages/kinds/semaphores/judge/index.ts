import * as z from "zod";
import { chunkRemovals, judgeByRules } from "#grading";
import { simplifications, sizeOfAmounts, smallerAmounts } from "#grading";
import { USUAL_FREE_STEPS, kind } from "../kind.ts";
import type { SemaphoresViolation } from "../violation.ts";
import { argumentOf, grammar, type Operation } from "../workload.ts";
import { charts } from "./chart.ts";
import { findDeadOperation } from "./dead-operations.ts";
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
function* onLowerSemaphores(operations: readonly Operation[]): Generator<Operation[]> {
  const used = operations.flatMap((one) => ("semaphore" in one ? one.semaphore : []));
  for (const from of new Set(used)) {
    for (const to of new Set([0, 1, from >> 1, from - 1])) {
      if (to >= 0 && to < from) yield withSemaphoreReplaced(operations, from, to);
    }
  }
}

function withLowerStart(operation: Operation): Operation[] {
  if (operation.kind !== "seminit") return [];
  return smallerAmounts(operation.value).map((value) => ({ ...operation, value }));
}

/**
 * Makes process 1 the caller of every Signal and of no Wait. The workload then has fewer different
 * words, so more of it can be written as repetitions, and its text is shorter.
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
function inPairs(operations: readonly Operation[]): Operation[] {
  const wait: Operation = { kind: "wait", semaphore: 0, by: 2 };
  const signal: Operation = { kind: "signal", semaphore: 0, by: 1 };
  const waits = operations.filter(({ kind }) => kind === "wait");
  return [...waits.flatMap(() => [wait, signal]), signal];
}

function* smaller(operations: readonly Operation[]): Generator<Operation[]> {
  yield operations.filter(({ kind }) => kind !== "seminit");
  yield operations.filter(({ kind }) => kind !== "settle");
  yield inPairs(operations);
  yield operations.map(withOneSignaller);
  yield* chunkRemovals(operations);
  yield* onLowerSemaphores(operations);
  yield* simplifications(operations, withLowerStart);
}

/** Of two workloads that are equally long, the one with fewer different words is smaller. */
function sizeOf(operations: readonly Operation[]): number {
  const amounts = operations.map((one) => ("by" in one ? argumentOf(one) : 0));
  const words = new Set(operations.map((one) => grammar.print(one)));
  return sizeOfAmounts(amounts) + words.size / 1024;
}

export const judge = judgeByRules<Operation, SemaphoresViolation, MistakeId>({
  kind,
  parametersSchema: z.strictObject({ requiresOrder: z.boolean().default(false) }),
  runSettings: { schedule: { pattern: /^\w+$/, hint: "Give any number, as in schedule=1." } },
  codeRules: {
    freeSteps: USUAL_FREE_STEPS,
    typescript: { freeStaticBytes: 96 * 1024 },
    c: { freeStaticBytes: 48 * 1024 },
  },
  grammar,
  grammarHelp:
    'A workload is a list of calls, such as "seminit:0 wait:0@2 signal:0@1 settle", where @ names a pid. ' +
    "A woken process continues at its next call, at the word run@PID, or at the word settle.",
  findDeadOperation,
  generators: GENERATORS,
  practiceGenerators: PRACTICE_GENERATORS,
  situationsIn,
  smaller,
  sizeOf,
  groupOf: (_, rule) => (rule === "ids" ? rule : ""),
  hasSameCause,
  mistakes: MISTAKES,
  recognise,
  narrator,
  charts,
});
