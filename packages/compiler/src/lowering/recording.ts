/**
 * Emits hooks, which are calls that record each statement, read and write, so that the viewer can
 * step through a run. They are emitted only when compiling for recording. `$r` is the Recorder,
 * which is off until the recorded part of the run begins. `$p` is the runtime's Probe, which passes
 * each event on to the Recorder.
 *
 *     x = y;    $r.isOn && $p.statement();
 *               ($r.isOn && $p.willWrite(X), $t0 = (x = ($r.isOn && $p.read(Y), y)),
 *                $r.isOn && $p.wrote(X), $t0);
 *
 * X and Y are cells, which are variables or properties. A cell is written as a table and a key,
 * such as `$p.scope($s1), "x"`, where `$s1` is the frame that has the variable.
 */
import type { Binding, Procedure } from "../analysis/scope.ts";
import { quote, type Lowering } from "./lowering.ts";

/**
 * The text of the two arguments, a table and a key, that identify a cell to the Probe. It is
 * undefined if the access is not recorded.
 */
export type CellArguments = string | undefined;

/**
 * The code that declares the names that the hooks use. A run that only measures line coverage has
 * no recorder.
 */
export const HOOK_DECLARATIONS =
  "const $r = $.machine.recorder ?? { isOn: false }, $p = $.probe, $lines = $.machine.linesRun;";

const ifOn = (call: string): string => `$r.isOn && $p.${call}`;

/**
 * Returns the name of the variable that holds a procedure's frame. Its inner functions can use that
 * variable too.
 */
export function frameNameOf(procedure: Procedure): string {
  let depth = 0;
  for (let outer = procedure.parent; outer !== null; outer = outer.parent) depth++;
  return `$s${depth}`;
}

/** For each procedure, the first binding of each name. That binding's key needs no suffix. */
const firstBindings = new WeakMap<Procedure, Map<string, Binding>>();

/**
 * Returns the variable's key in its frame's table. If several blocks of a function declare the same
 * name, the later ones get a suffix.
 */
export function keyOf(binding: Binding): string {
  const { procedure } = binding.scope;
  let first = firstBindings.get(procedure);
  if (first === undefined) {
    first = new Map(procedure.scopes.flatMap(({ bindings }) => [...bindings]).reverse());
    firstBindings.set(procedure, first);
  }
  return first.get(binding.name) === binding ? binding.name : `${binding.name}:${binding.id}`;
}

/** Returns the cell of a variable, which must be stored in a frame. */
export function variableCell(binding: Binding, { unit }: Lowering): CellArguments {
  if (!unit.isRecorded) return undefined;
  return `$p.scope(${frameNameOf(binding.scope.procedure)}), ${quote(keyOf(binding))}`;
}

/** Returns the cell of a property. `object` and `key` must be expressions without side effects. */
export function propertyCell(object: string, key: string, { unit }: Lowering): CellArguments {
  return unit.isRecorded && object !== "super" ? `$p.object(${object}), ${key}` : undefined;
}

/**
 * Emits the hook that begins a new entry, which is one statement or event in a recording. It is
 * called directly for a function's head and closing brace, which are not statements.
 */
export function emitNewRecordingEntry({ unit, code }: Lowering): void {
  if (unit.isRecorded) code.emit(`${ifOn("statement()")};`);
}

/**
 * Emits the hooks that begin an entry at the latest source position, and that report its line as
 * having run.
 */
export function recordStatement(lowering: Lowering): void {
  const { unit, code, scopes } = lowering;
  emitNewRecordingEntry(lowering);
  const line = unit.sites.at(-1)?.line;
  if (!unit.isRecorded || !scopes.role.isSolution || line === undefined) return;
  unit.statementLines.add(line);
  code.emit(`$lines?.add(${line});`);
}

/**
 * Returns the hook for a read of the cell, followed by a comma. The caller appends the read itself.
 */
export function readHookPrefix(cell: CellArguments): string {
  return cell === undefined ? "" : `${ifOn(`read(${cell})`)}, `;
}

/** Returns the expression `assignment`, wrapped in the hooks for a write of the cell. */
export function recordWrite(cell: CellArguments, assignment: string, { code }: Lowering): string {
  if (cell === undefined) return assignment;
  const result = code.newTemporary();
  const before = ifOn(`willWrite(${cell})`);
  return `(${before}, ${result} = (${assignment}), ${ifOn(`wrote(${cell})`)}, ${result})`;
}

/** Emits a call between two hooks, which detect the writes of a built-in such as `push`. */
export function recordCall(
  call: { callee: string; self: string; args: string },
  emitCall: (args: string) => string,
  { unit, code }: Lowering,
): string {
  if (!unit.isRecorded) return emitCall(call.args);
  const args = code.storeInTemporary(call.args);
  code.emit(`${ifOn(`willCall(${call.callee}, ${call.self}, ${args})`)};`);
  const result = emitCall(args);
  code.emit(`${ifOn(`called(${call.callee}, ${call.self}, ${args})`)};`);
  return result;
}
