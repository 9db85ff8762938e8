/** Builds the control-flow graph of the IR, with one node for each instruction. */
import { Reachability, flowNode } from "#analysis";
import type { FlowAction, FlowFunction, FlowGraph, FlowNode } from "#analysis";
import { instructionsOf, type Instruction, type IrFunction, type IrModule } from "../ir/read.ts";
import { RETURN_VALUE, namesIn, operandAt, unquote } from "../ir/syntax.ts";
import type { SourceText } from "../source-text.ts";
import {
  addressOf,
  constantsIn,
  escapingNames,
  unchangedStatics,
  type KnownValues,
} from "./variables.ts";

/** Which of the file's code can run. */
export interface ReachableCode {
  reach: Reachability;
  canRun(instruction: Instruction): boolean;
}

/**
 * The file being analysed. `messages` are the instructions that only print or build a message, such
 * as debug output or a panic.
 */
interface File {
  module: IrModule;
  source: SourceText;
  messages: ReadonlySet<Instruction>;
  unchangedStaticValues: KnownValues;
  nodes: Map<Instruction, FlowNode>;
}

const symbolsIn = (text: string): string[] => namesIn(text).filter((name) => name.startsWith("@"));

export function findReachableCode(
  module: IrModule,
  source: SourceText,
  entryPoints: readonly string[],
  messages: ReadonlySet<Instruction>,
): ReachableCode {
  const file: File = {
    module,
    source,
    messages,
    unchangedStaticValues: unchangedStatics(module),
    nodes: new Map(),
  };
  const withUsedResult = new Set([
    ...entryPoints,
    ...[...module.functions.values()].flatMap(calledForResult),
  ]);
  const graph: FlowGraph = new Map();
  for (const [symbol, { initialiser }] of module.globals) {
    const entry: FlowNode = {
      ...flowNode(source.rangeAt(null)),
      references: symbolsIn(initialiser),
    };
    graph.set(symbol, [{ name: unquote(symbol), entry, mustReturnValue: false }]);
  }
  for (const [symbol, definition] of module.functions) {
    const mustReturnValue =
      withUsedResult.has(symbol) && /^(i\d+|ptr)$/.test(definition.resultType);
    graph.set(symbol, [{ ...functionFlow(definition, file), mustReturnValue }]);
  }
  const reach = new Reachability(graph, entryPoints);
  const live = new Set(
    [...file.nodes].flatMap(([instruction, node]) => (reach.canRun(node) ? [instruction] : [])),
  );
  return { reach, canRun: (instruction) => live.has(instruction) };
}

/** Returns the symbols of the functions whose results `definition` uses. */
function calledForResult(definition: IrFunction): string[] {
  const instructions = instructionsOf(definition);
  const used = new Set(instructions.flatMap(({ operands }) => namesIn(operands.join())));
  return instructions.flatMap(({ call, result }) =>
    call && used.has(result ?? "") ? call.name : [],
  );
}

function functionFlow(definition: IrFunction, file: File): Omit<FlowFunction, "mustReturnValue"> {
  const { source, nodes } = file;
  const actionOf = actionsIn(definition, file);
  const valueOf = constantsIn(definition, file.unchangedStaticValues);
  const starts = new Map(
    definition.blocks.map(({ label }) => [label, flowNode(source.rangeAt(definition.position))]),
  );
  const startsOf = (labels: string[]): FlowNode[] =>
    labels.flatMap((label) => starts.get(label) ?? []);
  const entry = flowNode(source.rangeAt(definition.position));
  entry.next = [...starts.values()].slice(0, 1);

  for (const { label, instructions } of definition.blocks) {
    let last = starts.get(label) ?? entry;
    for (const instruction of instructions) {
      const node = flowNode(source.rangeAt(instruction.position), actionOf(instruction));
      const text = instruction.operands.join();
      node.references = symbolsIn(text);
      nodes.set(instruction, node);
      if (last.action.kind !== "return") last.next.push(node);
      last = node;
      if (!/^(br|switch|indirectbr)$/.test(instruction.opcode) || node.action.kind === "return")
        continue;
      const targets = labelsIn(text);
      const taken = constantTarget(instruction, valueOf);
      node.next = startsOf(taken === undefined ? targets : [taken]);
      node.skipped = startsOf(
        taken === undefined ? [] : targets.filter((other) => other !== taken),
      );
      if (taken !== undefined) node.action = { kind: "constant-test" };
    }
  }
  return { name: unquote(definition.name), entry };
}

