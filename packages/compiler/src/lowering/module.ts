/**
 * A module's top level is lowered like a function that returns the entry points.
 *
 *     export function Main() {}    Main$0 = function Main() { … };
 *                                  return { Main: () => $.entryPoint("Main", Main$0) };
 */
import type { SourceFile } from "#umix";
import type { Analysis } from "../analysis/analyse.ts";
import { CallGraph } from "../analysis/call-graph.ts";
import { moduleApiFor } from "../runtime/api.ts";
import type { CompiledModule } from "../runtime/compiled-module.ts";
import { lowerStatements } from "./block.ts";
import { assemble } from "./function.ts";
import { Lowering, quote, type CompilationUnit } from "./lowering.ts";
import { HOOK_DECLARATIONS } from "./recording.ts";
import { expressionFor } from "./variables.ts";

/**
 * Lowers a whole file. Its top-level code becomes one more function, whose locals are the
 * module-level variables.
 */
export function lowerModule(file: SourceFile, analysis: Analysis): CompiledModule {
  const { program, scopes, messageCode, entryPoints } = analysis;
  const { side, kind, isRecorded } = scopes.role;
  const isKernel = side === "kernel";
  const isPreemptible = !isKernel && kind.preempts === true;
  const unit: CompilationUnit = {
    text: file.text,
    scopes,
    messageCode,
    callGraph: new CallGraph(scopes),
    sites: [],
    functions: [],
    plainFunctions: new Set(),
    constants: moduleApiFor(scopes.role).constants,
    apiCalls: new Set(),
    isKernel,
    isPreemptible,
    isRecorded,
    statementLines: new Set(),
  };
  const lowering = new Lowering(unit, scopes.module.procedure);

  lowering.code.emit("$.moduleFrame = $f;");
  lowerStatements(program, program.body, lowering);
  const lookUps = [...entryPoints].map(([name, binding]) => {
    lowering.emitPosition(binding.declaration);
    return `${name}: () => $.entryPoint(${quote(name)}, ${expressionFor(binding, lowering)})`;
  });
  lowering.code.return(`{ ${lookUps.join(", ")} }`);

  const hooks = isRecorded ? HOOK_DECLARATIONS : "";
  const body = assemble(program, lowering, "arrow", "(module)");
  const apiCalls = [...unit.apiCalls].map((name) => `const $_${name} = $.api.${name};`).join("");
  // A plain function is compiled without a state machine, because it is never suspended.
  const plainEntryPoints = [...entryPoints].flatMap(([name, binding]) => {
    const definition = unit.callGraph.functionBoundTo(binding);
    return definition && unit.plainFunctions.has(definition) ? [name] : [];
  });
  return {
    file: file.name,
    side,
    isRecorded,
    statementLines: [...unit.statementLines],
    code: `const $u = $.uninitialised, $i = $.functions; ${apiCalls}${hooks}${body}`,
    sites: unit.sites,
    functions: unit.functions,
    plainEntryPoints,
  };
}
