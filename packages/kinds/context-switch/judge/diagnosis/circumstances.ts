/**
 * Recognises kernels that fail in only one circumstance, such as a high pid or a yield to oneself.
 * Each mistake is confirmed by a probe, which is a short extra test that avoids the circumstance
 * and passes.
 */
import { MAXPROCS, formatWithCommas } from "#umix";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import { failed, passed, type Comparison } from "../comparing/comparison.ts";
import {
  describeSwitch,
  lineOf,
  eventsOfType,
  type SwitchEvidence,
  type Recogniser,
} from "./evidence.ts";
import { SWITCHES_OF_PID_PROBE, type Probes } from "./probes.ts";
import { arrayLengths } from "./shown-values.ts";

/**
 * A table is suspected of being too short only if the first failing pid is at least this. A kernel
 * that already fails at pid 2 or 3 has more likely hard-coded its pids.
 */
const MIN_PID_TO_SUSPECT_TABLE_SIZE = 4;

const lastExecutedLine = ({ halt, failingSwitchEvents }: SwitchEvidence): number | null =>
  lineOf(halt ?? failingSwitchEvents.at(-1));

/**
 * Recognises a kernel that fails only after many switches (the id "wears-out"), as when a counter
 * overflows. A failure that depends only on which pids switch can be shown in MAXPROCS switches. So
 * if the failing program is still longer than that after shrinking, the number of switches must be
 * the cause.
 */
export const failsAfterManySwitches: Recogniser = (evidence) => {
  const { switches, failingSwitch } = evidence;
  if (switches.length <= MAXPROCS) return null;
  const successful = switches.filter((contextSwitch) => contextSwitch !== failingSwitch);
  const started = successful.filter(({ suspension }) => suspension === null).length;
  const suspendedAt = failingSwitch?.suspension?.at ?? Infinity;
  const waited = successful.filter(({ at }) => at > suspendedAt).length;
  const sentences = [
    `The first ${formatWithCommas(successful.length)} switches went well.`,
    started >= MAXPROCS && `${formatWithCommas(started)} of them started a new process.`,
    failingSwitch && `Your kernel failed when ${describeSwitch(failingSwitch)}.`,
    waited > MAXPROCS &&
      `Process ${failingSwitch?.to} had waited for ${formatWithCommas(waited)} switches.`,
  ];
  return {
    id: "wears-out",
    evidence: sentences.filter(Boolean).join(" "),
    line: lastExecutedLine(evidence),
  };
};

/**
 * A `byPid` probe yields between pid 1 and one other pid, and then its processes exit. Returns
 * whether it failed during the yields.
 */
function failsPidProbe(comparison: Comparison): boolean {
  const last = switchesOf(comparison.test.expected.trace)[SWITCHES_OF_PID_PROBE - 1];
  return failed(comparison) && last !== undefined && comparison.fault.at <= last.at;
}

/**
 * Returns the pid p such that every pid below p works and every pid from p up fails, or null if
 * there is none.
 */
async function firstFailingPid(probes: Probes): Promise<number | null> {
  const byPid = await probes.byPid();
  const first = byPid.find(({ comparison }) => failsPidProbe(comparison))?.pid;
  if (first === undefined || first < MIN_PID_TO_SUSPECT_TABLE_SIZE) return null;
  const hasCleanThreshold = byPid.every(({ pid, comparison }) =>
    pid < first ? passed(comparison) : failsPidProbe(comparison),
  );
  return hasCleanThreshold ? first : null;
}

/**
 * Returns whether the kernel seems to have a table whose last entry is for `pid` - 1. The table may
 * be indexed by pid, or by pid - 1.
 */
function hasTableEndingBefore(pid: number, { failure, halt }: SwitchEvidence): boolean {
  if (halt?.cause === "bad-memory-access") return true;
  const statics = failure.actual.kernelEvents[0]?.statics ?? [];
  return statics
    .flatMap(({ value }) => arrayLengths(value))
    .some((length) =>
      length === null ? halt?.cause === "uncaught-exception" : length === pid || length === pid - 1,
    );
}

/**
 * Returns whether the test failed on unexpected output, and the kernel then went on to restore a
 * process. This reads all the kernel's events, because `SwitchEvidence.steps` ends at that output.
 */
