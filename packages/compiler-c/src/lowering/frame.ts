import { alignmentIn, instructionsOf, type Instruction, type IrFunction } from "../ir/read.ts";
import { typeIn, type Operand } from "../ir/syntax.ts";
import type { Layout, Types } from "../ir/types.ts";
import { alignUp, gapAfter, type CObject } from "../module.ts";

const FRAME_ALIGNMENT = 16;
/** Room for the arguments of any call that lowering adds. */
const LEAST_ARGUMENT_BYTES = 16;

/** Where arguments lie: in order, aligned, and in four bytes at least, as va_arg expects. */
export function placeArguments(
  operands: readonly Operand[],
  types: Types,
): { placed: [Operand, number][]; bytes: number } {
  let bytes = 0;
  const placed = operands.map((operand): [Operand, number] => {
    const layout = types.layout(operand.type);
    const offset = alignUp(bytes, layout.alignment);
    bytes = alignUp(offset + layout.bytes, 4);
    return [operand, offset];
  });
  return { placed, bytes };
}

/** An `alloca` with a count is made at run time. */
export function isFixedLocal({ opcode, operands }: Instruction): boolean {
  return opcode === "alloca" && (operands[1]?.startsWith("align ") ?? true);
}

/** A function's frame: the arguments of its calls, its locals, then slots that C cannot reach. */
export class Frame {
  readonly locals: CObject[] = [];
  /** By the name of the local's address. */
  readonly byName = new Map<string, CObject>();
  /** Whether it has arrays of variable length, so that its end is known only at run time. */
  readonly canGrow: boolean;
  #end = 0;

  constructor(definition: IrFunction, types: Types) {
    const add = (name: string, { bytes, alignment }: Layout): void => {
      const address = this.addSlot({ bytes: bytes + gapAfter(bytes), alignment });
      const variable = definition.variables.get(name) ?? null;
      const local = { address, bytes, isConstant: false, variable };
      this.locals.push(local);
      this.byName.set(name, local);
    };
    const instructions = instructionsOf(definition);
    this.canGrow = instructions.some((one) => one.opcode === "alloca" && !isFixedLocal(one));
    const argumentBytes = instructions.reduce(
      (most, { call }) => Math.max(most, placeArguments(call?.operands ?? [], types).bytes),
      LEAST_ARGUMENT_BYTES,
    );
    add("arguments", { bytes: argumentBytes, alignment: FRAME_ALIGNMENT });
    for (const { value, byValue } of definition.operands) {
      if (byValue !== null) add(value, types.layout(byValue));
    }
    for (const { result, operands } of instructions.filter(isFixedLocal)) {
      const { bytes } = types.layout(typeIn(operands[0] ?? ""));
      add(result ?? "", { bytes, alignment: alignmentIn(operands) });
    }
  }

  get bytes(): number {
    return alignUp(this.#end, FRAME_ALIGNMENT);
  }

  addSlot({ bytes, alignment }: Layout): number {
    const offset = alignUp(this.#end, alignment);
    this.#end = offset + bytes;
    return offset;
  }
}
