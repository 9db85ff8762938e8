/**
 * Writes hooks, which are calls that report each statement and memory access, so that a run can be
 * recorded and replayed step by step. They are written only when compiling for recording. The hooks
 * take no steps and add nothing to a frame, so a recorded run has the same memory and the same
 * steps as any other.
 *
 *     x = y;    call void @hook(STATEMENT, line)
 *               call void @hook(READ, line, ptr %y, i32 4)    ; then the load
 *               call void @hook(WILL_WRITE, line, ptr %x, i32 4)
 *               store i32 %r1, ptr %x
 *               call void @hook(WROTE, line, ptr %x, i32 4)
 */
import type { Instruction, IrFunction } from "../ir/read.ts";
import { RETURN_VALUE, namesIn, operandAt } from "../ir/syntax.ts";
import { HOOKS, RECORDING_ADDRESS } from "../module.ts";
import { pointerTo } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * The function that every hook calls. It calls out of WebAssembly only if the hook's bit at
 * RECORDING_ADDRESS is set.
 */
export const HOOK_DEFINITION = `declare void @probe(i32, i32, ptr, i32)
define internal void @hook(i32 %what, i32 %line, ptr %address, i32 %bytes) {
%flags = load i32, ptr ${pointerTo(RECORDING_ADDRESS)}
%bit = shl i32 1, %what
%flag = and i32 %flags, %bit
%isOn = icmp ne i32 %flag, 0
br i1 %isOn, label %on, label %off
on:
call void @probe(i32 %what, i32 %line, ptr %address, i32 %bytes)
br label %off
off:
ret void
}`;

/**
 * Writes a hook, if the code is being compiled for recording. `pointer` must be a lowered value,
 * and not a name from clang's IR.
 */
export function writeHook(
  writer: FunctionWriter,
  what: keyof typeof HOOKS,
  pointer: string = "null",
  bytes: number = 0,
): void {
  if (!writer.tables.role.isRecorded) return;
  const line = writer.position?.line ?? 0;
  writer.write(`call void @hook(i32 ${HOOKS[what]}, i32 ${line}, ptr ${pointer}, i32 ${bytes})`);
}

/**
 * Writes the hook that marks the start of a statement in the recording. In the student's own file,
 * also writes the hook for line coverage.
 */
export function writeStatementHooks(writer: FunctionWriter): void {
  writeHook(writer, "statement");
  const { tables, position } = writer;
  if (!tables.role.isSolution || position === null) return;
  tables.statementLines.add(position.line);
  writeHook(writer, "lineRun");
}

const JUMP_STATEMENT = /^(?:break|continue|goto|return)\b/;

/**
 * Returns whether a jump comes from a `break`, `continue`, `goto` or `return`. In the IR, such a
 * jump looks the same as the branch at the end of any block, so this checks the source text.
 */
function isJumpStatement({ position }: Instruction, sourceLines: readonly string[]): boolean {
  if (position === null) return false;
  return JUMP_STATEMENT.test(sourceLines[position.line - 1]?.slice(position.column - 1) ?? "");
}

/**
 * Returns whether an instruction is only the compiler's bookkeeping. clang often gives such an
 * instruction the position of a closing brace.
 */
function isBookkeeping(instruction: Instruction, sourceLines: readonly string[]): boolean {
  const { opcode, operands } = instruction;
  if (opcode === "br" && operands.length === 1) return !isJumpStatement(instruction, sourceLines);
  return opcode === "phi" || opcode === "alloca";
}

/**
 * Returns whether the instruction loads the function's result. clang places that at the closing
 * brace, but a recording should end at the `return` statement.
 */
function loadsResult({ opcode, operands }: Instruction): boolean {
  return opcode === "load" && operandAt(operands, 1).value === RETURN_VALUE;
}

/**
 * Returns the instructions at which a statement begins. The IR has no statements, only lines. So a
 * statement is taken to begin wherever the previous instruction may have been on another line, and
 * at each iteration of a loop.
 */
export function statementStarts(
  { blocks, position }: IrFunction,
  sourceLines: readonly string[],
): Set<Instruction> {
  const predecessors = new Map<string, string[]>(blocks.map(({ label }) => [label, []]));
  for (const { label, instructions } of blocks) {
    const jump = instructions.at(-1)?.operands.join() ?? "";
    for (const target of namesIn(jump)) predecessors.get(target)?.push(label);
  }

  const starts = new Set<Instruction>();
  // The last source line of each block that has been visited. A backward jump comes from a block
  // that has not been visited yet, so the top of a loop always begins a statement.
  const lastLines = new Map<string, number | undefined>();
  for (const [index, { label, instructions }] of blocks.entries()) {
    const lines = new Set(predecessors.get(label)?.map((from) => lastLines.get(from)));
    const [common] = lines.size === 1 ? lines : [];
    let line = index === 0 ? position?.line : common;
    for (const instruction of instructions) {
      if (loadsResult(instruction)) break;
      if (isBookkeeping(instruction, sourceLines) || instruction.position?.line === line) continue;
      starts.add(instruction);
      line = instruction.position?.line;
    }
    lastLines.set(label, line);
  }
  return starts;
}
