/**
 * The hooks of code that is compiled for recording. Plain code gets none of them. `$r` is the
 * Recorder, which is off until the window begins, and `$p` is the runtime's Probe.
 *
 *     x = y;    $r.isOn && $p.statement();
 *               ($r.isOn && $p.willWrite(X), $t0 = (x = ($r.isOn && $p.read(Y), y)),
 *                $r.isOn && $p.wrote(X), $t0);
 *
 * X and Y are cells, such as `$p.scope($s1), "x"`, where `$s1` is the frame that has the variable.
 */
import type { Binding, Procedure } from "../analysis/scope.ts";
import { quote, type Lowering } from "./lowering.ts";

/** The arguments that name a table and a key to the Probe. It is undefined where nothing is recorded. */
export type Cell = string | undefined;

/** Declares the names that the hooks use. A run that only notes lines has no recorder. */
export const HOOK_NAMES =
  "const $r = $.machine.recorder ?? { isOn: false }, $p = $.probe, $lines = $.machine.linesRun;";

const ifOn = (call: string): string => `$r.isOn && $p.${call}`;

/** Returns the name under which a procedure's frame is known to it, and to the functions inside it. */
export function frameNameOf(procedure: Procedure): string {
  let depth = 0;
  for (let outer = procedure.parent; outer !== null; outer = outer.parent) depth++;
  return `$s${depth}`;
}

const firstBindings = new WeakMap<Procedure, Map<string, Binding>>();

/** Returns the variable's key in its frame. Blocks of one function may each have a variable of one name. */
export function keyOf(binding: Binding): string {
  const { procedure } = binding.scope;
  let first = firstBindings.get(procedure);
  if (first === undefined) {
    first = new Map(procedure.scopes.flatMap(({ bindings }) => [...bindings]).reverse());
    firstBindings.set(procedure, first);
  }
  return first.get(binding.name) === binding ? binding.name : `${binding.name}:${binding.id}`;
}

/** The binding must be a variable of a frame. */
export function variableCell(binding: Binding, { unit }: Lowering): Cell {
  if (!unit.isRecorded) return undefined;
  return `$p.scope(${frameNameOf(binding.scope.procedure)}), ${quote(keyOf(binding))}`;
}

/** `object` and `key` must be expressions without effects. */
export function propertyCell(object: string, key: string, { unit }: Lowering): Cell {
  return unit.isRecorded && object !== "super" ? `$p.object(${object}), ${key}` : undefined;
}

/** Begins an entry at the head or at the closing brace of a function, where no statement is. */
export function recordEdge({ unit, code }: Lowering): void {
  if (unit.isRecorded) code.emit(`${ifOn("statement()")};`);
}

/** Begins an entry at the site that execution has just reached, and notes that its line has run. */
export function recordStatement(lowering: Lowering): void {
  const { unit, code, scopes } = lowering;
  recordEdge(lowering);
  const line = unit.sites.at(-1)?.line;
  if (!unit.isRecorded || !scopes.role.isSolution || line === undefined) return;
  unit.statementLines.add(line);
  code.emit(`$lines?.add(${line});`);
}

/** Returns what to put before an operand of the comma operator that reads the cell. */
export function beforeReading(cell: Cell): string {
  return cell === undefined ? "" : `${ifOn(`read(${cell})`)}, `;
}

/** Returns `assignment`, which writes the cell, with its hooks. */
export function recordWrite(cell: Cell, assignment: string, { code }: Lowering): string {
  if (cell === undefined) return assignment;
  const result = code.newTemporary();
  const before = ifOn(`willWrite(${cell})`);
  return `(${before}, ${result} = (${assignment}), ${ifOn(`wrote(${cell})`)}, ${result})`;
}

/** Emits a call with the hooks by which a built-in's writes, such as those of `push`, are found. */
export function recordCall(
  call: { callee: string; self: string; args: string },
  emitCall: (args: string) => string,
  { unit, code }: Lowering,
): string {
  if (!unit.isRecorded) return emitCall(call.args);
  const args = code.keep(call.args);
  code.emit(`${ifOn(`willCall(${call.callee}, ${call.self}, ${args})`)};`);
  const result = emitCall(args);
  code.emit(`${ifOn(`called(${call.callee}, ${call.self}, ${args})`)};`);
  return result;
}
