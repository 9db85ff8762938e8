/** Kernels that are right but for one circumstance. Each is proved by a probe that lacks it. */
import { MAXPROCS } from "#umix";
import { switchesOf } from "../comparing/switches.ts";
import { failed, passed, type Trial } from "../comparing/trial.ts";
import { grouped } from "../text.ts";
import { describeSwitch, lineOf, ofKind, type Evidence, type Recogniser } from "./evidence.ts";
import { SWITCHES_OF_PID_PROBE } from "./probes.ts";

/** A kernel that handles only pids 1 and 2, or 1 to 3, is more likely guessing than cramped. */
const SMALLEST_CREDIBLE_TABLE = 4;

const lastLine = ({ halt, steps }: Evidence): number | null => lineOf(halt ?? steps.at(-1));

export const wearsOut: Recogniser = (evidence) => {
  if (!evidence.wearsOut) return null;
  const count = grouped(evidence.switches.length);
  return {
    id: "wears-out",
    evidence: `Two processes yielded to each other, and all went well until switch ${count}.`,
    line: lastLine(evidence),
  };
};

function failsAtOnce(trial: Trial): boolean {
  const last = switchesOf(trial.tried.expected.trace)[SWITCHES_OF_PID_PROBE - 1];
  return failed(trial) && last !== undefined && trial.fault.at <= last.at;
}

/** The pid from which on every one fails, while all below it work. */
function firstFailingPid({ probes }: Evidence): number | null {
  const first = probes?.byPid.find(({ trial }) => failsAtOnce(trial))?.pid;
  if (first === undefined || first < SMALLEST_CREDIBLE_TABLE) return null;
  const fits = probes?.byPid.every(({ pid, trial }) =>
    pid < first ? passed(trial) : failsAtOnce(trial),
  );
  return fits ? first : null;
}

export const highPids: Recogniser = (evidence) => {
  const { failingSwitch, steps, halt } = evidence;
  const first = firstFailingPid(evidence);
  if (first === null) return null;
  if (failingSwitch && Math.max(failingSwitch.from, failingSwitch.to) < first) return null;
  const pids = first === MAXPROCS ? `pid ${first}` : `pids from ${first} up`;
  const seen = {
    evidence: `Pids 1 to ${first - 1} work, but not ${pids}.`,
    line: lastLine(evidence),
  };

  const tried = ofKind(steps, "save").length + ofKind(steps, "restore").length > 0;
  const gaveUp = halt?.cause === "panic" || ofKind(steps, "return").length > 0;
  if (gaveUp && !tried) return { id: "refuses-a-valid-pid", ...seen };
  const hasTable = steps.some(({ statics }) => statics.some(({ value }) => value.includes("[")));
  if (!hasTable && halt?.cause !== "bad-memory-access") return null;
  return { id: first === MAXPROCS ? "table-one-short" : "table-too-small", ...seen };
};

export const selfYield: Recogniser = (evidence) => {
  const { probes, switches, failingSwitch } = evidence;
  const own = switches.findLast(({ from, to }) => from === to);
  if (!own || !probes || !passed(probes.ordinary) || !passed(probes.withoutSelfYields)) return null;
  const when = own === failingSwitch ? "when" : "after";
  return {
    id: "wrong-on-self-yield",
    evidence: `Switches between different processes work. It failed ${when} ${describeSwitch(own)}.`,
    line: lastLine(evidence),
  };
};

export const pidReuse: Recogniser = (evidence) => {
  const { probes, failingSwitch } = evidence;
  if (!probes || !failingSwitch?.reusesPid || !failed(probes.reuse)) return null;
  if (!passed(probes.ordinary) || !probes.byPid.every(({ trial }) => passed(trial))) return null;
  return {
    id: "wrong-after-pid-reuse",
    evidence:
      "Every pid works for its first process. After one was reused, it failed when " +
      `${describeSwitch(failingSwitch)}.`,
    line: lastLine(evidence),
  };
};
