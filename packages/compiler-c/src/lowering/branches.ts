/**
 * Lowers jumps. A backward jump is an iteration of a loop, and counts as a step. The fuel is the
 * number of steps that the code may take before it must return to the runtime.
 *
 *     while (n) { … }    … br i1 %hasFuel, label %continue, label %outOfFuel
 *                        continue: … br label %top     ; after taking one from the fuel
 *                        outOfFuel: ret i32 7          ; 7 is the number of this suspension point
 *                        after7: br label %top         ; the runtime resumes here
 */
import type { Instruction } from "../ir/read.ts";
import { namesIn, operandAt, splitTopLevel, typeIn } from "../ir/syntax.ts";
import { COUNTERS_ADDRESS, FUEL_ADDRESS } from "../module.ts";
import { pointerTo } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

const TARGET = /label (%"[^"]*"|%[-\w$.]+)/g;

/**
 * Returns the name of a phi's frame slot. Every jump to the phi's block first stores the phi's
 * value there.
 */
const incomingSlot = (phi: Instruction): string => `${phi.result} incoming`;

export function lowerPhi(writer: FunctionWriter, phi: Instruction): void {
  writer.define(phi.result, writer.loadSlot(incomingSlot(phi), typeIn(phi.operands[0] ?? "")));
}

export function lowerBranch(writer: FunctionWriter, branch: Instruction, from: string): void {
  const text = branch.opcode === "indirectbr" ? asSwitch(writer, branch) : textOf(branch);
  const here = writer.blockIndex(from);
  const labels = new Set([...text.matchAll(TARGET)].map(([, label = ""]) => label));
  const targets = [...labels].map((label) => writer.blockIndex(label));
  for (const target of targets) storePhiValues(writer, target, from);

  const nameOf = (target: number): string =>
    target > here ? `block${target}` : `from${here}.to${target}`;
  // Splitting at TARGET leaves the labels at the odd indexes, and the text between them at the even
  // ones.
  const pieces = text
    .split(TARGET)
    .map((piece, at) =>
      at % 2 === 0 ? writer.use(piece) : `label %${nameOf(writer.blockIndex(piece))}`,
    );
  writer.write(pieces.join(""));

  for (const target of targets.filter((target) => target <= here)) {
    writer.startBlock(nameOf(target));
    countIteration(writer, nameOf(target), `block${target}`);
  }
}

/**
 * Writes the code that counts one iteration. The number of step counters in memory is limited, and
 * a loop without one returns to the runtime on every iteration. That is slow, so a loop that has a
 * counter does this:
 *
 *     if (fuel > 0) { fuel--; counters[counter]++; } else suspend();
 */
function countIteration(writer: FunctionWriter, name: string, top: string): void {
  const counter = writer.tables.newCounter("loop");
  if (counter !== null) {
    const add = (address: number, amount: number): void => {
      const before = writer.compute(`load i32, ptr ${pointerTo(address)}`);
      writer.write(
        `store i32 ${writer.compute(`add i32 ${before}, ${amount}`)}, ptr ${pointerTo(address)}`,
      );
    };
    const fuel = writer.compute(`load i32, ptr ${pointerTo(FUEL_ADDRESS)}`);
    writer.write(
      `br i1 ${writer.compute(`icmp sgt i32 ${fuel}, 0`)}, label %${name}.continue, label %${name}.outOfFuel`,
    );
    writer.startBlock(`${name}.continue`);
    add(FUEL_ADDRESS, -1);
    add(COUNTERS_ADDRESS + 4 * counter, 1);
    writer.write(`br label %${top}`);
    writer.startBlock(`${name}.outOfFuel`);
  }
  writer.suspend({ kind: "loop", counter });
  writer.write(`br label %${top}`);
}

function textOf({ opcode, operands }: Instruction): string {
  return `${opcode} ${operands.join(", ")}`;
}

/**
 * Rewrites a computed `goto *address` as a switch. An address that belongs to no label goes to the
 * first label.
 */
function asSwitch(writer: FunctionWriter, { operands }: Instruction): string {
  const { tables, definition } = writer;
  const labels = [...new Set(namesIn(operands[1] ?? ""))];
  if (labels.length === 0) return `ret i32 ${writer.addSite({ kind: "unreachable" })}`;
  const cases = labels.map(
    (label) => `i32 ${tables.labelNumber(definition.name, label)}, label ${label}`,
  );
  const address = writer.use(operandAt(operands, 0).value);
  writer.define("%goto-target", writer.compute(`ptrtoint ptr ${address} to i32`));
  return `switch i32 %goto-target, label ${labels[0]} [ ${cases.join(" ")} ]`;
}

function storePhiValues(writer: FunctionWriter, target: number, from: string): void {
  for (const phi of writer.definition.blocks[target]?.instructions ?? []) {
    if (phi.opcode !== "phi") return;
    // Each operand of a phi is `[ value, %label ]`, and the first also has the phi's type in front.
    const pair = phi.operands.find((operand) => operand.endsWith(`, ${from} ]`)) ?? "";
    const [value = "poison"] = splitTopLevel(
      splitTopLevel(pair, " ").at(-1)?.slice(1, -1) ?? "",
      ",",
    );
    writer.storeSlot(incomingSlot(phi), typeIn(phi.operands[0] ?? ""), writer.use(value));
  }
}
