/**
 * Prepares a module's sites for the processor, once for all runs. The module was copied into the
 * isolate, so its sites have many different shapes and its strings are compared letter by letter.
 * That is too slow for the processor's main loop.
 */
import type { FileRole } from "#umix";
import type { CModule, Callee, Site } from "../module.ts";
import { libraryRoutineNamed } from "./library/index.ts";
import type { LibraryRoutine } from "./library/routine.ts";

/** A function that the runtime provides: a routine of the C library, or a call of Umix. */
export interface Import {
  name: string;
  /** This is undefined unless the function is in the C library. */
  routine: LibraryRoutine | undefined;
  formats: boolean;
  sharesMemory: boolean;
}

/** What the processor must do when the code returns a site to it. */
export interface Action {
  kind: "call" | "return" | "loop" | "shared" | "fault";
  /** The function to call. It is null for a call through a pointer, and for other kinds. */
  callee: number | Import | null;
  argumentBytes: number;
  hasValue: boolean;
  isWrite: boolean;
}

/** Returns V8's unique copy of a string, which it can compare by address. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

export class Linkage {
  /** The action of each site. */
  readonly actions: Action[];
  readonly #role: FileRole;
  readonly #imports = new Map<string, Import>();

  constructor(module: CModule, role: FileRole) {
    this.#role = role;
    this.actions = module.sites.map((site) => this.#actionOf(site));
  }

  resolve(callee: Callee): number | Import {
    if (typeof callee === "number") return callee;
    const known = this.#imports.get(callee);
    if (known !== undefined) return known;
    // In a program, the C library's exit is the same as Umix's Exit.
    const name = callee === "exit" && this.#role.side === "program" ? "Exit" : interned(callee);
    const { formats = false, sharesMemory = false } = this.#role.traitsOf(name);
    const resolved = { name, routine: libraryRoutineNamed(name), formats, sharesMemory };
    this.#imports.set(callee, resolved);
    return resolved;
  }

  #actionOf(site: Site): Action {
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
