import type { Evidence, Recognition } from "#grading";
import { strayIndexIn, tokensOf } from "#umix";
import { MAXTHREADS } from "../kind.ts";
import type { ResultFacts, ThreadsViolation, WrongThreadFacts } from "../violation.ts";
import type { Operation } from "../workload.ts";

export const MISTAKES = {
  "id-search-does-not-wrap": {
    title: "The search for an id does not wrap round",
    hint: "After MAXTHREADS - 1 comes 0, which is free once thread 0 has exited.",
  },
  "id-search-skips-the-last": {
    title: "The search for an id skips the last one given out",
    hint: "Try all MAXTHREADS ids after the last one. That one itself is the final candidate.",
  },
  "never-refuses": {
    title: "Does not return -1 when the table is full",
    hint: "Stop the search after MAXTHREADS ids, and return -1 without changing anything.",
  },
  "wrong-id": {
    title: "Gives out the wrong id",
    hint: "Take the first free id after the last one given out, and not the lowest. A failed call moves nothing.",
  },
  "yield-returns-own-id": {
    title: "A yield returns the caller's own id",
    hint: "It must return the thread that yielded back. Keep that in a static, set just before the longjmp.",
  },
  "id-zero-through-longjmp": {
    title: "Passes id 0 through longjmp",
    hint: "longjmp turns a value of 0 into 1. Keep the id in a static, or pass it plus one.",
  },
  "wrong-yield-result": {
    title: "A yield returns the wrong id",
    hint: "It returns the thread that yielded back, one's own id for a yield to oneself, and -1 for an id that is not live.",
  },
  "wrong-running-id": {
    title: "MyGetThread gives the wrong id",
    hint: "Set the running thread's id before every longjmp, whether it comes from a yield, a sched or an exit.",
  },
  "wrong-queue-order": {
    title: "Runs the queue in the wrong order",
    hint: "New threads and yielders join the back, and a yield's target leaves the queue from wherever it stands.",
  },
  "sched-picks-the-caller": {
    title: "A sched resumes its caller while others wait",
    hint: "The caller goes to the back of the queue, and the front runs.",
  },
  "lone-sched": {
    title: "Fails when a lone thread calls MySchedThread",
    hint: "With nobody else in the queue, the caller simply goes on.",
  },
  "loses-a-thread": {
    title: "Leaves a thread out of the queue",
    hint: "A thread that yields must join the back of the queue. Call Exit only when no thread is live.",
  },
  "reused-id-resumes": {
    title: "A reused id resumes its predecessor",
    hint: "A thread's jmp_buf is overwritten when it yields. Keep an untouched copy of each, and put it back in MyCreateThread.",
  },
  "thread-0-not-reusable": {
    title: "Thread 0 has no fresh context",
    hint: "Id 0 is given out again once Main's thread has exited, so it needs a starting jmp_buf like the others.",
  },
  "unfilled-jmp-buf": {
    title: "Jumps to a jmp_buf that was never filled",
    hint: "Every id needs its setjmp before any longjmp to it. Copy a jmp_buf whole, with sizeof (jmp_buf).",
  },
  "one-stack-for-all": {
    title: "All threads start on one stack",
    hint: "An array of fixed size in a loop is the same array each time. Let it grow with the id, or reserve each stack in a further call.",
  },
  "stacks-too-small": {
    title: "The stacks lie too close together",
    hint: "Reserve STACKSIZE bytes before each thread's setjmp, thread 1's too: the first stack is thread 0's.",
  },
  "stack-not-reused": {
    title: "A reused id takes further stack",
    hint: "Reserve each id's stack once, and start every thread with that id from the same jmp_buf.",
  },
  "stale-loop-variable": {
    title: "Reads a local of a function that has returned",
    hint: "A thread starts long after the loop has ended, and finds its variable at the last value. Use the running thread's id, from a static.",
  },
  "wrong-start": {
    title: "Starts a thread with the wrong function or argument",
    hint: "Keep f and p in the thread's own entry of the table, and read them from there when it starts.",
  },
  "does-not-exit": {
    title: "Goes on after a thread's end",
    hint: "When f returns, call MyExitThread. That never returns: it runs the front of the queue, or calls Exit.",
  },
};

type Seen = Evidence<Operation, ThreadsViolation>;
type Found = Recognition<keyof typeof MISTAKES> | null;

