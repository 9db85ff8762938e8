/**
 * Converts a module's sites, which are the numbered places at which compiled code returns to the
 * runtime, into a form that is fast to read. This is done once for all runs. The module was copied
 * into the isolate, so V8 gives its sites many different hidden classes and compares its strings
 * letter by letter. That is too slow for the main loop of the Processor, the engine that runs
 * compiled C.
 */
import type { FileRole } from "#umix";
import type { CModule, Callee, Site } from "../module.ts";
import { libraryRoutineNamed } from "./library/index.ts";
import type { LibraryRoutine } from "./library/routine.ts";

/**
 * A function that the runtime provides: a C library function, or a Umix function such as a system
 * call.
 */
export interface RuntimeFunction {
  name: string;
  /** This is undefined unless the function is in the C library. */
  routine: LibraryRoutine | undefined;
  /** Whether the second argument is a printf format, with the values to print after it. */
  hasPrintfFormat: boolean;
  /** Whether the call registers the shared memory region, as Regshm does. */
  sharesMemory: boolean;
}

/** What the processor must do when compiled code returns to it at a site. */
export interface LinkedSite {
  kind: "call" | "return" | "loop" | "shared" | "fault";
  /**
   * The function to call. It is null for a call through a pointer, and for a site that is not a
   * call.
   */
  callee: number | RuntimeFunction | null;
  argumentBytes: number;
  hasValue: boolean;
  isWrite: boolean;
}

/** Returns V8's unique copy of a string, which it can compare by address. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

export class Linkage {
  /** The sites, under the same indexes as in the module. */
  readonly sites: LinkedSite[];
  readonly #role: FileRole;
  readonly #functions = new Map<string, RuntimeFunction>();

  constructor(module: CModule, role: FileRole) {
    this.#role = role;
    this.sites = module.sites.map((site) => this.#link(site));
  }

  resolve(callee: Callee): number | RuntimeFunction {
    if (typeof callee === "number") return callee;
    const known = this.#functions.get(callee);
    if (known !== undefined) return known;
    // In a program, the C library's exit is the same as Umix's Exit.
    const name = callee === "exit" && this.#role.side === "program" ? "Exit" : interned(callee);
    const { formats = false, sharesMemory = false } = this.#role.traitsOf(name);
    const resolved: RuntimeFunction = {
      name,
      routine: libraryRoutineNamed(name),
      hasPrintfFormat: formats,
      sharesMemory,
    };
    this.#functions.set(callee, resolved);
    return resolved;
  }

  #link(site: Site): LinkedSite {
    const kinds = ["call", "return", "loop", "shared"] as const;
    const isCall = site.kind === "call";
    return {
      kind: kinds.find((kind) => kind === site.kind) ?? "fault",
      callee: isCall && site.callee !== null ? this.resolve(site.callee) : null,
      argumentBytes: isCall ? site.argumentBytes : 0,
      hasValue: site.kind === "return" && site.hasValue,
      isWrite: site.kind === "shared" && site.isWrite,
    };
  }
}
