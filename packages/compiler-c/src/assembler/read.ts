/** Parses the functions in the IR that lowering writes. */
import { readOperand, splitTopLevel } from "../ir/syntax.ts";

export interface LoweredLine {
  result: string | null;
  opcode: string;
  /** The rest of the line after the opcode. */
  text: string;
}

export interface LoweredBlock {
  /** The label includes its `%`, which is how a jump names it. */
  label: string;
  lines: LoweredLine[];
}

export interface TypedValue {
  type: string;
  value: string;
}

/**
 * A function of the lowered IR. If it is only declared, it has no blocks, and its parameters have
 * no names.
 */
export interface LoweredFunction {
  name: string;
  resultType: string;
  parameters: TypedValue[];
  exportName: string | null;
  blocks: LoweredBlock[];
}

const FUNCTION_HEADER =
  /^(?:define|declare) (?:internal )?(\w+) (@[\w.]+)\(([^)]*)\)(?: "[\w-]+"="(\w+)")?/;
const INSTRUCTION = /^(?:(%[\w.]+) = )?(\w+)\b ?(.*)$/;
const FIXED_ADDRESS = /inttoptr \(i32 (\d+) to ptr\)/g;
const PHI_INCOMING = /\[ ([^[\]]+), (%[\w.]+) \]/g;

/**
 * Splits at the commas that are outside brackets and quotes. Most lines have neither, and take a
 * faster path.
 */
export function splitOperands(text: string): string[] {
  return /[([{<"]/.test(text) ? splitTopLevel(text, ",") : text.split(", ");
}

/** Parses an operand such as `nsw i32 %a` into its type and value, dropping the flags. */
export function parseTypedValue(text: string): TypedValue {
  if (/[([{<"]/.test(text)) return readOperand(text);
  const space = text.lastIndexOf(" ");
  const type = text.slice(text.lastIndexOf(" ", space - 1) + 1, space);
  return { type, value: text.slice(space + 1) };
}

export function readFunctions(ir: string): LoweredFunction[] {
  const functions: LoweredFunction[] = [];
  let blocks: LoweredBlock[] | null = null;
  for (const line of ir.split("\n")) {
    if (blocks === null) {
      const definition = readFunctionHeader(line);
      if (definition !== null) functions.push(definition);
      if (definition !== null && line.endsWith("{")) {
        ({ blocks } = definition);
        blocks.push({ label: "", lines: [] });
      }
    } else if (line === "}") blocks = null;
    else if (line.endsWith(":")) blocks.push({ label: `%${line.slice(0, -1)}`, lines: [] });
    else if (line !== "") addLine(blocks, line.replace(FIXED_ADDRESS, "$1"));
  }
  return functions;
}

function readFunctionHeader(line: string): LoweredFunction | null {
  const head = FUNCTION_HEADER.exec(line);
  if (head === null) return null;
  const [, resultType = "", name = "", list = "", exportName = null] = head;
  const parameters = list.split(", ").map((parameter) => {
    const [type = "", value = ""] = parameter.split(" ");
    return { type, value };
  });
  return { name, resultType, parameters, exportName, blocks: [] };
}

/**
 * Adds a line to the last block. A phi is instead replaced by a copy (a `freeze` instruction)
 * before each jump that leads to it.
 */
function addLine(blocks: LoweredBlock[], line: string): void {
  const match = INSTRUCTION.exec(line);
  if (match === null) throw new Error(`Lowering wrote a line that cannot be read: ${line}`);
  const [, result = null, opcode = "", text = ""] = match;
  if (opcode !== "phi") {
    blocks.at(-1)?.lines.push({ result, opcode, text });
    return;
  }
  const [type] = text.split(" ");
  for (const [, value, from] of text.matchAll(PHI_INCOMING)) {
    const { lines } = blocks.findLast(({ label }) => label === from) as LoweredBlock;
    lines.splice(-1, 0, { result, opcode: "freeze", text: `${type} ${value}` });
  }
}
