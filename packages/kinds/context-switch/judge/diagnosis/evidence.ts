import type { Check } from "#grading";
import type { Halt, KernelEvent, KernelFacts } from "#umix";
import { isHaltDifference } from "../comparing/first-difference.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import type { FailedComparison } from "../comparing/comparison.ts";
import type { RunCorrection } from "./run-corrections.ts";
import type { MistakeId } from "./mistakes.ts";
import type { Probes } from "./probes.ts";

/** What a failing kernel was seen to do. */
export interface Observations {
  /** What the compiler's analysis found in the kernel. */
  facts: KernelFacts;
  source: string;
  /**
   * The failing test after shrinking, with its kernel events. If the shrunk test could not be run
   * again, this is the original failure.
   */
  failure: FailedComparison;
  /** Short extra tests that can be run to confirm a mistake. */
  probes: Probes;
}

export interface SwitchEvidence extends Observations {
  /** The switches of the failing program, up to and including the one that failed. */
  switches: Switch[];
  /** The switch that failed. It is undefined if the kernel failed outside a switch. */
  failingSwitch: Switch | undefined;
  /** The kernel's events during the switch that failed. */
  failingSwitchEvents: KernelEvent[];
  /**
   * How the run halted, if the halt is the first point at which the run differs from the expected
   * run. Otherwise it is null.
   */
  halt: Halt | null;
}

export interface SwitchFinding {
  id: MistakeId;
  /** The sentence that tells the student what was observed. */
  evidence: string;
  line: number | null;
  /** Removes this mistake's effects from a run, so that further mistakes can be found. */
  removeEffects?: RunCorrection;
  /**
   * Returns whether this mistake affects a given switch. It is set if only some switches are
   * affected.
   */
  affects?: (contextSwitch: Switch) => boolean;
  /** A further mistake that the same evidence shows. */
  secondMistake?: SwitchFinding | undefined;
}

/**
 * Checks for one mistake, or a few related ones. It returns null unless the evidence confirms one.
 */
export type Recogniser = Check<SwitchEvidence, SwitchFinding>;

export function evidenceOf(observations: Observations): SwitchEvidence {
  const { test, actual, fault } = observations.failure;
  const switches = switchesOf(test.expected.trace, fault.at + 1);
  return {
    ...observations,
    switches,
    failingSwitch: switches.find(({ at }) => at === fault.at),
    failingSwitchEvents: actual.kernelEvents.filter(({ at }) => at === fault.at),
    halt: isHaltDifference(fault) ? actual.halt : null,
  };
}

export function eventsOfType(
  events: readonly KernelEvent[],
  kind: KernelEvent["kind"],
): KernelEvent[] {
  return events.filter((event) => event.kind === kind);
}

export function lineOf(place: Pick<Halt, "position"> | null | undefined): number | null {
  return place?.position?.line ?? null;
}

/** Describes a switch as a clause, such as "process 2 yielded to process 1". */
export function describeSwitch({ by, from, to }: Switch): string {
  if (by === "exit") return `process ${from} exited and process ${to} should have run next`;
  return `process ${from} yielded to ${from === to ? "itself" : `process ${to}`}`;
}
