import { Reachability, WARNINGS, flowWarnings } from "#analysis";
import type * as t from "@babel/types";
import type { Diagnostic } from "#umix";
import { rangeOf } from "../../compile-error.ts";
import { isFunction, withoutTypes } from "../../syntax-tree.ts";
import type { Analysis } from "../analyse.ts";
import { Constants } from "../constants.ts";
import { FlowBuilder, type FileFlowContext } from "./builder.ts";
import { methodNameOf } from "./definitions.ts";
import { visit } from "./expressions.ts";
import { UnsetLocals } from "./unset-locals.ts";

/** Finds which code in a file can run, starting from its module-level code and its entry points. */
export class Flow {
  readonly constants: Constants;
  readonly #analysis: Analysis;
  readonly #file: FileFlowContext;
  readonly #reach: Reachability;

  constructor(analysis: Analysis) {
    const { program, scopes, messageCode, entryPoints } = analysis;
    const constants = new Constants(scopes);
    this.constants = constants;
    this.#analysis = analysis;
    this.#file = {
      scopes,
      messageCode,
      constants,
      unsetLocals: new UnsetLocals(scopes, constants, messageCode),
      entryPointsWithResult: scopes.role.entryPoints.flatMap(({ name, ts }) => {
        const binding = entryPoints.get(name);
        return binding && !ts?.endsWith("void") ? constants.resolveAlias(binding.declaration) : [];
      }),
      graph: new Map(),
      starts: new Map(),
    };
    const module = new FlowBuilder(this.#file, program, "");
    module.makeReachableThrough(program);
    visit(program, module);
    this.#reach = new Reachability(this.#file.graph, [program, ...entryPoints.values()]);
  }

  /**
   * Returns whether `node` is reachable. The flow graph treats a use of `x.f` as reaching every
   * method named `f`. So a method counts as reachable only if its object literal or class is
   * reachable too.
   */
  canRun(node: t.Node): boolean {
    const { scopes, starts } = this.#file;
    for (let at: t.Node | undefined = node; at; at = scopes.parents.get(at)) {
      const start =
        at === node || /^(ObjectExpression|Class(Decl|Expr))/.test(at.type) ? starts.get(at) : null;
      if (start && !this.#reach.canRun(start)) return false;
    }
    return true;
  }

  /**
   * Returns the warnings about control flow and unused functions. If `typoWarnings` is not empty,
   * an unreachable `return` is not reported, since a typo may be its cause.
   */
  warnings(typoWarnings: readonly Diagnostic[]): Diagnostic[] {
    return [...flowWarnings(this.#reach, typoWarnings), ...this.#unusedFunctions()];
  }

  /**
   * Warns of functions that are never used, and of unreachable methods. A function that is used
   * only in dead code is not reported, because the dead code is reported instead.
   */
  #unusedFunctions(): Diagnostic[] {
    const { scopes, starts } = this.#file;
    return [...starts.keys()].flatMap((node) => {
      const method = methodNameOf(node);
      if (method !== undefined && "key" in node) {
        const isUnused = !this.canRun(node);
        return isUnused ? WARNINGS.unusedFunction(rangeOf(node.key), method) : [];
      }
      const binding = "id" in node && node.id ? scopes.declarations.get(node.id) : undefined;
      if (!binding?.initialiser || [...this.#analysis.entryPoints.values()].includes(binding))
        return [];
      const isUnused = binding.references.length === 0 && !binding.namespace;
      return isUnused && isFunction(withoutTypes(binding.initialiser))
        ? WARNINGS.unusedFunction(rangeOf(binding.declaration), binding.name)
        : [];
    });
  }
}
