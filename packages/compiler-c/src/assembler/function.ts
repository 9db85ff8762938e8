/**
 * Assembles the control flow of one function. WebAssembly can jump only to the end of an enclosing
 * block or to the top of an enclosing loop, but our functions are resumed in the middle of their
 * loops. So each label becomes the end of a block. A backward jump sets `$next` and restarts one
 * outer loop, whose `br_table` then jumps forward to the target.
 *
 *     loop  block  block  block
 *       br_table $next    ; 0 is the function's top
 *     end   …             ; the code before the first label
 *     end   …             ; the code after the first label
 *     end   …  end
 */
import type { Types } from "../ir/types.ts";
import { FunctionBody } from "./body.ts";
import { integerOf } from "./constants.ts";
import { EMPTY_BLOCK_TYPE, OPCODES } from "./encoding.ts";
import { pushTyped, writeOperation } from "./operations.ts";
import { splitOperands, parseTypedValue, type LoweredLine, type LoweredFunction } from "./read.ts";
import { NeedsClang, scalarOf } from "./scalars.ts";

const SWITCH = /^(.*?), label (\S+) \[(.*)\]$/;
const CASE = /\bi\d+ (\S+), label (\S+)/g;

/** A switch becomes a jump table, unless the table would be too sparse, or too long for V8. */
const MAX_TABLE_ENTRIES_PER_CASE = 16;
const MAX_TABLE_ENTRIES = 30_000;
/**
 * A switch without a table tests its cases one by one. If it has more than this many, it is left to
 * clang, which uses a binary search.
 */
const MAX_LINEAR_CASES = 500;

/** Writes the branches and switches of one function, and the `br_table` at its top. */
class Jumps {
  /** The index of the block that is being written. */
  currentBlock = 0;
  readonly #body: FunctionBody;
  readonly #indexes: Map<string, number>;
  /**
   * The indexes of the blocks that the outer loop can jump to: the first block, and each target of
   * a backward jump.
   */
  readonly #dispatchTargets = [0];
  /** The index of the local `$next`, which selects the entry of the outer loop's `br_table`. */
  readonly #next: number;

