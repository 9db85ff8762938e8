/** Turns clang's IR into IR whose functions keep to the contract in ../module.ts. */
import { instructionsOf, type IrModule } from "../ir/read.ts";
import type { CModule } from "../module.ts";
import { pastLimit } from "../rejection.ts";
import { lowerFunction } from "./function.ts";
import { ModuleTables } from "./tables.ts";

/** Some 3,000 statements. Generating code for many more would take longer than anyone should wait. */
const MOST_INSTRUCTIONS = 20_000;

export function lowerModule(module: IrModule): {
  ir: string;
  tables: Omit<CModule, "file" | "edition" | "wasm">;
} {
  if ([...module.functions.values()].flatMap(instructionsOf).length > MOST_INSTRUCTIONS) {
    throw pastLimit(
      `This file compiles to more than the limit of ${MOST_INSTRUCTIONS} instructions.`,
    );
  }
  const tables = new ModuleTables(module);
  const lowered = [...module.functions.values()].map((definition, index) =>
    lowerFunction(definition, index, tables),
  );
  const ir = [
    ...module.target,
    "declare void @checkAccess(i32, ptr, i32)",
    ...[...module.types.named].map(([name, body]) => `${name} = type ${body}`),
    tables.statics.definition((text) => tables.resolveSymbols(text)),
    ...lowered.map(({ ir }) => ir),
  ].join("\n");
  const { objects, zerosAddress, end } = tables.statics;
  return {
    ir,
    tables: {
      functions: lowered.map(({ description }) => description),
      callees: tables.callees,
      sites: tables.sites,
      statics: objects,
      zerosAddress,
      staticsEnd: end,
    },
  };
}
