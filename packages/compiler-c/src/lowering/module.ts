/** Turns clang's IR into IR whose functions keep to the contract in ../module.ts. */
import { instructionsOf, type IrModule } from "../ir/read.ts";
import type { CModule } from "../module.ts";
import { pastLimit } from "../rejection.ts";
import { lowerFunction } from "./function.ts";
import { ModuleTables } from "./tables.ts";

/** Generating code takes time in proportion to a file's size, and to the square of a function's. */
const MOST_INSTRUCTIONS = { file: 20_000, function: 8000 };

function checkSize({ functions }: IrModule): void {
  const sizes = [...functions.values()].map((definition) => instructionsOf(definition).length);
  const { file, function: inFunction } = MOST_INSTRUCTIONS;
  if (
    sizes.reduce((sum, size) => sum + size, 0) > file ||
    sizes.some((size) => size > inFunction)
  ) {
    throw pastLimit(
      `This is too much code: the limit is ${file} instructions, and ${inFunction} in one function.`,
    );
  }
}

export function lowerModule(module: IrModule): {
  ir: string;
  tables: Omit<CModule, "file" | "edition" | "wasm">;
} {
  checkSize(module);
  const tables = new ModuleTables(module);
  const lowered = [...module.functions.values()].map((definition, index) =>
    lowerFunction(definition, index, tables),
  );
  const ir = [
    ...module.target,
    "declare void @checkAccess(i32, ptr, i32, i32)",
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
