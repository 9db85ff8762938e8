/**
 * The state that the files of this folder share. Each of those files lowers one kind of construct
 * into the state machine of the function being compiled.
 *
 * In the emitted code, `$` is the Runtime, `$f` is the Frame, `$pc` is the label to go to, and `$v`
 * is the result of the last call or the exception being handled.
 *
 * The examples in this folder leave out line tracking and the renaming of variables. They write
 * `CALL(f)` for a call as call.ts emits it, and `goto` for a jump:
 *
 *     goto 3    $pc = 3; continue;
 */
import type * as t from "@babel/types";
import { shorten } from "#umix";
import type { CallGraph } from "../analysis/call-graph.ts";
import type { MessageCodeFinder } from "../analysis/messages.ts";
import type { Procedure, Scopes } from "../analysis/scope.ts";
import { positionOf } from "../compile-error.ts";
import type { FunctionInfo, Site } from "../runtime/compiled-module.ts";
import { endOf, startOf } from "../syntax-tree.ts";
import type { EnclosingStatement } from "./jumps.ts";
import { StateMachine } from "./state-machine.ts";

/** The file being compiled. */
export interface CompilationUnit {
  readonly text: string;
  readonly scopes: Scopes;
  /** Identifies the code that only builds a message for debug output, a panic or an exception. */
  readonly messageCode: MessageCodeFinder;
  readonly callGraph: CallGraph;
  readonly sites: Site[];
  readonly functions: FunctionInfo[];
  /** The functions that are compiled without a state machine, and so cannot be suspended. */
  readonly plainFunctions: Set<t.Node>;
  /** The values of Umix's constants, by name. */
  readonly constants: Partial<Record<string, number>>;
  /** The names of Umix's functions that the code has used so far. */
  readonly apiCalls: Set<string>;
  /**
   * A kernel gets extra code that measures its data, and that counts the steps of debug output
   * separately.
   */
  readonly isKernel: boolean;
  /**
   * Whether a process can be preempted at each iteration of a loop, and before each access to a
   * property.
   */
  readonly isPreemptible: boolean;
  /** Whether the code gets the hooks of recording.ts. */
  readonly isRecorded: boolean;
  /** The lines that have a hook which reports that they have run. */
  readonly statementLines: Set<number>;
}

/** A property access, as two expressions that have no side effects. */
export interface Property {
  object: string;
  key: string;
}

/** The state of lowering one function. */
export class Lowering {
  readonly code = new StateMachine();
  /** The loops, labels and `finally` blocks that enclose the current statement, innermost last. */
  readonly enclosingStatements: EnclosingStatement[] = [];
  readonly unit: CompilationUnit;
  readonly scopes: Scopes;
  readonly procedure: Procedure;
  isConstructor = false;
  /**
   * Emits the initialisation of fields that follows `super()`. An arrow function inside a
   * constructor gets the same callback.
   */
  afterSuper: ((lowering: Lowering) => void) | null = null;

  constructor(unit: CompilationUnit, procedure: Procedure) {
    this.unit = unit;
    this.scopes = unit.scopes;
    this.procedure = procedure;
  }

  /** Adds the source position of `node` to the file's sites, and returns its index. */
  site(node: t.Node, callee?: t.Node): number {
    const spelling = callee ? this.unit.text.slice(startOf(callee), endOf(callee)) : "";
    const site: Site = {
      ...positionOf(node),
      offset: startOf(node),
      isInMessageExpression:
        callee !== undefined &&
        this.unit.isKernel &&
        this.unit.messageCode.isOnlyPrintedOrThrown(node),
      callee: shorten(spelling),
    };
    return this.unit.sites.push(site) - 1;
  }

  /**
   * Returns an expression for one of Umix's exports. A constant becomes its value. A function
   * becomes the variable `$_Name`, which the module sets once as it starts.
   */
  apiValue(name: string): string {
    const constant = this.unit.constants[name];
    if (typeof constant === "number") return `(${constant})`;
    this.unit.apiCalls.add(name);
    return `$_${name}`;
  }

  /**
   * Emits code that records `node` as the frame's current site, which is a numbered source
   * position. `callee` is given if `node` is a call.
   */
  emitPosition(node: t.Node, callee?: t.Node): void {
    this.code.emit(`$f.at = ${this.site(node, callee)};`);
  }

  /**
   * Emits a point at which the process can be preempted before it accesses `object[key]`. `object`
   * and `key` must be expressions without side effects, such as temporaries.
   */
  emitPreemptionPoint(node: t.Node, { object, key }: Property, isWrite: boolean): void {
    this.emitPosition(node);
    this.code.suspendIf(`$.tryPreemptAtAccess($f, ${object}, ${key}, ${isWrite})`);
  }

  /** Emits code that records the closing brace of `node` as the frame's current site. */
  emitEndPosition(node: t.Node): void {
    const { line, column } = node.loc?.end ?? { line: 1, column: 1 };
    const site = { line, column: Math.max(column, 1), offset: endOf(node) };
    this.code.emit(
      `$f.at = ${this.unit.sites.push({ ...site, isInMessageExpression: false, callee: "" }) - 1};`,
    );
  }
}

export const quote = (text: string): string => JSON.stringify(text);

/**
 * Generated names contain a `$`. So a student's name that contains a `$` gets a second `$` at its
 * end, and cannot collide with a generated name.
 */
export const escapeName = (name: string): string => (name.includes("$") ? `${name}$` : name);
