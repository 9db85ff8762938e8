/**
 * Finds which variables and temporaries are live at each label of a function. A state key, which is
 * the text by which the model checker compares processes, includes only those. So two processes
 * that differ only in dead values count as the same state.
 *
 * The analysis reads the text of the emitted code. A string or an inner function in that text can
 * be mistaken for a use or a jump, but that is safe, since it only makes more values live.
 */
import { liveBefore, type FlowStep } from "#analysis";
import type { Binding } from "../analysis/scope.ts";
import { STATE } from "../runtime/compiled-module.ts";
import type { Lowering } from "./lowering.ts";
import type { StateMachine } from "./state-machine.ts";
import { implicitNamesIn, isInFrame, storageNameOf } from "./variables.ts";

export interface LiveState {
  /**
   * The code of the `case` for the special label STATE, which returns the function's variables so
   * that a state key can be built.
   */
  code: string;
  /**
   * For each label, the indexes of the values that are live there. It is missing if the analysis
   * gave up.
   */
  liveAt?: number[][];
}

const LABEL = /^case (\d+):/;
const JUMP = /\$pc = (\d+|\$t\d+); continue;/g;
/** This matches the saving of a label in a temporary, to which a `finally` block later jumps. */
const SAVED_LABEL = /(\$t\d+) = (\d+);/g;
const NEVER_FALLS_THROUGH = /^(?:\$pc = |return\b|throw\b)/;
/** This matches an identifier, and the ` = ` after it if it is being assigned to. */
const IDENTIFIER = /([\w$]+)( = )?/g;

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
    for (const { 1: name = "", 2: assignment, index: offset } of line.matchAll(IDENTIFIER)) {
      if (!tracked.has(name)) continue;
      if (assignment === undefined) step.uses.push(name);
      else if (offset === 0) step.defines = name;
    }
    return step;
  });
}

/** Analyses a function whose code has all been emitted. `bindings` are its own variables. */
export function liveStateOf(
  { code, procedure, scopes }: Lowering,
  bindings: readonly Binding[],
  parameterCount: number,
): LiveState {
  const enclosing = [...procedure.freeVariables].filter(
    (binding) => isInFrame(binding) && binding.scope !== scopes.module,
  );
  const captured = bindings.filter((binding) => scopes.captured.has(binding));
  const alwaysLive = [
    ...[...captured, ...enclosing].map(storageNameOf),
    // The module has no `this` or `arguments`. Any mention of them in its text belongs to an inner
    // function.
    ...(procedure.parent === null ? [] : implicitNamesIn(code.toString())),
  ];
  const tracked = [
    ...bindings.filter((binding) => !scopes.captured.has(binding)).map(storageNameOf),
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
