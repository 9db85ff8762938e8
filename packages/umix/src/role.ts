import type { Call, CallTraits, EntryPoint, Kind, Side } from "./kind.ts";
import type { Calls } from "./machine.ts";

const MAIN: EntryPoint = { name: "Main", ts: "(): void" };
const HALTS: CallTraits = { neverReturns: true, isAllowedInDeadCode: true };

/**
 * Describes the functions in C's standard library that affect the flow of control, for the
 * compilers' analyses.
 */
const LIBRARY_TRAITS: Record<string, CallTraits> = {
  exit: HALTS,
  abort: HALTS,
  __assertion_failed: HALTS,
  setjmp: { returnsTwice: true, switches: true },
  longjmp: { neverReturns: true, switches: true },
};

/**
 * The role in which a file is compiled: as the solution to an assignment, or as a program that
 * tests a solution.
 */
export class FileRole {
  /** The kind of assignment that the file belongs to. */
  readonly kind: Kind;
  readonly isSolution: boolean;
  /** Whether the compilers add the hooks that the recorder needs. */
  readonly isRecorded: boolean;
  /** Whether the file runs as the kernel or as a user program. A solution can be either. */
  readonly side: Side;
  /** The word that messages use for the file, such as "kernel" or "program". */
  readonly noun: string;
  readonly entryPoints: EntryPoint[];
  readonly #traits: Map<string, CallTraits>;

  constructor(kind: Kind, part: "solution" | "program", { isRecorded = false } = {}) {
    this.isRecorded = isRecorded;
    this.kind = kind;
    this.isSolution = part === "solution";
    this.side = this.isSolution ? kind.side : "program";
    this.noun = this.isSolution ? kind.noun : "program";
    this.entryPoints = this.isSolution ? kind.entryPoints : [MAIN];
    this.#traits = new Map(Object.entries(LIBRARY_TRAITS));
    for (const call of kind[this.side].calls) this.#traits.set(call.name, call);
  }

  traitsOf(name: string | undefined): CallTraits {
    if (name === undefined) return {};
    return this.#traits.get(name) ?? {};
  }

  /**
   * Throws unless `calls` implements every call that the kind declares. The calls that print or
   * share memory are exempt, because the language runtimes implement them.
   */
  requireImplemented(calls: Calls): void {
    for (const { name, prints, sharesMemory } of this.kind[this.side].calls) {
      if (prints || sharesMemory || name in calls) continue;
      throw new Error(
        `The assignment kind ${this.kind.name} declares the call ${name}, but its simulation does not implement it`,
      );
    }
  }

  /** Whether the file can make any call during which another process may run. */
  get canSwitch(): boolean {
    return this.side === "program" || this.kind.kernel.calls.some(({ switches }) => switches);
  }

  /**
   * The calls that this file may not make: the system calls for a kernel, and the kernel's calls
   * for a program.
   */
  get forbiddenCalls(): Call[] {
    const { calls } = this.kind[this.side === "kernel" ? "program" : "kernel"];
    return calls.filter(({ name }) => !this.#traits.has(name));
  }
}

export function describeSystemCallInKernel(name: string): string {
  return `${name}() is a system call, and the kernel cannot make one`;
}
