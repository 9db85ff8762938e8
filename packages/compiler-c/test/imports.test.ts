import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const FILES = globSync(join(import.meta.dirname, "../src/runtime/**/*.ts"));

function importsOf(file: string): string[] {
  const imports = readFileSync(file, "utf8").matchAll(/from "(\.[^"]+)"/g);
  return [...imports].map(([, path]) => join(dirname(file), path));
}

function importsItself(file: string): boolean {
  const reached = new Set(importsOf(file));
  for (const imported of reached) for (const next of importsOf(imported)) reached.add(next);
  return reached.has(file);
}

test("no import in the runtime goes round in a circle, not even an import of types", () => {
  expect(FILES).not.toEqual([]);
  expect(FILES.filter(importsItself)).toEqual([]);
});
