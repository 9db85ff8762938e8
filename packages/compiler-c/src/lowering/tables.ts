import type { Position } from "#umix";
import type { IrModule } from "../ir/read.ts";
import { replaceNames, unquote } from "../ir/syntax.ts";
import type { Types } from "../ir/types.ts";
import {
  CODE_ADDRESS,
  RESULT_ADDRESS,
  type Callee,
  type Site,
  type SiteAction,
} from "../module.ts";
import { KERNEL_NAMES, isAmong } from "../routine-names.ts";
import { Statics } from "./statics.ts";

const LABEL_ADDRESS = /(c"[^"]*")|blockaddress\((@"[^"]*"|@[^,]+), (%"[^"]*"|%[^)]+)\)/g;

/** What is too large to have an address never runs: the memory limit comes first. */
function pointerTo(address: number): string {
  return `inttoptr (i32 ${Math.min(address, 2 ** 31 - 1)} to ptr)`;
}

export const RESULT_POINTER = pointerTo(RESULT_ADDRESS);

/** What all functions of a module share: numbers for its sites, and addresses for its symbols. */
export class ModuleTables {
  readonly types: Types;
  readonly statics: Statics;
  readonly sites: Site[] = [];
  readonly callees: Callee[];
  readonly #calleeIndices = new Map<string, number>();
  readonly #labelNumbers = new Map<string, number>();

  constructor(module: IrModule) {
    this.types = module.types;
    this.statics = new Statics(module);
    this.callees = [...module.functions.keys()].map((symbol, index) => {
      this.#calleeIndices.set(symbol, index);
      return index;
    });
  }

  addSite(action: SiteAction, position: Position | null): number {
    return this.sites.push({ ...action, position }) - 1;
  }

  /** Null when `value` is no function's name. */
  callee(value: string): Callee | null {
    if (!value.startsWith("@") || this.statics.bySymbol.has(value)) return null;
    return this.callees[this.#calleeIndex(value)] ?? null;
  }

  /** What `&&label` is worth. */
  labelNumber(functionSymbol: string, label: string): number {
    const key = `${functionSymbol} ${label}`;
    const number = this.#labelNumbers.get(key) ?? CODE_ADDRESS - 1 - this.#labelNumbers.size;
    this.#labelNumbers.set(key, number);
    return number;
  }

  /** Puts a constant address in the place of each symbol. */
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
    if (!isAmong(KERNEL_NAMES, name)) throw new Error(`${name} should not have linked`);
    this.#calleeIndices.set(symbol, this.callees.length);
    return this.callees.push(name) - 1;
  }
}
