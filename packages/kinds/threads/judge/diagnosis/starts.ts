/** Mistakes in where a thread starts: its stack, its jmp_buf, and its function. */
import { formatWithCommas, findStrayIndexRemark } from "#umix";
import { MAXTHREADS } from "../../kind.ts";
import type { ThreadsViolation } from "../../violation.ts";
import type { ThreadsCheck } from "./mistakes.ts";

/**
 * If two stacks begin fewer than this many bytes apart, the package has reserved no space between
 * them.
 */
const MIN_STACK_DISTANCE = 1024;

/**
 * In this workload thread 1 yields, is resumed and exits. A new thread then gets the id 1, and is
 * started.
 */
const REUSE_WORKLOAD = `create*${MAXTHREADS - 1} yield:1 yield:0 yield:1 exit create yield:1`;
const REUSE_WORKLOAD_CALL_COUNT = MAXTHREADS + 5;

export const misplacesStacks: ThreadsCheck = ({ violation }) => {
  if (violation.rule === "stack-not-reused") return { id: "stack-not-reused" };
  if (violation.rule !== "stacks-overlap") return null;
  const { distance, one, other } = violation.facts;
  // A stack that begins near thread 0's is a different mistake: the package has reserved no space
  // for thread 0.
  const isShared = distance === 0 || (distance < MIN_STACK_DISTANCE && one !== 0 && other !== 0);
  const detail = `The two stacks begin ${formatWithCommas(distance)} bytes apart.`;
  return { id: isShared ? "one-stack-for-all" : "stacks-too-small", detail };
};

/**
 * Recognises a starting thread that indexes an array with the counter of a finished loop. The
 * counter is a local that holds MAXTHREADS, and that this thread has not written.
 */
export const readsStaleLoopCounter: ThreadsCheck = async (evidence) => {
  const { violation, operations, run } = evidence;
  if (!violation.state.isStarting || findStrayIndexRemark(run) === undefined) return null;
  const entries = (await evidence.record(operations, violation.at))?.entries ?? [];
  const jump = entries.findLastIndex(({ event }) => event?.kind === "takes-over");
  const written = new Set<string>();
  for (const { reads, changes, stack, line } of jump < 0 ? [] : entries.slice(jump)) {
    const counter = reads.find(
      ({ table, name, value }) =>
        table === stack.at(-1)?.locals && value === String(MAXTHREADS) && !written.has(name),
    );
    if (counter !== undefined) {
      const detail = `As it started, thread ${violation.state.running} read \`${counter.name}\`, which holds ${MAXTHREADS}.`;
      return { id: "stale-loop-variable", detail, line };
    }
    for (const { name } of changes) written.add(name);
  }
  return null;
};

/** Returns whether the package resumed an exited thread in place of a new thread with its id. */
function resumesPredecessor(violation: ThreadsViolation | null): boolean {
  if (violation?.rule !== "wrong-thread") return false;
  const { resumed, hadExited, expectedThread, isExpectedThreadNew } = violation.facts;
  return hadExited && isExpectedThreadNew && resumed === expectedThread;
}

export const mishandlesReuse: ThreadsCheck = async (evidence) => {
  const { violation } = evidence;
  const { isStarting, running } = violation.state;
  const failedStartingThread0 = isStarting && running === 0;
  const jumpedToUninitialisedJmpBuf = evidence.run.halt.cause === "unfilled-jmp-buf";
  if (!resumesPredecessor(violation) && !(failedStartingThread0 && jumpedToUninitialisedJmpBuf))
    return null;
  const { status, violation: probeViolation } = await evidence.probe(REUSE_WORKLOAD);
  if (resumesPredecessor(violation) && resumesPredecessor(probeViolation))
    return { id: "reused-id-resumes" };
  const reusesId1 =
    status === "passed" ||
    (probeViolation !== null && probeViolation.at > REUSE_WORKLOAD_CALL_COUNT);
  if (!failedStartingThread0 || !reusesId1) return null;
  return { id: "thread-0-not-reusable", detail: "Your package does reuse the id 1 correctly." };
};

export const jumpsToUninitialisedJmpBuf: ThreadsCheck = ({ run }) =>
  run.halt.cause === "unfilled-jmp-buf" ? { id: "unfilled-jmp-buf" } : null;

/**
 * Recognises a package that starts a thread with the wrong function or argument even in the
 * simplest workloads. In a larger workload, the same symptom may mean that the package started the
 * wrong thread.
 */
export const startsWithWrongFunctionOrArgument: ThreadsCheck = async (evidence) => {
  if (evidence.violation.rule !== "wrong-start") return null;
  for (const workload of ["create yield:1", "create*2 yield:1 yield:2"]) {
    const { violation } = await evidence.probe(workload);
    if (violation?.rule === "wrong-start") return { id: "wrong-start" };
  }
  return null;
};
