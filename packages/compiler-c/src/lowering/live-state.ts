/**
 * Finds which parts of a frame are live at each site, which is a numbered place where a function
 * can be suspended. A state key, which is the text by which the model checker compares processes,
 * includes only the live parts. So two processes that differ only in dead locals and dead slots
 * (the frame space in which temporaries are saved) count as the same state.
 */
import { liveBefore, type FlowStep } from "#analysis";
import { addressOf } from "../analysis/variables.ts";
import { instructionsOf, type Instruction } from "../ir/read.ts";
import { namesIn, typeIn } from "../ir/syntax.ts";
import type { CFunction, Extent } from "../module.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * A local whose address escapes is listed as live at every site. The analysis gives up on a
 * function with more of them than this.
 */
const MAX_ESCAPING_LOCALS = 50;

/** Returns the local that the instruction overwrites completely, if there is one. */
function overwrittenBy(writer: FunctionWriter, instruction: Instruction): string | null {
  const address = addressOf(instruction);
  if (instruction.opcode !== "store" || address === undefined) return null;
  const bytes = writer.tables.types.accessBytes(typeIn(instruction.operands[0] ?? ""));
  return writer.frame.byName.get(address)?.bytes === bytes ? address : null;
}

/**
 * Returns one FlowStep for each instruction. `locals` are the locals whose address never escapes.
 */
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
      // A jump stores the values of its target's phis, so it is the jump that uses those values.
      const phiInputs = targets
        .flatMap(({ phis }) => phis.flatMap((phi) => phi.operands))
        .filter((pair) => pair.endsWith(`, ${label} ]`))
        .flatMap(namesIn);
      steps.push({
        uses: [...names, ...phiInputs].filter(
          (name) => name !== defines && (locals.has(name) || writer.slotOf(name)),
        ),
        defines,
        successors: isLast ? targets.map(({ index }) => index) : [steps.length + 1],
      });
    }
  }
  return steps;
}

/**
 * Computes `liveAt`, the live parts of the frame at each site, for a function that has been
 * lowered. `firstSiteByInstruction` has the first site of each instruction.
 */
export function liveStateOf(
  writer: FunctionWriter,
  firstSiteByInstruction: ReadonlyMap<Instruction, number>,
): Pick<CFunction, "liveAt"> {
  const { frame, tables, definition } = writer;
  // The first local is skipped, because it is the space for the arguments of the calls that the
  // function makes.
  const [, ...declaredLocals] = frame.byName;
  const locals = new Set(
    declaredLocals.map(([name]) => name).filter((name) => writer.isPrivate(name)),
  );
  const alwaysLive = declaredLocals.filter(([name]) => !locals.has(name)).map(([, local]) => local);
  const live = liveBefore(flowOf(writer, locals));
  if (live === null || alwaysLive.length > MAX_ESCAPING_LOCALS) return {};

  const liveAt: Record<number, Extent[]> = {};
  const instructions = instructionsOf(definition);
  for (const [index, instruction] of instructions.entries()) {
    const end =
      firstSiteByInstruction.get(instructions[index + 1] as Instruction) ?? tables.sites.length;
    for (let site = firstSiteByInstruction.get(instruction) ?? end; site < end; site++) {
      const siteInfo = tables.sites[site];
      if (siteInfo?.kind !== "call" && siteInfo?.kind !== "shared") continue;
      // At a call, the operands have already been copied to the start of the frame, so we use the
      // values that are live after the call. At an access to shared memory, the operands are still
      // needed.
      const isCall = siteInfo.kind === "call";
      const names = [...(live[isCall ? index + 1 : index] ?? [])];
      const values = names
        .filter((name) => name !== instruction.result)
        .flatMap((name) => frame.byName.get(name) ?? writer.slotOf(name) ?? []);
      const argumentArea = isCall ? [{ address: 0, bytes: siteInfo.argumentBytes }] : [];
      liveAt[site] = [...argumentArea, ...alwaysLive, ...values].map(({ address, bytes }) => ({
        address,
        bytes,
      }));
    }
  }
  return { liveAt };
}
