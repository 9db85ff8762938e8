/**
 * Mistakes in the order of saving, restoring and returning. A probe is a short extra test that
 * tells possible mistakes apart (see probes.ts). The later edition is the version of the C
 * assignment in which the kernel stores each process's CONTEXT itself.
 */
import { switchesOf } from "../comparing/switches.ts";
import { describeSwitch, lineOf, eventsOfType, type Recogniser } from "./evidence.ts";
import { countContextCopies } from "./kept-contexts.ts";
import { diagnosePidInLocal } from "./own-pid.ts";
import { warningExplaining } from "./typo-warnings.ts";

/**
 * A failure after more switches than this is not blamed on the flag, which is the variable with
 * which a kernel tells SaveContext's two returns apart. A wrong flag would have failed by a
 * process's second switch.
 */
const MAX_SWITCHES_TO_BLAME_FLAG = 4;

export const savesWrongProcess: Recogniser = async ({
  halt,
  failingSwitchEvents,
  failingSwitch,
  probes,
}) => {
  const save = eventsOfType(failingSwitchEvents, "save").at(-1);
  if (halt?.cause !== "saved-another-pid" || !save || !failingSwitch) return null;
  if (eventsOfType(failingSwitchEvents, "second-return").length > 0) return null;
  // With two processes, the pid being switched to may equal the caller's pid plus 1, so saving the
  // target looks like an off-by-one error. The probe has more processes, and tells the two apart.
  const events = (await probes.basic()).actual?.kernelEvents ?? [];
  const lastOf = (kind: string): unknown => eventsOfType(events, kind).at(-1)?.value;
  const isTarget = save.value === failingSwitch.to && lastOf("save") === lastOf("enter");
  return {
    id: isTarget ? "saves-the-target" : "saves-the-wrong-process",
    evidence: `When ${describeSwitch(failingSwitch)}, your kernel tried to save process ${save.value}.`,
    line: lineOf(halt),
  };
};

export const restoresWrongProcess: Recogniser = ({ failingSwitchEvents, failingSwitch, facts }) => {
  const [restore] = eventsOfType(failingSwitchEvents, "restore");
  if (!restore || !failingSwitch || restore.value === failingSwitch.to) return null;
  // In the later edition of the C assignment, the kernel stores the CONTEXTs itself. It may have
  // read the correct entry of its table, and found another process's CONTEXT there.
  const { from, to } = failingSwitch;
  const areBothStoredOnce =
    countContextCopies(restore, from) === 1 && countContextCopies(restore, to) === 1;
  const isUnclear = facts.edition === "later" && !(restore.value === from && areBothStoredOnce);
  return {
    id: isUnclear ? "mixes-up-contexts" : "restores-the-wrong-process",
    evidence: `When ${describeSwitch(failingSwitch)}, your kernel restored process ${restore.value}.`,
    line: lineOf(restore),
  };
};

export const restoresAfterSecondReturn: Recogniser = ({ failingSwitchEvents, failingSwitch }) => {
  const secondReturnIndex = failingSwitchEvents.findIndex(({ kind }) => kind === "second-return");
  const [repeatedRestore] =
    secondReturnIndex === -1
      ? []
      : eventsOfType(failingSwitchEvents.slice(secondReturnIndex), "restore");
  if (!repeatedRestore || !failingSwitch) return null;
  return {
    id: "cannot-tell-returns-apart",
    evidence:
      `Process ${failingSwitch.to} was restored, and SaveContext returned in it a second time. ` +
      "It then called RestoreContext again, as it had after the first return.",
    line: lineOf(repeatedRestore),
  };
};