function labelsIn(text: string): string[] {
  return text
    .split("label ")
    .slice(1)
    .flatMap((rest) => namesIn(rest).slice(0, 1));
}

/** Returns the label that a branch always takes, or undefined if its condition is not constant. */
function constantTarget(
  { opcode, operands }: Instruction,
  valueOf: (operand: string) => number | undefined,
): string | undefined {
  const value = operands.length > 1 ? valueOf(operandAt(operands, 0).value) : undefined;
  if (value === undefined) return undefined;
  const text = operands.join();
  if (opcode === "br") return labelsIn(text)[value ? 0 : 1];
  const clause = new RegExp(`i\\d+ ${value}, ?label .*`).exec(text)?.[0];
  return labelsIn(clause ?? text)[0];
}

function isReturnOnlyBlock({ instructions }: IrFunction["blocks"][number]): boolean {
  return instructions.every((one) => one.opcode === "ret" || addressOf(one) === RETURN_VALUE);
}

/** Returns a function that classifies an instruction of `definition`, such as a read or a call. */
function actionsIn(definition: IrFunction, file: File): (instruction: Instruction) => FlowAction {
  const instructions = instructionsOf(definition);
  const escaping = new Set(instructions.flatMap(escapingNames));
  const byResult = new Map(instructions.map((instruction) => [instruction.result, instruction]));
  const loadedFrom = (value: string = ""): string => {
    const load = byResult.get(value);
    return (load && addressOf(load)) ?? "";
  };
  // A parameter test is == or != between two non-constant values, one of which is a parameter.
  const isParameterTest = (condition: string): boolean => {
    const { opcode, operands = [] } = byResult.get(condition) ?? {};
    if (opcode !== "icmp" || !/^(eq|ne) /.test(operands[0] ?? "")) return false;
    const sides = namesIn(operands.join());
    return sides.length === 2 && sides.some((side) => loadedFrom(side).endsWith(".addr"));
  };

  const exits = new Set(definition.blocks.filter(isReturnOnlyBlock).map(({ label }) => label));
  // A jump's source position alone does not show that the jump is a `return`. After
  // `else if (…) return;`, clang also gives the position of the `return` to the jump that skips it.
  const isPlainReturn = ({ operands, position }: Instruction): boolean =>
    labelsIn(operands.join()).every((label) => exits.has(label)) &&
    /^return\s*;/.test(file.source.codeAt(position));

  return (instruction) => {
    const { opcode, operands, call } = instruction;
    const first = opcode === "ret" || opcode === "br" ? operandAt(operands, 0).value : "";
    const address = addressOf(instruction) ?? "";
    const variable = escaping.has(address) ? undefined : definition.variables.get(address);
    if (opcode === "load" && variable) return { kind: "read", variable, name: variable.name };
    if (opcode === "store" && address === RETURN_VALUE) return { kind: "return", hasValue: true };
    if (opcode === "store") return { kind: "write", variable: variable ?? null, forMessage: false };
    if (opcode === "ret")
      return { kind: "return", hasValue: first !== "" && loadedFrom(first) !== RETURN_VALUE };
    if (opcode === "br" && isParameterTest(first)) return { kind: "parameter-test" };
    if (opcode === "br" && isPlainReturn(instruction)) return { kind: "return", hasValue: false };
    if (call === null || call.name.startsWith("@llvm.")) return { kind: "none" };

    const isDefinedInFile = file.module.functions.has(call.name);
    const name = unquote(call.name);
    const traits = isDefinedInFile ? {} : file.module.role.traitsOf(name);
    const isMessage = !isDefinedInFile && !traits.switches && file.messages.has(instruction);
    return {
      kind: "call",
      name,
      callee: isDefinedInFile ? call.name : null,
      traits: isMessage ? { ...traits, isAllowedInDeadCode: true } : traits,
    };
  };
}
