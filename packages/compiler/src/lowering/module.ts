import type { SourceFile } from "#umix";
import type { Analysis } from "../analysis/analyse.ts";
import type { Role } from "../analysis/role.ts";
import type { CompiledModule } from "../runtime/compiled-module.ts";
import { lowerStatements } from "./block.ts";
import { assemble } from "./function.ts";
import { Lowering, quote, type Unit } from "./lowering.ts";
import { valueOf } from "./variables.ts";

/** The module's own code is one more function, whose locals are the module-level variables. */
export function lowerModule(file: SourceFile, analysis: Analysis, role: Role): CompiledModule {
  const { program, scopes, messages, entryPoint } = analysis;
  const isKernel = role.name === "kernel";
  const unit: Unit = { text: file.text, scopes, messages, sites: [], functions: [], isKernel };
  const lowering = new Lowering(unit, scopes.module.procedure);

  lowering.code.emit("$.moduleFrame = $f;");
  lowerStatements(program, program.body, lowering);
  lowering.reach(entryPoint.declaration);
  const entry = valueOf(entryPoint, lowering);
  lowering.code.emit(`return () => $.entryPoint(${quote(role.entryPoint)}, ${entry});`);

  const code = `const $u = $.uninitialised, $i = $.functions; ${assemble(program, lowering, "arrow")}`;
  return { file: file.name, side: role.name, code, sites: unit.sites, functions: unit.functions };
}
