/**
 * Writes the IR of one lowered function. A register is valid only until the next label or the next
 * return to the runtime. A value that is used after that is kept in a slot in the frame.
 */
import type { Position } from "#umix";
import { escapingNames } from "../analysis/variables.ts";
import { instructionsOf, type Instruction, type IrFunction } from "../ir/read.ts";
import { resultType } from "../ir/result-type.ts";
import { namesIn, replaceNames } from "../ir/syntax.ts";
import type { CObject, Extent, SiteAction } from "../module.ts";
import { FrameLayout } from "./frame.ts";
import type { ModuleTables } from "./tables.ts";

/**
 * A line of IR, or the place where a value is defined. `finish` writes a store there if the value
 * turns out to need a slot.
 */
type Piece = string | { name: string; register: string };

type Pointee = Omit<CObject, "address">;

export class FunctionWriter {
  readonly definition: IrFunction;
  readonly tables: ModuleTables;
  readonly frame: FrameLayout;
  /** The source position of the instruction that is being lowered. */
  position: Position | null;
  readonly #pieces: Piece[] = [];
  readonly #resumeCases: string[] = [];
  readonly #blockIndices: Map<string, number>;
  readonly #instructions = new Map<string, Instruction>();
  readonly #users = new Map<string, Instruction[]>();
  readonly #slots = new Map<string, { offset: number; type: string }>();
  /** Maps a pointer's IR name to the part of a local or a static that it points at. */
  readonly #subobjectsByPointer = new Map<string, Pointee>();
  #registers = new Map<string, string>();
  #nextRegister = 0;

  constructor(definition: IrFunction, tables: ModuleTables) {
    this.definition = definition;
    this.tables = tables;
    this.frame = new FrameLayout(definition, tables.types);
    this.position = definition.position;
    this.#blockIndices = new Map(definition.blocks.map(({ label }, index) => [label, index]));
    for (const instruction of instructionsOf(definition)) {
      if (instruction.result !== null) this.#instructions.set(instruction.result, instruction);
      for (const name of namesIn(instruction.operands.join())) {
        const users = this.#users.get(name) ?? [];
        users.push(instruction);
        this.#users.set(name, users);
      }
    }
  }

  usersOf(name: string | null): readonly Instruction[] {
    return this.#users.get(name ?? "") ?? [];
  }

  /**
   * Returns whether `pointer` is a local whose address never escapes, so that it cannot be in
   * shared memory.
   */
  isPrivate(pointer: string): boolean {
    return (
      this.frame.byName.has(pointer) &&
      this.usersOf(pointer).every((user) => !escapingNames(user).includes(pointer))
    );
  }

  /**
   * Returns the object that `pointer` is certain to point at, which is a local, a static, or a part
   * of one.
   */
  targetOf(pointer: string): Pointee | undefined {
    const { frame, tables } = this;
    return (
      frame.byName.get(pointer) ??
      tables.statics.bySymbol.get(pointer) ??
      this.#subobjectsByPointer.get(pointer)
    );
  }

  setTarget(pointer: string, target: Pointee): void {
    this.#subobjectsByPointer.set(pointer, target);
  }

  blockIndex(label: string): number {
    const index = this.#blockIndices.get(label);
    if (index === undefined) throw new Error(`No block ${label} in ${this.definition.name}`);
    return index;
  }

  write(line: string): void {
    this.#pieces.push(line);
  }

  /**
   * Writes an instruction that computes `expression`, and returns the register that holds the
   * result.
   */
  compute(expression: string): string {
    const register = `%r${this.#nextRegister++}`;
    this.write(`${register} = ${expression}`);
    return register;
  }

  offsetFrom(base: "%frame" | "%arguments", offset: number): string {
    return this.compute(`getelementptr i8, ptr ${base}, i32 ${Math.min(offset, 2 ** 31 - 1)}`);
  }

  /** Records that `register` now holds the value that clang's IR calls `name`. */
  define(name: string | null, register: string): void {
    if (name === null) return;
    this.#registers.set(name, register);
    this.#pieces.push({ name, register });
  }

  /**
   * Translates a piece of clang's IR, replacing its names with our registers and addresses. It
   * first writes any loads that those need.
   */
  use(text: string): string {
    return replaceNames(this.tables.resolveSymbols(text), (name) => {
      if (this.tables.types.named.has(name)) return name;
      const local = this.frame.byName.get(name);
      if (local) return this.offsetFrom("%frame", local.address);
      return this.#registers.get(name) ?? this.loadSlot(name, this.#typeOf(name));
    });
  }

  loadSlot(name: string, type: string): string {
    return this.compute(`load ${type}, ptr ${this.offsetFrom("%frame", this.#slot(name, type))}`);
  }

  storeSlot(name: string, type: string, value: string): void {
    this.write(`store ${type} ${value}, ptr ${this.offsetFrom("%frame", this.#slot(name, type))}`);
  }

  /** Returns where in the frame a value is kept, or undefined if it has no slot. */
  slotOf(name: string): Extent | undefined {
    const slot = this.#slots.get(name);
    return slot && { address: slot.offset, bytes: this.tables.types.layout(slot.type).bytes };
  }

  addSite(action: SiteAction): number {
    return this.tables.addSite(action, this.position);
  }

  startBlock(label: string): void {
    this.write(`${label}:`);
    this.#registers = new Map();
  }

  /**
   * Writes a return to the runtime, which may later resume at the next code written, any number of
   * times. `writeFastPath` may write code that skips the return to the runtime. `writeFastPath`
   * returns the operand of the `ret` instruction, which by default is the site (the number of this
   * place in the code).
   */
  suspend(action: SiteAction, writeFastPath: (site: number) => string = String): void {
    const site = this.addSite(action);
    this.write(`ret i32 ${writeFastPath(site)}`);
    this.#resumeCases.push(`i32 ${site}, label %after${site}`);
    this.startBlock(`after${site}`);
  }

  finish(exportName: string): string {
    const lines = this.#pieces.map((piece) => {
      if (typeof piece === "string") return piece;
      const slot = this.#slots.get(piece.name);
      if (slot === undefined) return "";
      const { register } = piece;
      const offset = Math.min(slot.offset, 2 ** 31 - 1);
      return `${register}.slot = getelementptr i8, ptr %frame, i32 ${offset}
store ${slot.type} ${register}, ptr ${register}.slot`;
    });
    const parameters = "ptr %frame, ptr %arguments, i32 %site";
    return `define i32 @f${exportName}(${parameters}) "wasm-export-name"="${exportName}" {
%frame.end = getelementptr i8, ptr %frame, i32 ${Math.min(this.frame.bytes, 2 ** 31 - 1)}
switch i32 %site, label %start [ ${this.#resumeCases.join(" ")} ]
start:
${lines.join("\n")}
}`;
  }

  #slot(name: string, type: string): number {
    const slot = this.#slots.get(name) ?? {
      offset: this.frame.addSlot(this.tables.types.layout(type)),
      type,
    };
    this.#slots.set(name, slot);
    return slot.offset;
  }

  #typeOf(name: string): string {
    const instruction = this.#instructions.get(name);
    if (instruction) return resultType(instruction, this.tables.types);
    const parameter = this.definition.operands.find(({ value }) => value === name);
    if (parameter === undefined) throw new Error(`No value ${name} in ${this.definition.name}`);
    return parameter.type;
  }
}
