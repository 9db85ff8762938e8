/**
 * What the files of this folder share. Each lowers one kind of construct into the state machine of
 * the function being compiled. In the code that they emit, `$` is the Runtime, `$f` the Frame,
 * `$pc` the label to go to, and `$v` the result of the last call or the exception being handled.
 * The examples in this folder leave out line tracking and the renaming of variables, and write
 * `CALL(f)` for a call as call.ts emits it. They write a jump as `goto`:
 *
 *     goto 3    $pc = 3; continue;
 */
import type * as t from "@babel/types";
import { shorten } from "#umix";
import type { CallGraph } from "../analysis/call-graph.ts";
import type { Messages } from "../analysis/messages.ts";
import type { Procedure, Scopes } from "../analysis/scope.ts";
import { positionOf } from "../compile-error.ts";
import type { FunctionInfo, Site } from "../runtime/compiled-module.ts";
import { endOf, startOf } from "../syntax-tree.ts";
import type { Enclosure } from "./jumps.ts";
import { StateMachine } from "./state-machine.ts";

/** The file being compiled. */
export interface Unit {
  readonly text: string;
  readonly scopes: Scopes;
  readonly messages: Messages;
  readonly calls: CallGraph;
  readonly sites: Site[];
  readonly functions: FunctionInfo[];
  readonly plainFunctions: Set<t.Node>;
  /** The values of Umix's constants, and the calls of Umix that the code has named so far. */
  readonly constants: Partial<Record<string, number>>;
  readonly apiCalls: Set<string>;
  /** A kernel gets extra code, to measure its data and to count the steps of debug output apart. */
  readonly isKernel: boolean;
  /** A process can then be stopped at each turn of a loop, and before each access to a property. */
  readonly isPreempted: boolean;
  /** It gets the hooks of recording.ts. */
  readonly isRecorded: boolean;
  /** The lines whose hooks note that they have run. */
  readonly statementLines: Set<number>;
}

/** Expressions without effects, for an object and for a key. */
export interface Property {
  object: string;
  key: string;
}

export class Lowering {
  readonly code = new StateMachine();
  /** The loops, labels and `finally` blocks round the current statement, innermost last. */
  readonly enclosures: Enclosure[] = [];
  readonly unit: Unit;
  readonly scopes: Scopes;
  readonly procedure: Procedure;
  isConstructor = false;
  /** Emits what follows `super()`. Arrow functions inherit it from their constructor. */
  afterSuper: ((lowering: Lowering) => void) | null = null;

  constructor(unit: Unit, procedure: Procedure) {
    this.unit = unit;
    this.scopes = unit.scopes;
    this.procedure = procedure;
  }

  site(node: t.Node, callee?: t.Node): number {
    const spelling = callee ? this.unit.text.slice(startOf(callee), endOf(callee)) : "";
    const site = {
      ...positionOf(node),
      offset: startOf(node),
      forMessage:
        callee !== undefined && this.unit.isKernel && this.unit.messages.isForMessage(node),
      callee: shorten(spelling),
    };
    return this.unit.sites.push(site) - 1;
  }

  /** Returns an expression for one of Umix's exports. The module looks each call up once, as it starts. */
  apiValue(name: string): string {
    const constant = this.unit.constants[name];
    if (typeof constant === "number") return `(${constant})`;
    this.unit.apiCalls.add(name);
    return `$_${name}`;
  }

  /** Notes that execution has reached `node`, a call of `callee` if that is given. */
  reach(node: t.Node, callee?: t.Node): void {
    this.code.emit(`$f.at = ${this.site(node, callee)};`);
  }

  /** Lets another process run before `object[key]` is touched. Both must be kept already. */
  giveWayBefore(node: t.Node, { object, key }: Property, isWrite: boolean): void {
    this.reach(node);
    this.code.giveWayIf(`$.givesWayAtAccess($f, ${object}, ${key}, ${isWrite})`);
  }

  /** Notes that execution has reached the closing brace of `node`. */
  reachEndOf(node: t.Node): void {
    const { line, column } = node.loc?.end ?? { line: 1, column: 1 };
    const site = { line, column: Math.max(column, 1), offset: endOf(node) };
    this.code.emit(
      `$f.at = ${this.unit.sites.push({ ...site, forMessage: false, callee: "" }) - 1};`,
    );
  }
}

export const quote = (text: string): string => JSON.stringify(text);

/** Names with a `$` are ours, so a student's that has one gets another at its end. */
export const unreserved = (name: string): string => (name.includes("$") ? `${name}$` : name);
