import * as z from "zod";
import { judgeByRules, withSmallerAmounts, withoutAStretch } from "#grading";
import { USUAL_FREE_STEPS, kind } from "../kind.ts";
import { charts } from "./chart.ts";
import { MISTAKES, recognise } from "./diagnosis.ts";
import { GENERATORS } from "./generators.ts";

/** All calls on one semaphore moved to a lower one, which may be in use already. */
function* onLowerSemaphores(words: readonly string[]): Generator<string[]> {
  const semaphoreOf = (word: string): number =>
    Number(/^(?:wait|signal):(\d+)/.exec(word)?.[1] ?? 0);
  for (const from of new Set(words.map(semaphoreOf))) {
    for (const to of new Set([0, 1, from >> 1, from - 1])) {
      if (to >= 0 && to < from)
        yield words.map((word) =>
          semaphoreOf(word) === from ? word.replace(/\d+/, String(to)) : word,
        );
    }
  }
}

function* smaller(words: readonly string[]): Generator<string[]> {
  yield words.filter((word) => !word.startsWith("seminit"));
  yield words.filter((word) => word !== "settle");
  yield* withoutAStretch(words);
  yield* onLowerSemaphores(words);
  yield* withSmallerAmounts(words, /^seminit/);
}

export const judge = judgeByRules({
  kind,
  parametersSchema: z.strictObject({ requiresOrder: z.boolean().default(false) }),
  runSettings: { schedule: /^\w+$/ },
  codeRules: {
    freeSteps: USUAL_FREE_STEPS,
    typescript: { freeStaticBytes: 96 * 1024 },
    c: { freeStaticBytes: 48 * 1024 },
  },
  word: /^((seminit|wait|signal):\d{1,6}(@\d\d?)?|run@\d\d?|settle)$/,
  grammar:
    'It is a list of calls, as in "seminit:0 wait:0@2 signal:0@1 settle", where @ names a pid. ' +
    "A process that has been woken runs at its next call, at run@PID, or at settle.",
  generators: GENERATORS,
  smaller,
  mistakes: MISTAKES,
  recognise,
  charts,
});