  constructor(body: FunctionBody, { blocks }: LoweredFunction) {
    this.#body = body;
    this.#next = body.addLocal("i32");
    this.#indexes = new Map(blocks.map(({ label }, index) => [label, index]));
    for (const [index, { lines }] of blocks.entries()) {
      const target = this.#indexes.get(lines.at(-1)?.text.slice("label ".length) ?? "");
      if (target && target <= index && !this.#dispatchTargets.includes(target))
        this.#dispatchTargets.push(target);
    }
  }

  writeDispatch(): void {
    if (this.#dispatchTargets.length === 1) return;
    this.#body.writeOpcode(OPCODES.localGet, this.#next);
    this.#body.writeOpcode(
      OPCODES.brTable,
      this.#dispatchTargets.length - 1,
      ...this.#dispatchTargets,
    );
  }

  writeBranch({ text }: LoweredLine): void {
    const [first = "", yes, no] = splitOperands(text);
    if (yes === undefined || no === undefined) return this.#jump(parseTypedValue(first).value);
    pushTyped(this.#body, first);
    const ifTrue = parseTypedValue(yes).value;
    const ifFalse = parseTypedValue(no).value;
    const fallsIfTrue = this.#depthOf(ifTrue) === 0;
    if (fallsIfTrue) this.#body.writeNamed("i32.eqz");
    this.#body.writeOpcode(OPCODES.brIf, this.#depthOf(fallsIfTrue ? ifFalse : ifTrue));
    if (!fallsIfTrue) this.#jump(ifFalse);
  }

  writeSwitch({ text }: LoweredLine): void {
    const body = this.#body;
    const [, operand = "", otherwise = "", list = ""] = SWITCH.exec(text) ?? [];
    const { bits } = scalarOf(parseTypedValue(operand).type);
    const depths = new Map<bigint, number>();
    for (const [, value = "", label = ""] of list.matchAll(CASE))
      depths.set(BigInt.asUintN(bits, integerOf(value, body.types)), this.#depthOf(label));
    const values = [...depths.keys()].sort((one, other) => Number(one - other));
    const least = values[0] ?? 0n;
    const span = (values.at(-1) ?? -1n) - least + 1n;

    const { wasmType } = pushTyped(body, operand);
    if (
      wasmType === "i32" &&
      span <= Math.min(MAX_TABLE_ENTRIES_PER_CASE * depths.size, MAX_TABLE_ENTRIES)
    ) {
      const fallback = this.#depthOf(otherwise);
      const table = Array.from(
        { length: Number(span) },
        (_, index) => depths.get(least + BigInt(index)) ?? fallback,
      );
      body.pushInteger(least);
      body.writeNamed("i32.sub");
      return body.writeOpcode(OPCODES.brTable, table.length, ...table, fallback);
    }
    if (depths.size > MAX_LINEAR_CASES) throw new NeedsClang("A switch has too many cases");
    const operandLocal = body.addLocal(wasmType);
    body.writeOpcode(OPCODES.localSet, operandLocal);
    for (const [value, depth] of depths) {
      body.writeOpcode(OPCODES.localGet, operandLocal);
      body.pushInteger(value, wasmType);
      body.writeNamed(`${wasmType}.eq`);
      body.writeOpcode(OPCODES.brIf, depth);
    }
    this.#jump(otherwise);
  }

  #jump(label: string): void {
    const target = this.#indexOf(label);
    if (target > this.currentBlock + 1) this.#body.writeOpcode(OPCODES.br, this.#depthOf(label));
    if (target > this.currentBlock) return;
    if (!this.#dispatchTargets.includes(target))
      throw new NeedsClang("The assembler does not support a conditional jump backwards");
    this.#body.pushInteger(this.#dispatchTargets.indexOf(target));
    this.#body.writeOpcode(OPCODES.localSet, this.#next);
    this.#body.writeOpcode(OPCODES.br, this.#indexes.size - this.currentBlock - 1);
  }

  /**
   * Returns the operand of a `br` that jumps forward to the label. The operand is the number of
   * blocks between the current block and the label's block.
   */
  #depthOf(label: string): number {
    const depth = this.#indexOf(label) - this.currentBlock - 1;
    if (depth < 0)
      throw new NeedsClang("The assembler does not support a conditional jump backwards");
    return depth;
  }

  #indexOf(label: string): number {
    const index = this.#indexes.get(label);
    if (index === undefined) throw new Error(`Lowering jumps to ${label}, which it never wrote`);
    return index;
  }
}

/** Returns the function's entry in the module's code section. */
export function assembleFunction(
  definition: LoweredFunction,
  functions: Map<string, number>,
  types: Types,
): number[] {
  const body = new FunctionBody(definition, types);
  const jumps = new Jumps(body, definition);
  body.writeOpcode(OPCODES.loop, EMPTY_BLOCK_TYPE);
  definition.blocks.forEach(() => body.writeOpcode(OPCODES.block, EMPTY_BLOCK_TYPE));
  jumps.writeDispatch();
  for (const [index, { lines }] of definition.blocks.entries()) {
    body.writeOpcode(OPCODES.end);
    jumps.currentBlock = index;
    for (const line of lines) {
      if (line.opcode === "br") jumps.writeBranch(line);
      else if (line.opcode === "switch") jumps.writeSwitch(line);
      else if (line.opcode === "ret") writeReturn(body, line);
      else writeOperation(body, line, functions);
    }
  }
  body.writeOpcode(OPCODES.end);
  body.writeOpcode(OPCODES.unreachable);
  return body.finish();
}

function writeReturn(body: FunctionBody, { text }: LoweredLine): void {
  if (text !== "void") pushTyped(body, text);
  body.writeOpcode(OPCODES.return);
}
