/**
 * Lays out the statics. They all become parts of one IR variable at address 0, so each has a
 * constant address.
 *
 *     static int n = 7;    @statics = global <{ [4096 x i8] zeroinitializer, i32 7 }>
 *     n                    load i32, ptr inttoptr (i32 4096 to ptr)
 */
import type { IrGlobal, IrModule } from "../ir/read.ts";
import { STATICS_ADDRESS, alignUp, gapAfter, type CModule, type CObject } from "../module.ts";

const ZERO = /^(zeroinitializer|0|null|undef)$/;

/**
 * Assigns each static its address. Those that start as zeros come last, so they take no room in the
 * WebAssembly module.
 */
export class Statics {
  readonly objects: CObject[];
  readonly bySymbol = new Map<string, CObject>();
  /** The address at which the zero-initialised statics begin. */
  readonly zerosAddress: number;
  endAddress: number;
  readonly #initialised: [CObject, IrGlobal][];

  constructor({ globals, types }: IrModule, library: CModule | undefined) {
    this.objects = [...(library?.statics ?? [])];
    this.endAddress = library?.staticsEnd ?? STATICS_ADDRESS;
    const place = ([symbol, global]: [string, IrGlobal]): [CObject, IrGlobal] => {
      const { bytes } = types.layout(global.type);
      const address = alignUp(this.endAddress, global.alignment);
      const object = { address, bytes, isConstant: global.isConstant, variable: global.variable };
      this.endAddress = address + bytes + gapAfter(bytes);
      this.objects.push(object);
      this.bySymbol.set(symbol, object);
      return [object, global];
    };
    const isZero = ([, global]: [string, IrGlobal]): boolean => ZERO.test(global.initialiser);
    this.#initialised = [...globals].filter((entry) => !isZero(entry)).map(place);
    this.zerosAddress = this.endAddress;
    [...globals].filter(isZero).forEach(place);
  }

  /**
   * Allocates `CModule.scratch` after all the other statics. If the module tolerates out-of-bounds
   * array accesses, they are redirected to it.
   */
  addScratch(bytes: number): CObject {
    const scratch = {
      address: alignUp(this.endAddress, 16),
      bytes,
      isConstant: false,
      variable: null,
    };
    this.endAddress = scratch.address + bytes + gapAfter(bytes);
    this.objects.push(scratch);
    return scratch;
  }

  /**
   * Returns the IR that defines all the memory up to `zerosAddress`. It is the module's only
   * variable, and so lies at address 0.
   */
  definition(resolveSymbols: (text: string) => string): string {
    const members: [type: string, value: string][] = [];
    let end = 0;
    for (const [{ address, bytes }, { type, initialiser }] of this.#initialised) {
      members.push([`[${address - end} x i8]`, "zeroinitializer"]);
      members.push([type, resolveSymbols(initialiser)]);
      end = address + bytes;
    }
    const types = members.map(([type]) => type).join(", ");
    const values = members.map((member) => member.join(" ")).join(", ");
    return `@statics = global <{ ${types} }> <{ ${values} }>`;
  }
}
