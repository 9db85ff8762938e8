/**
 * Rewrites one function of clang's LLVM IR so that it can be suspended, as at a context switch, and
 * later resumed. The new function begins with a switch, which jumps to the site (a numbered place
 * in the code) at which the function is being resumed.
 *
 *     void Main() { … }    define i32 @f1(ptr %frame, ptr %arguments, i32 %site) {
 *                            switch i32 %site, label %start [ i32 6, label %after6 ]
 */
import type { Instruction, IrFunction } from "../ir/read.ts";
import { CASTS } from "../ir/result-type.ts";
import { unquote } from "../ir/syntax.ts";
import type { CFunction } from "../module.ts";
import { unsupportedFeatureError } from "../rejection.ts";
import { lowerBranch, lowerPhi } from "./branches.ts";
import { lowerAlloca, lowerCall, receiveArguments } from "./calls.ts";
import { checkDivision, lowerAccess, lowerGetElementPtr } from "./checks.ts";
import { liveStateOf } from "./live-state.ts";
import { statementStarts, writeHook, writeStatementHooks } from "./recording.ts";
import { lowerReturn, noteReturnStatement, prepareReturn } from "./returns.ts";
import type { ModuleTables } from "./tables.ts";
import { FunctionWriter } from "./writer.ts";

/** These instructions can neither fault nor access memory, so they are copied without a check. */
const UNCHECKED_OPCODES = new Set([
  ...CASTS,
  ..."add sub mul shl lshr ashr and or xor fadd fsub fmul fdiv fneg".split(" "),
  ..."icmp fcmp select freeze extractvalue insertvalue".split(" "),
]);

export function lowerFunction(
  definition: IrFunction,
  index: number,
  tables: ModuleTables,
  sourceLines: readonly string[],
): { ir: string; description: CFunction } {
  const writer = new FunctionWriter(definition, tables);
  const entry = writer.addSite({ kind: "entry" });
  const starts = tables.role.isRecorded ? statementStarts(definition, sourceLines) : null;
  writeHook(writer, "statement");
  prepareReturn(writer);
  receiveArguments(writer);
  const firstSiteByInstruction = new Map<Instruction, number>();
  // Nothing jumps to the first block, so it needs no label, and simply follows the code written
  // above.
  for (const [blockIndex, { label, instructions }] of definition.blocks.entries()) {
    if (blockIndex > 0) writer.startBlock(`block${blockIndex}`);
    for (const instruction of instructions) {
      writer.position = instruction.position;
      firstSiteByInstruction.set(instruction, tables.sites.length);
      if (starts?.has(instruction)) writeStatementHooks(writer);
      lowerInstruction(writer, instruction, label);
    }
  }
  const { bytes, locals } = writer.frame;
  const isPreemptible = tables.role.side === "program" && tables.role.kind.preempts === true;
  return {
    ir: writer.finish(String(index)),
    description: {
      name: unquote(definition.name),
      entry,
      frameBytes: bytes,
      parameterCount: definition.operands.length,
      locals,
      ...(isPreemptible && liveStateOf(writer, firstSiteByInstruction)),
    },
  };
}

function lowerInstruction(writer: FunctionWriter, instruction: Instruction, label: string): void {
  const { opcode, operands, result, position, call } = instruction;
  if (call) return lowerCall(writer, call, result);
  if (/\baddrspace\(/.test(operands.join()))
    throw unsupportedFeatureError("other address spaces", position);
  switch (opcode) {
    case "alloca":
      return lowerAlloca(writer, instruction);
    case "phi":
      return lowerPhi(writer, instruction);
    case "br":
    case "switch":
    case "indirectbr":
      return lowerBranch(writer, instruction, label);
    case "ret":
      return lowerReturn(writer, instruction);
    case "unreachable":
      return writer.write(`ret i32 ${writer.addSite({ kind: "unreachable" })}`);
    case "fence":
      return;
    case "store":
      noteReturnStatement(writer, instruction);
      return lowerAccess(writer, instruction);
    case "load":
    case "atomicrmw":
    case "cmpxchg":
      return lowerAccess(writer, instruction);
    case "getelementptr":
      return lowerGetElementPtr(writer, instruction);
    case "sdiv":
    case "udiv":
    case "srem":
    case "urem":
      checkDivision(writer, instruction);
      break;
    default:
      if (!UNCHECKED_OPCODES.has(opcode))
        throw unsupportedFeatureError(`this operation (${opcode})`, position);
  }
  writer.define(result, writer.compute(`${opcode} ${writer.use(operands.join(", "))}`));
}
