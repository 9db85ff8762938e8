import * as z from "zod";
import { chunkRemovals, judgeByRules } from "#grading";
import { simplifications, sizeOfAmounts, smallerAmounts } from "#grading";
import { USUAL_FREE_STEPS, kind } from "../kind.ts";
import type { SemaphoresViolation } from "../violation.ts";
import { argumentOf, grammar, type Operation } from "../workload.ts";
import { charts } from "./chart.ts";
import { findDeadOperation } from "./dead-operations.ts";
import { MISTAKES, recognise } from "./diagnosis.ts";
import { GENERATORS, PRACTICE_GENERATORS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { situationsIn } from "./situations.ts";

/** Moves all calls on one semaphore to a lower one, which may be in use already. */
function* onLowerSemaphores(operations: readonly Operation[]): Generator<Operation[]> {
  const used = operations.flatMap((one) => ("semaphore" in one ? one.semaphore : []));
  for (const from of new Set(used)) {
    for (const to of new Set([0, 1, from >> 1, from - 1])) {
      if (to < 0 || to >= from) continue;
      yield operations.map((one) =>
        "semaphore" in one && one.semaphore === from ? { ...one, semaphore: to } : one,
      );
    }
  }
}

function withLowerStart(operation: Operation): Operation[] {
  if (operation.kind !== "seminit") return [];
  return smallerAmounts(operation.value).map((value) => ({ ...operation, value }));
}

function* smaller(operations: readonly Operation[]): Generator<Operation[]> {
  yield operations.filter(({ kind }) => kind !== "seminit");
  yield operations.filter(({ kind }) => kind !== "settle");
  yield* chunkRemovals(operations);
  yield* onLowerSemaphores(operations);
  yield* simplifications(operations, withLowerStart);
}

export const judge = judgeByRules<Operation, SemaphoresViolation, keyof typeof MISTAKES>({
  kind,
  parametersSchema: z.strictObject({ requiresOrder: z.boolean().default(false) }),
  runSettings: { schedule: /^\w+$/ },
  codeRules: {
    freeSteps: USUAL_FREE_STEPS,
    typescript: { freeStaticBytes: 96 * 1024 },
    c: { freeStaticBytes: 48 * 1024 },
  },
  grammar,
  grammarHelp:
    'It is a list of calls, as in "seminit:0 wait:0@2 signal:0@1 settle", where @ names a pid. ' +
    "A process that has been woken runs at its next call, at run@PID, or at settle.",
  findDeadOperation,
  generators: GENERATORS,
  practiceGenerators: PRACTICE_GENERATORS,
  situationsIn,
  smaller,
  sizeOf: (operations) =>
    sizeOfAmounts(operations.map((one) => ("by" in one ? argumentOf(one) : 0))),
  mistakes: MISTAKES,
  recognise,
  narrator,
  charts,
});
