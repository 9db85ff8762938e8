/**
 * Finds the parts of a frame that a suspended call still needs, so that two processes can be told
 * to be in the same state although their dead locals and slots differ.
 */
import { liveBefore, type FlowStep } from "#analysis";
import { addressOf } from "../analysis/variables.ts";
import { instructionsOf, type Instruction } from "../ir/read.ts";
import { namesIn, typeIn } from "../ir/syntax.ts";
import type { CFunction, Extent } from "../module.ts";
import type { FunctionWriter } from "./writer.ts";

/** Each site lists them all, so a function with more is given up. */
const MOST_ESCAPING_LOCALS = 50;

/** Returns the local that the instruction overwrites whole, if there is one. */
function overwrittenBy(writer: FunctionWriter, instruction: Instruction): string | null {
  const address = addressOf(instruction);
  if (instruction.opcode !== "store" || address === undefined) return null;
  const bytes = writer.tables.types.accessBytes(typeIn(instruction.operands[0] ?? ""));
  return writer.frame.byName.get(address)?.bytes === bytes ? address : null;
}

/** `locals` are those that are only ever loaded and stored by name. */
function flowOf(writer: FunctionWriter, locals: ReadonlySet<string>): FlowStep[] {
  const { blocks } = writer.definition;
  const starts = new Map<string, { index: number; phis: Instruction[] }>();
  let count = 0;
  for (const { label, instructions } of blocks) {
    starts.set(label, {
      index: count,
      phis: instructions.filter(({ opcode }) => opcode === "phi"),
    });
    count += instructions.length;
  }

  const steps: FlowStep[] = [];
  for (const { label, instructions } of blocks) {
    for (const instruction of instructions) {
      const { opcode, operands, result, call } = instruction;
      const stored = overwrittenBy(writer, instruction);
      const defines = stored !== null && locals.has(stored) ? stored : result;
      const names = opcode === "phi" ? [] : namesIn([...operands, call?.name].join());
      const isLast = instruction === instructions.at(-1);
      const targets = isLast ? names.flatMap((name) => starts.get(name) ?? []) : [];
      // A jump hands its target's phis their values, so it is the one that uses them.
      const handed = targets
        .flatMap(({ phis }) => phis.flatMap((phi) => phi.operands))
        .filter((pair) => pair.endsWith(`, ${label} ]`))
        .flatMap(namesIn);
      steps.push({
        uses: [...names, ...handed].filter(
          (name) => name !== defines && (locals.has(name) || writer.slotOf(name)),
        ),
        defines,
        successors: isLast ? targets.map(({ index }) => index) : [steps.length + 1],
      });
    }
  }
  return steps;
}

/** The function has been lowered, and `firstSites` tells where each instruction's sites begin. */
export function liveStateOf(
  writer: FunctionWriter,
  firstSites: ReadonlyMap<Instruction, number>,
): Pick<CFunction, "liveAt"> {
  const { frame, tables, definition } = writer;
  // The first local stands for the arguments of its calls.
  const [, ...named] = frame.byName;
  const locals = new Set(named.map(([name]) => name).filter((name) => writer.isPrivate(name)));
  const alwaysLive = named.filter(([name]) => !locals.has(name)).map(([, local]) => local);
  const live = liveBefore(flowOf(writer, locals));
  if (live === null || alwaysLive.length > MOST_ESCAPING_LOCALS) return {};

  const liveAt: Record<number, Extent[]> = {};
  const instructions = instructionsOf(definition);
  for (const [index, instruction] of instructions.entries()) {
    const end = firstSites.get(instructions[index + 1] as Instruction) ?? tables.sites.length;
    for (let site = firstSites.get(instruction) ?? end; site < end; site++) {
      const action = tables.sites[site];
      if (action?.kind !== "call" && action?.kind !== "shared") continue;
      // A call has left its operands at the start of the frame, and an access has yet to use them.
      const isCall = action.kind === "call";
      const names = [...(live[isCall ? index + 1 : index] ?? [])];
      const values = names
        .filter((name) => name !== instruction.result)
        .flatMap((name) => frame.byName.get(name) ?? writer.slotOf(name) ?? []);
      const passed = isCall ? [{ address: 0, bytes: action.argumentBytes }] : [];
      liveAt[site] = [...passed, ...alwaysLive, ...values].map(({ address, bytes }) => ({
        address,
        bytes,
      }));
    }
  }
  return { liveAt };
}