export const restoresInvalidContext: Recogniser = ({
  halt,
  failure,
  failingSwitch,
  switches,
  facts,
}) => {
  const stale = halt?.cause === "restored-stale-context";
  if (!failingSwitch?.suspension || !(stale || halt?.cause === "restored-unsaved-context")) {
    return null;
  }
  const { to, suspension } = failingSwitch;
  const eventsAtSuspension = failure.actual.kernelEvents.filter(({ at }) => at === suspension.at);
  if (eventsOfType(eventsAtSuspension, "enter").length === 0) return null;
  const save = eventsOfType(eventsAtSuspension, "save").findLast(({ pid }) => pid === to);
  if (save === undefined) {
    return {
      id: "never-saves",
      evidence: `Your kernel switched away from process ${to} without calling SaveContext, so it could not resume that process later.`,
      line: lineOf(eventsOfType(eventsAtSuspension, "restore")[0]),
    };
  }
  if (facts.edition === "later" && !stale) {
    return {
      id: "saved-context-not-kept",
      evidence: `Process ${to} was saved, but the CONTEXT given to RestoreContext is not the one that was saved.`,
      line: lineOf(save),
    };
  }
  // In the later edition the save may have been correct, and the kernel may have restored an older
  // copy of the CONTEXT.
  const hasOlderCopy =
    facts.edition === "later" && switches.filter(({ from }) => from === to).length > 1;
  if (!stale || hasOlderCopy) return null;
  return {
    id: "saved-in-a-returned-frame",
    evidence: `Process ${to} was saved, but the function that called SaveContext returned before the switch.`,
    line: lineOf(save),
  };
};

export const doesNotSwitch: Recogniser = async (observed) => {
  const { failingSwitchEvents, failingSwitch, switches, probes, facts, source } = observed;
  const [returned] = eventsOfType(failingSwitchEvents, "return");
  if (!returned || !failingSwitch || eventsOfType(failingSwitchEvents, "restore").length > 0)
    return null;
  const { test, actual, fault } = await probes.repeatedYields();
  if (actual === null || failingSwitch.from === failingSwitch.to) return null;
  const restores = eventsOfType(actual.kernelEvents, "restore");
  const line = lineOf(returned);
  const noRestoreSentence = `When ${describeSwitch(failingSwitch)}, MySwitchContext returned without calling RestoreContext.`;
  const secondMistake = diagnosePidInLocal(actual, source);
  if (restores.length === 0 && switches.length === 1) {
    return { id: "never-restores", evidence: noRestoreSentence, line };
  }
  const tookFirstReturnForSecond = eventsOfType(failingSwitchEvents, "save").length > 0;
  if (tookFirstReturnForSecond && warningExplaining("flag-not-initialised", facts)) {
    return { id: "flag-not-initialised", evidence: noRestoreSentence, line, secondMistake };
  }
  const targets = restores.map(({ value }) => value);
  // If the probe restored process 2 in any restore other than its first, the kernel can switch more
  // than once, so its flag is not at fault.
  if (failingSwitch.to === 1 && !targets.includes(1) && targets.lastIndexOf(2) > 0) {
    return {
      id: "refuses-a-valid-pid",
      evidence: `Switches to pids 2 and 3 work. ${noRestoreSentence}`,
      line,
    };
  }

  if (!tookFirstReturnForSecond || switches.length === 1) return null;
  if (switches.length > MAX_SWITCHES_TO_BLAME_FLAG) return null;
  const restorers = restores.map(({ pid }) => pid);
  if (new Set(restorers).size === restorers.length) {
    return {
      id: "flag-never-reset",
      evidence: `The first switch worked. ${noRestoreSentence}`,
      line,
      secondMistake,
    };
  }
  // The probe's second switch is also made by a newly started process, but to another pid. If that
  // switch fails too, the kernel fails whenever a newly started process makes the switch.
  const [, second] = switchesOf(test.expected.trace);
  if (!failingSwitch.isFirstSuspension || fault?.at !== second?.at) return null;
  const evidence = `Process ${failingSwitch.from} had just been started. ${noRestoreSentence}`;
  return { id: "flag-left-set", evidence, line };
};

/**
 * The fallback for a kernel that returned without a restore, when no earlier check found out why.
 */
export const skipsASwitch: Recogniser = ({ failingSwitchEvents, failingSwitch }) => {
  const [returned] = eventsOfType(failingSwitchEvents, "return");
  if (!returned || !failingSwitch || eventsOfType(failingSwitchEvents, "restore").length > 0)
    return null;
  if (failingSwitch.from === failingSwitch.to) return null;
  return {
    id: "skips-a-switch",
    evidence: `When ${describeSwitch(failingSwitch)}, MySwitchContext returned without calling RestoreContext.`,
    line: lineOf(returned),
  };
};
