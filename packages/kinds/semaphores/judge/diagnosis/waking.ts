/**
 * These checks find mistakes in how MyWait stores a waiting process and MySignal finds it. Each
 * traces the waiter's pid through the reads and writes of a recorded run.
 */
import { nonLocalWritesOf } from "#grading";
import type { Entry, RawRecording } from "#protocol";
import { countOf } from "./calls.ts";
import type { RecognisedMistake, SemaphoresCheck, FailureEvidence } from "./mistakes.ts";

/**
 * The pids that the probes use. A probe is a short extra workload that confirms a mistake. No
 * counter or index gets this high in so short a run, so a stored 7 or 8 must be the pid.
 */
const WAITER = 7;
const OTHER_WAITER = 8;

/**
 * The positions of the Wait and the Signal among the calls of `singleWaiterWorkload`, which are
 * also their times in a recording. Call 1 creates the semaphore.
 */
const WAIT_CALL_NUMBER = 2;
const SIGNAL_CALL_NUMBER = 3;

/** Process `pid` waits on semaphore 0, and then process 1 signals it. */
const singleWaiterWorkload = (pid: number): string => `wait:0@${pid} signal:0@1`;

const entriesAt = (recording: RawRecording, time: number): Entry[] =>
  recording.entries.filter(({ at }) => at === time);

function storedByWait(recording: RawRecording): string {
  const changes = entriesAt(recording, WAIT_CALL_NUMBER).flatMap(nonLocalWritesOf);
  return changes.map(({ name, after }) => `${name}=${after}`).join();
}

/**
 * Recognises that MyWait stored the pid in one slot of an array, and MySignal read only other
 * slots.
 */
function readsAnotherSlot(recording: RawRecording): RecognisedMistake | null {
  const [write] = entriesAt(recording, WAIT_CALL_NUMBER).flatMap((entry) =>
    nonLocalWritesOf(entry)
      .filter(
        ({ after, table }) => after === String(WAITER) && recording.tables[table]?.form === "list",
      )
      .map((change) => ({ ...change, line: entry.line })),
  );
  if (write === undefined) return null;
  const reads = entriesAt(recording, SIGNAL_CALL_NUMBER).flatMap(({ reads: all, line }) =>
    all.filter(({ table }) => table === write.table).map((read) => ({ ...read, line })),
  );
  const [read] = reads;
  if (read === undefined || reads.some(({ value }) => value === String(WAITER))) return null;
  if (reads.some(({ key }) => key === write.key)) return null;
  return {
    id: "reads-another-slot",
    detail: `MyWait stored the pid in \`${write.name}\` at line ${write.line}, but MySignal read \`${read.name}\`.`,
    line: read.line,
  };
}

async function diagnoseMissingUnblock(evidence: FailureEvidence): Promise<RecognisedMistake> {
  const detail = "MySignal did not call Unblock.";
  const { run } = await evidence.probe("wait:0@2 wait:0@3 signal:0@1", { kernelEvents: 20 });
  const wakesOneOfTwo = run?.kernelEvents.some(({ kind }) => kind === "unblocks") === true;
  const contrast = wakesOneOfTwo ? " It does call Unblock when two processes wait." : "";
  return { id: "never-wakes", detail: detail + contrast, line: null };
}

/** Recognises a kernel that cannot wake even a single waiting process. */
export const failsWithOneWaiter: SemaphoresCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (countOf("wait", operations) !== 1 || countOf("signal", operations) !== 1) return null;
  const { run, violation: probeViolation } = await evidence.probe(singleWaiterWorkload(WAITER), {
    kernelEvents: 20,
  });
  if (probeViolation?.rule !== violation.rule) return null;
  const block = run?.kernelEvents.find(({ kind }) => kind === "blocks");
  if (block === undefined || run?.kernelEvents.some(({ kind }) => kind === "unblocks")) return null;

  const recording = await evidence.record(singleWaiterWorkload(WAITER));
  const other = await evidence.record(singleWaiterWorkload(OTHER_WAITER));
  if (recording === null || other === null || recording.endedBy === "full") return null;
  if (storedByWait(recording) === storedByWait(other)) {
    const detail =
      "Before MyWait calls Block, it stores nothing that shows which process called it.";
    return { id: "blocks-before-queueing", detail, line: block.position?.line };
  }
  return (
    readsAnotherSlot(recording) ??
    (violation.rule === "lost-wake-up" ? diagnoseMissingUnblock(evidence) : null)
  );
};

/**
 * Recognises that the last Signal read a stale pid: one stored by an earlier Wait of a process that
 * has since been woken.
 */
export const unblocksStalePid: SemaphoresCheck = async (evidence) => {
  const { violation, operations } = evidence;
  const pid = violation.state.wronglyUnblocked;
  if (pid === null) return null;
  const recording = await evidence.record(operations);
  if (recording === null || recording.endedBy === "full") return null;
  const { entries } = recording;
  const lastWake = entries.findLast(
    ({ event }) => event?.kind === "unblocks" && event.value === pid,
  );
  if (lastWake === undefined) return null;
  const reads = entriesAt(recording, violation.at).flatMap((entry) => entry.reads);
  for (const { name, table, key } of reads.filter(({ value }) => value === String(pid))) {
    const write = entries.findLast((entry) =>
      nonLocalWritesOf(entry).some((change) => change.table === table && change.key === key),
    );
    if (write?.pid !== pid || write.at >= lastWake.at) continue;
    const detail = `MySignal read that pid from \`${name}\`. Line ${write.line} stored it there during an earlier Wait, and the process has been woken since then.`;
    return { id: "stale-queue", detail };
  }
  return null;
};
