import type { Diagnosis } from "#protocol";
import type { QuotedFile } from "../terminal/diagnostic.ts";
import { shellQuote } from "../terminal/escape.ts";
import { style } from "../terminal/style.ts";

export type FailingProgram = NonNullable<Diagnosis["replay"]>;

/**
 * A workload with more characters than this is replayed from a file, and not typed in the command.
 */
const MAX_INLINE_WORKLOAD_LENGTH = 200;

/**
 * Returns instructions for running the smallest failing program again. Without `verbose` the report
 * shows only an excerpt of that program, so the instructions say to get all of it with --verbose.
 */
export function formatReplay(
  file: QuotedFile,
  { workload, fileName }: FailingProgram,
  verbose: boolean,
): string {
  const kernel = `--kernel ${shellQuote(file.name)}`;
  if (workload !== undefined && workload.length <= MAX_INLINE_WORKLOAD_LENGTH) {
    return `Replay it: ${style.bold(`umix run --workload ${shellQuote(workload)} ${kernel}`)}`;
  }
  const name = shellQuote(fileName);
  const command = style.bold(`umix run ${name} ${kernel}`);
  return verbose
    ? `To replay this failure, save the program above as ${name}, and run: ${command}`
    : `To replay this failure, add --verbose, save the program that it prints as ${name}, and run: ${command}`;
}
