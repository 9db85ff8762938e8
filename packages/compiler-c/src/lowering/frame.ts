import { alignmentIn, instructionsOf, type Instruction, type IrFunction } from "../ir/read.ts";
import { typeIn, type IrOperand } from "../ir/syntax.ts";
import type { TypeLayout, Types } from "../ir/types.ts";
import { alignUp, gapAfter, type CObject } from "../module.ts";

const FRAME_ALIGNMENT = 16;
/**
 * Every frame has at least this much room for arguments, which is enough for any call that lowering
 * itself adds.
 */
const MIN_ARGUMENT_BYTES = 16;

/**
 * Returns the offset of each argument, and their total size. They lie in order, each aligned and at
 * least four bytes long, as va_arg expects.
 */
export function placeArguments(
  operands: readonly IrOperand[],
  types: Types,
): { placed: [IrOperand, number][]; bytes: number } {
  let bytes = 0;
  const placed = operands.map((operand): [IrOperand, number] => {
    const layout = types.layout(operand.type);
    const offset = alignUp(bytes, layout.alignment);
    bytes = alignUp(offset + layout.bytes, 4);
    return [operand, offset];
  });
  return { placed, bytes };
}

/**
 * Returns whether the instruction allocates a local of fixed size. An `alloca` with a count is an
 * array of variable length.
 */
export function isFixedLocal({ opcode, operands }: Instruction): boolean {
  return opcode === "alloca" && (operands[1]?.startsWith("align ") ?? true);
}

/**
 * The layout of a function's frame. First come the arguments of the calls that it makes, then its
 * locals, and then the compiler's own slots, which C code cannot reach.
 */
export class FrameLayout {
  readonly locals: CObject[] = [];
  /** The locals, by the IR name of each one's address. */
  readonly byName = new Map<string, CObject>();
  /**
   * Whether the function has arrays of variable length, so that the end of its frame is known only
   * at run time.
   */
  readonly canGrow: boolean;
  #end = 0;

  constructor(definition: IrFunction, types: Types) {
    const add = (name: string, { bytes, alignment }: TypeLayout): void => {
      const address = this.addSlot({ bytes: bytes + gapAfter(bytes), alignment });
      const variable = definition.variables.get(name) ?? null;
      const local = { address, bytes, isConstant: false, variable };
      this.locals.push(local);
      this.byName.set(name, local);
    };
    const instructions = instructionsOf(definition);
    this.canGrow = instructions.some((one) => one.opcode === "alloca" && !isFixedLocal(one));
    const argumentBytes = instructions.reduce(
      (max, { call }) => Math.max(max, placeArguments(call?.operands ?? [], types).bytes),
      MIN_ARGUMENT_BYTES,
    );
    add("arguments", { bytes: argumentBytes, alignment: FRAME_ALIGNMENT });
    for (const { value, byValueType } of definition.operands) {
      if (byValueType !== null) add(value, types.layout(byValueType));
    }
    for (const { result, operands } of instructions.filter(isFixedLocal)) {
      const { bytes } = types.layout(typeIn(operands[0] ?? ""));
      add(result ?? "", { bytes, alignment: alignmentIn(operands) });
    }
  }

  get bytes(): number {
    return alignUp(this.#end, FRAME_ALIGNMENT);
  }

  addSlot({ bytes, alignment }: TypeLayout): number {
    const offset = alignUp(this.#end, alignment);
    this.#end = offset + bytes;
    return offset;
  }
}