function switchesAfterPrinting({ failure: { actual, fault } }: SwitchEvidence): boolean {
  if (fault.kind !== "output") return false;
  const outcome = actual.kernelEvents.find(
    ({ at, kind }) => at >= fault.at && (kind === "restore" || kind === "return"),
  );
  return outcome?.kind === "restore";
}

export const failsForHighPids: Recogniser = async (evidence) => {
  const { failingSwitch, failingSwitchEvents, halt, probes, failure } = evidence;
  const highestPid = failingSwitch ? Math.max(failingSwitch.from, failingSwitch.to) : MAXPROCS;
  if (highestPid < MIN_PID_TO_SUSPECT_TABLE_SIZE || switchesAfterPrinting(evidence)) return null;
  const first = await firstFailingPid(probes);
  if (first === null || highestPid < first) return null;
  const pids = first === MAXPROCS ? `pid ${first}` : `pids from ${first} up`;
  const finding = {
    evidence: `Short programs work with pids 1 to ${first - 1}, but not with ${pids}.`,
    line: lastExecutedLine(evidence),
    affects: ({ from, to }: Switch) => Math.max(from, to) >= first,
  };

  const attemptedSwitch =
    eventsOfType(failingSwitchEvents, "save").length +
      eventsOfType(failingSwitchEvents, "restore").length >
    0;
  const panickedOrPrinted = halt?.cause === "panic" || failure.fault.kind === "output";
  if (
    !attemptedSwitch &&
    (panickedOrPrinted || eventsOfType(failingSwitchEvents, "return").length > 0)
  ) {
    return { id: "refuses-a-valid-pid", ...finding };
  }
  if (hasTableEndingBefore(first, evidence)) {
    return { id: first === MAXPROCS ? "table-one-short" : "table-too-small", ...finding };
  }
  return first === MAXPROCS ? { id: "wrong-for-the-highest-pid", ...finding } : null;
};

export const failsForOnePid: Recogniser = async (evidence) => {
  const { failingSwitch, failingSwitchEvents, probes } = evidence;
  const failing = (await probes.byPid()).filter(({ comparison }) => failsPidProbe(comparison));
  const pid = failing.length === 1 ? failing[0]?.pid : undefined;
  if (pid === undefined || (failingSwitch?.from !== pid && failingSwitch?.to !== pid)) return null;
  const refuses =
    eventsOfType(failingSwitchEvents, "restore").length === 0 &&
    eventsOfType(failingSwitchEvents, "return").length > 0;
  return {
    id: refuses ? "refuses-a-valid-pid" : "wrong-for-one-pid",
    evidence: `Switches between pid 1 and each other pid work, except for pid ${pid}.`,
    line: lastExecutedLine(evidence),
    affects: ({ from, to }: Switch) => from === pid || to === pid,
  };
};

export const failsOnSelfYield: Recogniser = async (evidence) => {
  const { probes, switches, failingSwitch, failure } = evidence;
  const affects = ({ from, to }: Switch): boolean => from === to;
  const lastSelfYield = switches.findLast(affects);
  if (lastSelfYield === undefined) return null;
  if (!passed(await probes.basic())) return null;
  if (!passed(await probes.withoutSelfYields(failure.test.expected.trace))) return null;
  const when = lastSelfYield === failingSwitch ? "when" : "after";
  return {
    id: "wrong-on-self-yield",
    evidence: `Your kernel failed ${when} ${describeSwitch(lastSelfYield)}. The same program works without that yield.`,
    line: lastExecutedLine(evidence),
    affects,
  };
};

export const failsAfterPidReuse: Recogniser = async (evidence) => {
  const { probes, failingSwitch } = evidence;
  if (!failingSwitch?.reusesPid || !failed(await probes.pidReuse())) return null;
  const withoutReuse = [
    await probes.basic(),
    ...(await probes.byPid()).map(({ comparison }) => comparison),
  ];
  if (!withoutReuse.every(passed)) return null;
  return {
    id: "wrong-after-pid-reuse",
    evidence:
      "Short programs that never reuse a pid work. After a pid was reused, your kernel failed when " +
      `${describeSwitch(failingSwitch)}.`,
    line: lastExecutedLine(evidence),
  };
};
