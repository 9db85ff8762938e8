/**
 * Finds constants in the IR, and variables whose address escapes (is used other than to load or
 * store). It tracks only variables that are loaded and stored whole, directly by name.
 */
import { instructionsOf, type Instruction, type IrFunction, type IrModule } from "../ir/read.ts";
import { namesIn, operandAt } from "../ir/syntax.ts";

/** Known values, by the IR name of a variable's address or of an instruction's result. */
export type KnownValues = Map<string, number>;

const COMPARISONS: Partial<Record<string, (left: number, right: number) => boolean>> = {
  eq: (left, right) => left === right,
  ne: (left, right) => left !== right,
  lt: (left, right) => left < right,
  le: (left, right) => left <= right,
  gt: (left, right) => left > right,
  ge: (left, right) => left >= right,
};

/**
 * Parses a constant from 0 to 127, a range in which no cast or sign extension changes the value.
 * Returns undefined for anything else.
 */
function smallNumber(text: string): number | undefined {
  const value = { false: 0, true: 1 }[text] ?? (/^\d+$/.test(text) ? Number(text) : Infinity);
  return value <= 127 ? value : undefined;
}

/** Returns the address operand of a load or a store, and undefined for other instructions. */
export function addressOf({ opcode, operands }: Instruction): string | undefined {
  return opcode === "load" || opcode === "store" ? operandAt(operands, 1).value : undefined;
}

/** Returns the names that an instruction uses other than as the address of a load or a store. */
export function escapingNames(instruction: Instruction): string[] {
  const names = namesIn(instruction.operands.join());
  return names.at(-1) === addressOf(instruction) ? names.slice(0, -1) : names;
}

const storeTargets = (instruction: Instruction): string[] =>
  instruction.opcode === "store" ? [addressOf(instruction) ?? ""] : [];

/** Returns the values of statics such as `int debug = 0;` that no code can change. */
export function unchangedStatics({ globals, functions }: IrModule): KnownValues {
  const changed = new Set([
    ...[...globals.values()].flatMap(({ initialiser }) => namesIn(initialiser)),
    ...[...functions.values()]
      .flatMap(instructionsOf)
      .flatMap((one) => [...escapingNames(one), ...storeTargets(one)]),
  ]);
  const values: KnownValues = new Map();
  for (const [symbol, { initialiser }] of globals) {
    const value = smallNumber(initialiser);
    if (value !== undefined && !changed.has(symbol)) values.set(symbol, value);
  }
  return values;
}

/**
 * Returns a function that evaluates an operand of `definition`. Its result is undefined unless the
 * operand is a known constant from 0 to 127.
 */
export function constantsIn(
  definition: IrFunction,
  statics: KnownValues,
): (operand: string) => number | undefined {
  const instructions = instructionsOf(definition);
  const escaping = new Set(instructions.flatMap(escapingNames));
  const stores = new Map<string, number>();
  for (const address of instructions.flatMap(storeTargets)) {
    stores.set(address, (stores.get(address) ?? 0) + 1);
  }
  const inFirstBlock = new Set(definition.blocks[0]?.instructions);
  const locals: KnownValues = new Map();
  const results: KnownValues = new Map();
  const valueOf = (operand: string): number | undefined =>
    results.get(operand) ?? smallNumber(operand);

  for (const instruction of instructions) {
    const { opcode, operands, result } = instruction;
    const address = addressOf(instruction) ?? "";
    const first = (): number | undefined =>
      valueOf(operandAt(operands, 0).value.split(" ")[0] ?? "");
    let value: number | undefined;
    if (opcode === "load") value = locals.get(address) ?? statics.get(address);
    else if (/^(store|zext|sext|trunc)$/.test(opcode)) value = first();
    else if (opcode === "icmp")
      value = compare(operands[0] ?? "", first(), valueOf(operands[1] ?? ""));
    if (value === undefined) continue;
    const isSoleAssignment =
      stores.get(address) === 1 && !escaping.has(address) && inFirstBlock.has(instruction);
    if (result !== null) results.set(result, value);
    else if (isSoleAssignment && definition.variables.has(address)) locals.set(address, value);
  }
  return valueOf;
}

/** Evaluates an `icmp`. `firstOperand` starts with the predicate, as in "slt i32 %0". */
function compare(firstOperand: string, left?: number, right?: number): number | undefined {
  const comparison = COMPARISONS[/^[su]?(\w\w) /.exec(firstOperand)?.[1] ?? ""];
  return comparison && left !== undefined && right !== undefined
    ? Number(comparison(left, right))
    : undefined;
}
