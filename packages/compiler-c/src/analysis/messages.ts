/**
 * Finds the IR instructions that only print or build a debug or panic message. The deduction for
 * calling the C library does not apply to these instructions.
 */
import { instructionsOf, type Instruction, type IrFunction, type IrModule } from "../ir/read.ts";
import { namesIn, unquote } from "../ir/syntax.ts";
import { addressOf } from "./variables.ts";

/** For each library function that takes a stream, the index of that argument. */
const STREAM_ARGUMENTS = new Map(
  Object.entries({
    fprintf: 0,
    vfprintf: 0,
    fflush: 0,
    setbuf: 0,
    setvbuf: 0,
    fputs: 1,
    fputc: 1,
    putc: 1,
  }),
);
/** The IR operands for stdout and for NULL. `fflush(NULL)` flushes all streams. */
const STDOUT_OR_ALL = ["inttoptr (i32 1 to ptr)", "null"];
/** These library functions write text into their first argument. */
const BUILDS_TEXT = /^@(v?sn?printf|strn?(cpy|cat))$/;

/**
 * Returns whether a call prints debug output or panics. A stream in a variable is assumed to be
 * stderr, since output to stdout would fail the tests anyway.
 */
function printsDebugOutput({ call }: Instruction, { functions, role }: IrModule): boolean {
  if (call === null || functions.has(call.name)) return false;
  const name = unquote(call.name);
  const stream = call.operands[STREAM_ARGUMENTS.get(name) ?? -1];
  if (stream) return !STDOUT_OR_ALL.includes(stream.value);
  return name === "perror" || role.traitsOf(name).prints === true;
}

export function findMessageInstructions(module: IrModule): Set<Instruction> {
  const messageInstructions = new Set<Instruction>();
  const users = new Map<string, Instruction[]>();
  const key = ({ name }: IrFunction, value: string): string =>
    value.startsWith("@") ? value : name + value;
  for (const definition of module.functions.values()) {
    for (const instruction of instructionsOf(definition)) {
      for (const name of namesIn(instruction.operands.join())) {
        const value = key(definition, name);
        if (!users.get(value)?.push(instruction)) users.set(value, [instruction]);
      }
      if (printsDebugOutput(instruction, module)) messageInstructions.add(instruction);
    }
  }

  for (const definition of module.functions.values()) {
    const instructions = instructionsOf(definition);
    const usersOf = (value: string): Instruction[] => users.get(key(definition, value)) ?? [];
    const buffers = new Map<string, string>();
    const bufferOf = (pointer: string = ""): string => buffers.get(pointer) ?? pointer;
    for (const { opcode, operands, result } of instructions) {
      if (opcode === "getelementptr" && result)
        buffers.set(result, bufferOf(namesIn(operands[1] ?? "")[0]));
    }
    const writesTextTo = ({ call }: Instruction, buffer: string): boolean =>
      BUILDS_TEXT.test(call?.name ?? "") && bufferOf(call?.operands[0]?.value) === buffer;
    const isOnlyPrinted = (buffer: string, pointer: string = buffer): boolean =>
      usersOf(pointer).every((user) =>
        user.opcode === "getelementptr" && user.result
          ? isOnlyPrinted(buffer, user.result)
          : messageInstructions.has(user) ||
            writesTextTo(user, buffer) ||
            user.call?.name.startsWith("@llvm.") ||
            (user.opcode === "store" && addressOf(user) === pointer),
      );
    const onlyPrinted = new Map<string, boolean>();

    // The loop runs backwards, so that the users of a value are classified before the instruction
    // that computes it.
    for (const instruction of instructions.toReversed()) {
      const uses = instruction.result === null ? [] : usersOf(instruction.result);
      const buffer = bufferOf(instruction.call?.operands[0]?.value);
      const isArray = module.globals.has(buffer) || definition.variables.has(buffer);
      if (isArray && writesTextTo(instruction, buffer)) {
        if (!onlyPrinted.has(buffer)) onlyPrinted.set(buffer, isOnlyPrinted(buffer));
        if (onlyPrinted.get(buffer)) messageInstructions.add(instruction);
      } else if (uses.length > 0 && uses.every((user) => messageInstructions.has(user)))
        messageInstructions.add(instruction);
    }
  }
  return messageInstructions;
}
