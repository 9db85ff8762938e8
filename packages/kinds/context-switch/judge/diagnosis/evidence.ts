import type { Halt, KernelEvent, KernelFacts } from "#umix";
import { haltedAt } from "../comparing/fault.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import type { Failure } from "../comparing/comparison.ts";
import type { Mend } from "./mending.ts";
import type { MistakeId } from "./mistakes.ts";
import type { Probes } from "./probes.ts";

/** What a failing kernel was seen to do. */
export interface Observations {
  facts: KernelFacts;
  source: string;
  /** The smallest one, with kernel events, if it could be run again. */
  failure: Failure;
  probes: Probes;
}

export interface Evidence extends Observations {
  /** Those of the failing program, up to and including the one that failed. */
  switches: Switch[];
  /** Undefined if the kernel failed outside a switch. */
  failingSwitch: Switch | undefined;
  /** What the kernel did in that switch. */
  steps: KernelEvent[];
  /** Null unless the halt is itself the first difference. */
  halt: Halt | null;
}

export interface Recognition {
  id: MistakeId;
  evidence: string;
  line: number | null;
  /** For a mistake whose effects can be taken out of a run. */
  mend?: Mend;
  /** For a mistake that only some switches meet: whether this is one. */
  affects?: (made: Switch) => boolean;
  /** A further mistake that the same evidence shows. */
  also?: Recognition | undefined;
}

/** Gives null unless it is sure. */
export type Recogniser = (evidence: Evidence) => Recognition | null | Promise<Recognition | null>;

export function evidenceOf(observations: Observations): Evidence {
  const { test, actual, fault } = observations.failure;
  const switches = switchesOf(test.expected.trace, fault.at + 1);
  return {
    ...observations,
    switches,
    failingSwitch: switches.find(({ at }) => at === fault.at),
    steps: actual.kernelEvents.filter(({ at }) => at === fault.at),
    halt: haltedAt(fault) ? actual.halt : null,
  };
}

export function ofKind(events: readonly KernelEvent[], kind: KernelEvent["kind"]): KernelEvent[] {
  return events.filter((event) => event.kind === kind);
}

export function lineOf(place: Pick<Halt, "position"> | null | undefined): number | null {
  return place?.position?.line ?? null;
}

/** "process 2 yielded to process 1" */
export function describeSwitch({ by, from, to }: Switch): string {
  if (by === "exit") return `process ${from} exited and process ${to} was to run`;
  return `process ${from} yielded to ${from === to ? "itself" : `process ${to}`}`;
}
