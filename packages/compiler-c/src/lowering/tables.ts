import type { Position, FileRole } from "#umix";
import type { IrModule } from "../ir/read.ts";
import { replaceNames, unquote } from "../ir/syntax.ts";
import type { Types } from "../ir/types.ts";
import {
  CODE_ADDRESS,
  MAX_COUNTERS,
  RESULT_ADDRESS,
  type CModule,
  type Callee,
  type Site,
  type SiteAction,
} from "../module.ts";
import { Statics } from "./statics.ts";

const MIN_SCRATCH_BYTES = 256;
/**
 * How many step counters loops and calls may allocate. A step counter is a word of memory in which
 * compiled code counts its steps (calls and loop iterations) without returning to the runtime.
 * Calls may take only half of the counters, because a loop loses much more speed without a counter
 * than a call does.
 */
const COUNTER_LIMITS = { loop: MAX_COUNTERS, call: MAX_COUNTERS / 2 };
const LABEL_ADDRESS = /(c"[^"]*")|blockaddress\((@"[^"]*"|@[^,]+), (%"[^"]*"|%[^)]+)\)/g;

/**
 * Returns a constant pointer in the IR. An address above 2^31 - 1 is capped, which is safe because
 * a file with that much static data reaches the memory limit before it runs.
 */
export function pointerTo(address: number): string {
  return `inttoptr (i32 ${Math.min(address, 2 ** 31 - 1)} to ptr)`;
}

export const RESULT_POINTER = pointerTo(RESULT_ADDRESS);

/**
 * The tables that all the functions of a module share. They number its sites (the places in the
 * code that the runtime must know) and its callees, and give its symbols their addresses.
 */
export class ModuleTables {
  readonly types: Types;
  readonly statics: Statics;
  readonly role: FileRole;
  readonly sites: Site[];
  /** The source lines on which a statement starts. */
  readonly statementLines = new Set<number>();
  /** Whether the run continues after an out-of-bounds array access, instead of halting. */
  readonly toleratesOutOfBoundsIndexes: boolean;
  /**
   * The size of the static scratch buffer, to which out-of-bounds accesses are redirected. It must
   * hold one element of any array whose index is checked.
   */
  scratchBytes: number;
  readonly callees: Callee[];
  /**
   * The callees that some call reaches through a shortcut, which is a generated function that makes
   * the call without leaving WebAssembly. The module must define a shortcut for each.
   */
  readonly calleesWithShortcuts = new Set<Callee>();
  readonly #calleeIndices = new Map<string, number>();
  readonly #labelNumbers = new Map<string, number>();

  readonly #library: CModule | undefined;
  #counters: number;

  /**
   * `library` is the compiled solution that a test's program is linked with, if there is one. Its
   * functions, sites and statics keep their numbers, and this module's are numbered after them.
   */
  constructor(module: IrModule, library: CModule | undefined) {
    const { role, types, functions } = module;
    this.role = role;
    this.types = types;
    this.statics = new Statics(module, library);
    this.sites = [...(library?.sites ?? [])];
    this.callees = [...(library?.callees ?? [])];
    this.toleratesOutOfBoundsIndexes =
      role.isSolution && role.kind.c.toleratesOutOfBoundsIndexes === true;
    this.scratchBytes = library?.scratch.bytes ?? MIN_SCRATCH_BYTES;
    this.#library = library;
    this.#counters = this.sites.filter((site) => "counter" in site && site.counter !== null).length;
    for (const [index, symbol] of [...functions.keys()].entries()) {
      this.#calleeIndices.set(
        symbol,
        this.callees.push((library?.functions.length ?? 0) + index) - 1,
      );
    }
  }

  /** Allocates a step counter, or returns null if none is left for this use. */
  newCounter(use: "loop" | "call"): number | null {
    return this.#counters < COUNTER_LIMITS[use] ? this.#counters++ : null;
  }

  addSite(action: SiteAction, position: Position | null): number {
    return this.sites.push({ ...action, position }) - 1;
  }

  /** Returns the callee that `value` names, or null if `value` is not the name of a function. */
  callee(value: string): Callee | null {
    if (!value.startsWith("@") || this.statics.bySymbol.has(value)) return null;
    return this.callees[this.#calleeIndex(value)] ?? null;
  }

  /**
   * Returns the value of the GNU C expression `&&label`, which is a unique number just below
   * CODE_ADDRESS.
   */
  labelNumber(functionSymbol: string, label: string): number {
    const key = `${functionSymbol} ${label}`;
    const number = this.#labelNumbers.get(key) ?? CODE_ADDRESS - 1 - this.#labelNumbers.size;
    this.#labelNumbers.set(key, number);
    return number;
  }

  /** Replaces each symbol in `text` with its constant address. */
  resolveSymbols(text: string): string {
    const withLabels = text.replace(
      LABEL_ADDRESS,
      (_, quoted: string | undefined, owner: string, label: string) =>
        quoted ?? pointerTo(this.labelNumber(owner, label)),
    );
    return replaceNames(withLabels, (name) => {
      if (!name.startsWith("@")) return name;
      const address = this.statics.bySymbol.get(name)?.address;
      return pointerTo(address ?? CODE_ADDRESS + this.#calleeIndex(name));
    });
  }

  #calleeIndex(symbol: string): number {
    const known = this.#calleeIndices.get(symbol);
    if (known !== undefined) return known;
    const name = unquote(symbol);
    const entryPoint = this.role.kind.entryPoints.find(
      (one) => one.name === name || one.formerName === name,
    );
    this.#calleeIndices.set(symbol, this.callees.length);
    return this.callees.push(this.#library?.entryPoints[entryPoint?.name ?? ""] ?? name) - 1;
  }
}
