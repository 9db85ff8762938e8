/**
 * Finds what a suspended call still needs, so that two processes can be told to be in the same
 * state although their dead temporaries differ. It reads the code that has been emitted. The text
 * of a string or of an inner function can only add uses and jumps, which keeps more alive.
 */
import { liveBefore, type FlowStep } from "#analysis";
import type { Binding } from "../analysis/scope.ts";
import { STATE } from "../runtime/compiled-module.ts";
import type { Lowering } from "./lowering.ts";
import type { StateMachine } from "./state-machine.ts";
import { implicitNamesIn, isInFrame, storageOf } from "./variables.ts";

export interface LiveState {
  /** The case of the function's state machine for the label STATE. */
  code: string;
  /** As in FunctionInfo. */
  liveAt?: number[][];
}

const LABEL = /^case (\d+):/;
const JUMP = /\$pc = (\d+|\$t\d+); continue;/g;
/** A `finally` block goes on at the label that was left in a temporary. */
const SAVED_LABEL = /(\$t\d+) = (\d+);/g;
const NEVER_FALLS_THROUGH = /^(?:\$pc = |return\b|throw\b)/;
const MENTION = /([\w$]+)( = )?/g;

function flowOf({ lines, handlers }: StateMachine, tracked: ReadonlySet<string>): FlowStep[] {
  const targets = new Map<string, number[]>();
  for (const [index, line] of lines.entries()) {
    const [, label] = LABEL.exec(line) ?? [];
    if (label !== undefined) targets.set(label, [index]);
  }
  for (const [, name = "", label = ""] of lines.join("\n").matchAll(SAVED_LABEL)) {
    const saved = targets.get(name) ?? [];
    saved.push(...(targets.get(label) ?? []));
    targets.set(name, saved);
  }

  let handler: number | undefined;
  return lines.map((line, index) => {
    const [, label] = LABEL.exec(line) ?? [];
    if (label !== undefined) handler = handlers[Number(label)];
    const jumps = Array.from(line.matchAll(JUMP), ([, target = ""]) => target);
    const successors = [...jumps, String(handler)].flatMap((target) => targets.get(target) ?? []);
    if (!NEVER_FALLS_THROUGH.test(line)) successors.push(index + 1);

    const step = { uses: [] as string[], defines: null as string | null, successors };
    for (const { 1: name = "", 2: assignment, index: offset } of line.matchAll(MENTION)) {
      if (!tracked.has(name)) continue;
      if (assignment === undefined) step.uses.push(name);
      else if (offset === 0) step.defines = name;
    }
    return step;
  });
}

/** `bindings` are the function's own variables, and it has `parameterCount` parameters. */
export function liveStateOf(
  { code, procedure, scopes }: Lowering,
  bindings: readonly Binding[],
  parameterCount: number,
): LiveState {
  const enclosing = [...procedure.free].filter(
    (binding) => isInFrame(binding) && binding.scope !== scopes.module,
  );
  const captured = bindings.filter((binding) => scopes.captured.has(binding));
  const alwaysLive = [
    ...[...captured, ...enclosing].map(storageOf),
    // The module's text mentions those of the functions in it, and has none of its own.
    ...(procedure.parent === null ? [] : implicitNamesIn(code.toString())),
  ];
  const tracked = [
    ...bindings.filter((binding) => !scopes.captured.has(binding)).map(storageOf),
    ...Array.from({ length: parameterCount }, (_, index) => `$a${index}`),
    ...code.temporaries,
  ];
  const live = liveBefore(flowOf(code, new Set(tracked)));
  if (live === null) return { code: "" };

  const indexes = new Map<string, number>();
  const indexOf = (name: string): number => {
    if (!indexes.has(name)) indexes.set(name, indexes.size);
    return indexes.get(name) as number;
  };
  const liveAt: number[][] = [];
  for (const [index, line] of code.lines.entries()) {
    const [, label] = LABEL.exec(line) ?? [];
    if (label !== undefined) liveAt[Number(label)] = Array.from(live[index] ?? [], indexOf);
  }
  const values = `[[${alwaysLive.join(", ")}], [${[...indexes.keys()].join(", ")}]]`;
  return { code: `case ${STATE}: return ${values};`, liveAt };
}
