/** A sample's name is its path in fixtures/samples, such as "pa1/correct/local-flag.ts". */
import { globSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { installedPath } from "#installation";

export function samplePath(name: string): string {
  return installedPath("fixtures/samples", name);
}

export function sampleBytes(name: string): Buffer {
  return readFileSync(samplePath(name));
}

export function sampleText(name: string): string {
  return readFileSync(samplePath(name), "utf8");
}

/** Returns a sample in the form that a compiler or a sandbox takes. */
export function sampleSource(name: string): { name: string; text: string } {
  return { name: basename(name), text: sampleText(name) };
}

/** Returns a sample in the form that the engine grades. */
export function sampleSubmission(name: string): { fileName: string; bytes: Buffer } {
  return { fileName: basename(name), bytes: sampleBytes(name) };
}

/** Returns the sorted names of the samples that match a glob. There must be at least one. */
export function sampleNames(pattern: string): string[] {
  const names = globSync(pattern, { cwd: samplePath("") }).sort();
  if (names.length === 0) throw new Error(`No sample matches ${pattern}`);
  return names;
}
