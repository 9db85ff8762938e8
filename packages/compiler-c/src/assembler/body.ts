/**
 * Collects the WebAssembly code of one function, and assigns the IR's registers to WebAssembly
 * locals.
 *
 * V8's baseline compiler does work for every local at every jump. To keep the locals few, a local
 * is reused after the last read of its register, in the order of the IR's lines. That is safe in
 * loops, because lowering stores in the frame every value that is needed after a backward jump.
 */
import type { Types } from "../ir/types.ts";
import { bytesOfFloat, integerOf } from "./constants.ts";
import {
  OPCODES,
  VALUE_TYPES,
  opcodeOf,
  signedLeb128,
  withLengthPrefix,
  unsignedLeb128,
  vector,
} from "./encoding.ts";
import type { ValueType } from "./encoding.ts";
import type { LoweredFunction } from "./read.ts";
import { isFloat, scalarOf, type Scalar } from "./scalars.ts";

const REGISTER = /%[\w.]+/g;

interface Local {
  index: number;
  type: ValueType;
}

export class FunctionBody {
  readonly types: Types;
  readonly #code: number[] = [];
  readonly #parameters: Map<string, number>;
  readonly #localTypes: ValueType[] = [];
  readonly #locals = new Map<string, Local>();
  readonly #free: Local[] = [];
  readonly #readsLeft = new Map<string, number>();
  /** The registers whose value is a parameter plus a constant. They need no local. */
  readonly #offsets = new Map<string, { parameter: string; offset: number }>();
  /** The register that was set last, and where its `local.set` lies in the code. */
  #lastSet = { register: "", start: 0, end: 0 };

  constructor({ parameters, blocks }: LoweredFunction, types: Types) {
    this.types = types;
    this.#parameters = new Map(parameters.map(({ value }, index) => [value, index]));
    for (const { lines } of blocks) {
      for (const { text } of lines) {
        for (const register of text.match(REGISTER) ?? [])
          this.#readsLeft.set(register, (this.#readsLeft.get(register) ?? 0) + 1);
      }
    }
  }

  /** Writes one of OPCODES, followed by its immediate operands. */
  writeOpcode(opcode: number, ...numbers: number[]): void {
    this.#code.push(opcode);
    for (const number of numbers) this.#append(unsignedLeb128(number));
  }

  /** Writes an instruction such as "i32.add". */
  writeNamed(name: string): void {
    this.#append(opcodeOf(name));
  }

  /** Writes a load or a store with a constant offset, and without any promise of alignment. */
  writeMemoryAccess(name: string, offset: number): void {
    this.writeNamed(name);
    this.writeOpcode(0, offset);
  }

  pushInteger(value: bigint | number, type: ValueType = "i32"): void {
    this.writeNamed(`${type}.const`);
    this.#append(signedLeb128(BigInt.asIntN(type === "i64" ? 64 : 32, BigInt(value))));
  }

  /**
   * Pushes a register or a constant. Call it only once for each mention of a register in the IR,
   * because the mentions are counted to find the last.
   */
  push(value: string, scalar: Scalar): void {
    if (value.startsWith("%")) {
      const offset = this.pushAddress(value);
      if (offset === 0) return;
      this.pushInteger(offset);
      this.writeNamed("i32.add");
    } else if (isFloat(scalar)) {
      this.writeNamed(`${scalar.wasmType}.const`);
      this.#append([...bytesOfFloat(value, scalar)]);
    } else
      this.pushInteger(BigInt.asUintN(scalar.bits, integerOf(value, this.types)), scalar.wasmType);
  }

  /**
   * Pushes the base of a pointer, and returns the constant offset that the caller must add to it.
   */
  pushAddress(pointer: string): number {
    const known = this.#offsets.get(pointer);
    const parameter = this.#parameters.get(known?.parameter ?? pointer);
    if (parameter !== undefined) this.writeOpcode(OPCODES.localGet, parameter);
    else if (pointer.startsWith("%")) this.#pushRegister(pointer);
    else this.push(pointer, scalarOf("ptr"));
    return known?.offset ?? 0;
  }

  /**
   * If `base` is a parameter, defines `register` as `base + offset` without writing any code, and
   * returns true.
   */
  defineAsOffset(register: string, base: string, offset: bigint): boolean {
    if (!this.#parameters.has(base) || offset < 0n || offset >= 2n ** 31n) return false;
    this.#offsets.set(register, { parameter: base, offset: Number(offset) });
    return true;
  }

  /**
   * Pops the top of the WebAssembly stack into `register`, or drops it if the register is never
   * read.
   */
  set(register: string | null, type: ValueType): void {
    if (register === null || !this.#readsLeft.has(register)) return this.writeOpcode(OPCODES.drop);
    const local = this.#locals.get(register) ?? this.#takeLocal(type);
    this.#locals.set(register, local);
    const start = this.#code.length;
    this.writeOpcode(OPCODES.localSet, local.index);
    this.#lastSet = { register, start, end: this.#code.length };
  }

  /** Adds a local for the caller's own use, and returns its index. */
  addLocal(type: ValueType): number {
    return this.#parameters.size + this.#localTypes.push(type) - 1;
  }

  finish(): number[] {
    const locals = vector(this.#localTypes.map((type) => [1, VALUE_TYPES[type]]));
    return withLengthPrefix(locals.concat(this.#code, OPCODES.end));
  }

  #pushRegister(register: string): void {
    const local = this.#locals.get(register);
    if (local === undefined) throw new Error(`Lowering reads ${register} where it has no value`);
    const readsLeft = (this.#readsLeft.get(register) as number) - 1;
    this.#readsLeft.set(register, readsLeft);
    const { register: latest, start, end } = this.#lastSet;
    // If the value was set by the previous instruction and is not read again, that `local.set` is
    // removed, which leaves the value on the stack.
    if (readsLeft === 0 && latest === register && end === this.#code.length)
      this.#code.length = start;
    else this.writeOpcode(OPCODES.localGet, local.index);
    if (readsLeft > 0) return;
    this.#locals.delete(register);
    this.#free.push(local);
  }

  #takeLocal(type: ValueType): Local {
    const at = this.#free.findLastIndex((local) => local.type === type);
    const [local] = at < 0 ? [] : this.#free.splice(at, 1);
    return local ?? { index: this.addLocal(type), type };
  }

  #append(bytes: readonly number[]): void {
    for (const byte of bytes) this.#code.push(byte);
  }
}