/** Stacks whose bases lie closer together than this many bytes were meant to be one. */
const SAME_PLACE = 1024;
/** A stray index this few lines from a halt belongs to the same piece of code. */
const NEARBY_LINES = 5;

function ofId({ result, due, givenBefore }: ResultFacts): Found {
  if (due === -1) return { id: "never-refuses" };
  if (result !== -1 || due > givenBefore) return { id: "wrong-id" };
  return { id: due === givenBefore ? "id-search-skips-the-last" : "id-search-does-not-wrap" };
}

function ofYield({ result, due, caller }: ResultFacts, source: string): Found {
  if (due === 0 && result === 1 && jumpsWithAVariable(source))
    return { id: "id-zero-through-longjmp" };
  return { id: result === caller ? "yield-returns-own-id" : "wrong-yield-result" };
}

function ofWrongThread(facts: WrongThreadFacts, operations: readonly Operation[]): Found {
  const { resumed, hadExited, due, isDueNew, previous } = facts;
  if (hadExited && isDueNew && due === 0) return { id: "thread-0-not-reusable" };
  if (hadExited) return { id: resumed === due ? "reused-id-resumes" : "does-not-exit" };
  if (due === null) return { id: "does-not-exit" };
  const picksTheCaller =
    operations.at(-1)?.kind === "sched" &&
    resumed === previous &&
    !operations.some(({ kind }) => kind === "yield");
  return { id: picksTheCaller ? "sched-picks-the-caller" : "wrong-queue-order" };
}

/** A thread that starts with the index MAXTHREADS has read the counter of a loop that has ended. */
function staleLoopVariable({ violation, run }: Seen): Found {
  const stray = strayIndexIn(run);
  if (!violation.state.isStarting || stray?.index !== MAXTHREADS || stray.position === null)
    return null;
  const { line } = stray.position;
  if (Math.abs(line - (violation.line ?? 0)) >= NEARBY_LINES) return null;
  return { id: "stale-loop-variable", detail: `${stray.message}.`, line };
}

function ofHalt({ violation: { state }, operations, run }: Seen): Found {
  if (run.halt.cause === "unfilled-jmp-buf") {
    const isThreadZero = state.isStarting && state.running === 0;
    return { id: isThreadZero ? "thread-0-not-reusable" : "unfilled-jmp-buf" };
  }
  const createsInFullTable =
    operations.at(-1)?.kind === "create" && state.waiting === MAXTHREADS - 1;
  return run.halt.cause === "switch-step-limit" && createsInFullTable
    ? { id: "never-refuses" }
    : null;
}

/** Returns whether some longjmp passes a variable or a call's result as it is, with nothing added. */
function jumpsWithAVariable(source: string): boolean {
  let statement: string[] = [];
  for (const { text } of tokensOf(source)) {
    if (text !== ";") {
      statement.push(text);
      continue;
    }
    const value = statement.slice(statement.lastIndexOf(",") + 1).join(" ");
    const isJump = statement.some((name) => name.endsWith("longjmp"));
    if (isJump && /^[a-z_][\w ()]*\)$/i.test(value)) return true;
    statement = [];
  }
  return false;
}

export function recognise(seen: Seen): Found {
  const { violation, operations, run, source } = seen;
  if (run.halt.cause === "load-step-limit") return null;
  if (violation.rule === "stacks-overlap") {
    const { distance, one, other } = violation.facts;
    const isShared = distance < SAME_PLACE && one !== 0 && other !== 0;
    return { id: isShared ? "one-stack-for-all" : "stacks-too-small" };
  }
  if (violation.rule === "stack-not-reused") return { id: "stack-not-reused" };
  if (violation.rule === "ids") return ofId(violation.facts);
  if (operations.at(-1)?.kind === "sched" && violation.state.waiting === 0)
    return { id: "lone-sched" };
  const stale = staleLoopVariable(seen);
  if (stale) return stale;
  switch (violation.rule) {
    case "halts":
      return ofHalt(seen);
    case "yield-result":
      return ofYield(violation.facts, source);
    case "wrong-thread":
      return ofWrongThread(violation.facts, operations);
    case "running-id":
      return { id: "wrong-running-id" };
    case "ends-early":
      return { id: "loses-a-thread" };
    case "wrong-start":
      return { id: violation.state.waiting > 0 ? "wrong-queue-order" : "wrong-start" };
  }
}
