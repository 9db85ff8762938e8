/** Parses the IR that clang writes for C at -O0. It does not handle LLVM's IR in general. */
import type { Position, FileRole } from "#umix";
import type { CVariable } from "../module.ts";
import { unsupportedFeatureError } from "../rejection.ts";
import type { SourceText } from "../source-text.ts";
import { DebugInfo } from "./debug-info.ts";
import {
  isType,
  readOperand,
  splitTopLevel,
  splitLastParentheses,
  type IrOperand,
} from "./syntax.ts";
import { Types } from "./types.ts";

/**
 * A parsed IR file. Names keep their `@` or `%`. The maps hold only what the file defines, and not
 * what it merely declares.
 */
export interface IrModule {
  role: FileRole;
  /** The IR's `target` lines, which name the machine and its data layout. */
  target: string[];
  types: Types;
  globals: Map<string, IrGlobal>;
  functions: Map<string, IrFunction>;
}

export interface IrGlobal {
  type: string;
  initialiser: string;
  alignment: number;
  isConstant: boolean;
  isAtFileScope: boolean;
  /** The C variable from the debug info, or null if the global has none. */
  variable: CVariable | null;
}

export interface IrFunction extends Signature {
  position: Position | null;
  isStatic: boolean;
  blocks: IrBlock[];
  /** The function's source variables, by the IR name of each one's address. */
  variables: Map<string, CVariable>;
}

export interface IrBlock {
  label: string;
  instructions: Instruction[];
}

export interface Instruction {
  /** The name of the register that the instruction assigns, such as `%3`. */
  result: string | null;
  opcode: string;
  /** The text after the opcode, split at its commas. */
  operands: string[];
  position: Position | null;
  call: Signature | null;
}

/** The name, result type and operands of a function's definition, or of a call. */
export interface Signature {
  name: string;
  resultType: string;
  isResultSignExtended: boolean;
  operands: IrOperand[];
}

/** Globals that only the linker uses. They are skipped. */
const LINKER_ONLY_GLOBALS = /^@(llvm\.(compiler\.)?used|__main_void)$/;

/** An empty `asm` statement only restricts the optimiser. We do not optimise, so it is ignored. */
const BARRIER = /^ {2}call void asm sideeffect "", /;

export function readIr(text: string, source: SourceText, role: FileRole): IrModule {
  const debug = new DebugInfo(source, role);
  const module: IrModule = {
    role,
    target: text.match(/^target .*$/gm) ?? [],
    types: new Types(),
    globals: new Map(),
    functions: new Map(),
  };
  for (const [, id = "", node = ""] of text.matchAll(/^(!\d+) = (.*)$/gm))
    debug.metadata.texts.set(id, node);
  for (const [, name = "", body = ""] of text.matchAll(/^(%.+) = type (.*)$/gm)) {
    module.types.named.set(name, body);
  }
  if (/^module asm /m.test(text)) throw unsupportedFeatureError("assembly language", null);
  for (const [, name = "", rest = ""] of text.matchAll(/^(@"[^"]*"|@\S+) = (.*)$/gm)) {
    if (/^(external|extern_weak) /.test(rest) || LINKER_ONLY_GLOBALS.test(name)) continue;
    module.globals.set(name, readGlobal(rest, debug));
  }
  for (const [, head = "", body = ""] of text.matchAll(/^define (.*) \{\n([^]*?)^\}$/gm)) {
    const definition = readFunction(head, body, debug);
    module.functions.set(definition.name, definition);
  }
  return module;
}

export function instructionsOf({ blocks }: IrFunction): Instruction[] {
  return blocks.flatMap((block) => block.instructions);
}

function debugId(parts: string[]): string | undefined {
  return parts.find((part) => part.startsWith("!dbg "))?.slice("!dbg ".length);
}

export function alignmentIn(parts: string[]): number {
  return Number(parts.find((part) => part.startsWith("align "))?.slice("align ".length) ?? 1);
}

function readGlobal(text: string, debug: DebugInfo): IrGlobal {
  const [definition = "", ...parts] = splitTopLevel(text, ",");
  const kind = /^(?:\w+ )*?(global|constant) /.exec(definition);
  if (kind === null || kind[0].includes("appending")) {
    throw unsupportedFeatureError(
      "code with the attributes alias, constructor, destructor or address_space",
      null,
    );
  }
  const { type, value } = readOperand(definition);
  return {
    type,
    initialiser: value,
    alignment: alignmentIn(parts),
    isConstant: kind[1] === "constant",
    isAtFileScope: debug.isAtFileScope(debugId(parts)),
    variable: debug.variable(debugId(parts)),
  };
}

function readFunction(head: string, body: string, debug: DebugInfo): IrFunction {
  const words = splitTopLevel(head, " ");
  const blocks: IrBlock[] = [];
  const variables = new Map<string, CVariable>();
  const start = debug.position(/!dbg (!\d+)/.exec(head)?.[1]);
  let position = start;
  // clang writes each case of a switch on its own line, so those lines are joined first.
  for (const line of body.replace(/\n( {4}i\d| {2}\])/g, " $1").split("\n")) {
    const label = /^("[^"]*"|[^\s:]+):/.exec(line)?.[1];
    const [, address, id] = /^ +#dbg_declare\(ptr (%"[^"]*"|%[^,]+), (!\d+)/.exec(line) ?? [];
    const variable = address === undefined ? null : debug.variable(id);
    if (label !== undefined) blocks.push({ label: `%${label}`, instructions: [] });
    else if (address !== undefined && variable) variables.set(address, variable);
    else if (/^ {2}\S/.test(line) && !BARRIER.test(line)) {
      const parts = splitTopLevel(line, ",");
      position = debug.position(debugId(parts)) ?? position;
      blocks.at(-1)?.instructions.push(readInstruction(parts, position));
    }
  }
  const signature = readSignature(words.slice(0, words.findIndex((word) => word[0] === "@") + 1));
  return { ...signature, position: start, isStatic: words[0] === "internal", blocks, variables };
}

function readInstruction([head = "", ...parts]: string[], position: Position | null): Instruction {
  const [, result = null, opcode = "", first = ""] =
    /^(?:(%"[^"]*"|%\S+) = )?(?:\w*tail )?(\w+)\b ?(.*)$/.exec(head) ?? [];
  const operands = [first, ...parts].filter((part) => part !== "" && !part.startsWith("!"));
  if (opcode !== "call" && opcode !== "callbr") {
    return { result, opcode, operands, position, call: null };
  }
  const words = splitTopLevel(first, " ").filter((word) => !word.startsWith("#"));
  if (words.includes("asm")) throw unsupportedFeatureError("assembly language", position);
  return { result, opcode, operands, position, call: readSignature(words) };
}

/** Parses the words of `[attributes] type [(parameter types)] name(operands)`. */
function readSignature(words: string[]): Signature {
  const typeAt = words.findIndex(isType);
  const nameAt = typeAt + (words[typeAt + 1]?.startsWith("(") ? 2 : 1);
  const [name, list] = splitLastParentheses(words.slice(nameAt).join(" "));
  const operands = splitTopLevel(list, ",").filter((operand) => operand !== "...");
  return {
    name,
    resultType: words[typeAt] ?? "void",
    isResultSignExtended: words.includes("signext"),
    operands: operands.map(readOperand),
  };
}
