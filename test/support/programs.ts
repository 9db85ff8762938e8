import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** Returns the path of the first of these programs that is on the PATH. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/**
 * Works as `describe`, for tests that need a program that npm cannot install. Without the program
 * they are skipped with a message, except in CI, where they fail. `program` may be a list of
 * alternative names.
 */
export function describeWith(program: string | string[], title: string, body: () => void) {
  const names = [program].flat();
  if (findProgram(...names) !== undefined) return describe(title, body);
  const reason = `${names[0]} is not installed`;
  if (process.env.CI === "true") {
    return it(title, () => {
      throw new Error(`${reason}, and no test may be skipped in CI.`);
    });
  }
  process.stderr.write(`Skipped, because ${reason}: ${title}\n`);
  return describe.skip(title, body);
}
