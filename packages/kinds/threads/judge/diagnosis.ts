import type { Evidence, Recognition } from "#grading";
import { strayIndexIn, tokensOf } from "#umix";
import { MAXTHREADS } from "../kind.ts";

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

type Found = Recognition<keyof typeof MISTAKES> | null;

function ofId({ violation: { facts } }: Evidence): Found {
  const { result, due = 0 } = facts;
  if (due === -1) return { id: "never-refuses" };
  if (result !== -1) return { id: "wrong-id" };
  return {
    id:
      due === facts.givenBefore
        ? "id-search-skips-the-last"
        : due < (facts.givenBefore ?? 0)
          ? "id-search-does-not-wrap"
          : "wrong-id",
  };
}

function ofWrongThread({ violation: { facts }, words }: Evidence): Found {
  if (facts.hasExited)
    return { id: facts.resumed === facts.due ? "reused-id-resumes" : "does-not-exit" };
  if (facts.due === undefined) return { id: "does-not-exit" };
  const isSched = words.at(-1) === "sched";
  return {
    id:
      isSched && facts.resumed === facts.previous && !words.some((word) => word.startsWith("yield"))
        ? "sched-picks-the-caller"
        : "wrong-queue-order",
  };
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

export function recognise(evidence: Evidence): Found {
  const { violation, words, run, source } = evidence;
  const { rule, facts } = violation;
  const { cause } = run.halt;
  const stray = strayIndexIn(run);
  const isLoneSched = words.at(-1) === "sched" && facts.waiting === 0;
  if (rule === "stacks-overlap")
    return {
      id:
        (facts.distance ?? 0) < 1024 && facts.one !== 0 && facts.other !== 0
          ? "one-stack-for-all"
          : "stacks-too-small",
    };
  if (rule === "stack-not-reused") return { id: rule };
  if (rule === "ids") return ofId(evidence);
  if (isLoneSched) return { id: "lone-sched" };
  if (
    facts.isStarting &&
    stray?.message.startsWith(`Index ${MAXTHREADS} `) &&
    stray.position &&
    Math.abs(stray.position.line - (violation.line ?? 0)) < 5
  ) {
    return { id: "stale-loop-variable", detail: `${stray.message}.`, line: stray.position.line };
  }
  if (cause === "unfilled-jmp-buf")
    return {
      id: facts.isStarting && facts.running === 0 ? "thread-0-not-reusable" : "unfilled-jmp-buf",
    };
  if (
    cause === "switch-step-limit" &&
    words.at(-1) === "create" &&
    facts.waiting === MAXTHREADS - 1
  )
    return { id: "never-refuses" };
  if (rule === "yield-result") {
    if (facts.due === 0 && facts.result === 1 && jumpsWithAVariable(source))
      return { id: "id-zero-through-longjmp" };
    return { id: facts.result === facts.id ? "yield-returns-own-id" : "wrong-yield-result" };
  }
  if (rule === "wrong-thread")
    return facts.isNew && facts.due === 0 && facts.hasExited
      ? { id: "thread-0-not-reusable" }
      : ofWrongThread(evidence);
  if (rule === "running-id") return { id: "wrong-running-id" };
  if (rule === "ends-early") return { id: "loses-a-thread" };
  return rule === "wrong-start"
    ? { id: facts.waiting ? "wrong-queue-order" : "wrong-start" }
    : null;
}
