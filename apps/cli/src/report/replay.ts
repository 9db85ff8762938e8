import type { Diagnosis } from "#protocol";
import type { QuotedFile } from "../terminal/diagnostic.ts";
import { shellWord } from "../terminal/escape.ts";
import { style } from "../terminal/style.ts";

export type FailingProgram = NonNullable<Diagnosis["replay"]>;

/**
 * A workload with more characters than this is replayed from a file, and not typed in the command.
 */
const LONGEST_WORKLOAD_TYPED = 200;

/**
 * Returns instructions for running the smallest failing program again. Without `verbose` the report
 * shows only an excerpt of that program, so the instructions say to get all of it with --verbose.
 */
export function formatReplay(
  file: QuotedFile,
  { workload, fileName }: FailingProgram,
  verbose: boolean,
): string {
  const kernel = `--kernel ${shellWord(file.name)}`;
  if (workload !== undefined && workload.length <= LONGEST_WORKLOAD_TYPED) {
    return `Replay it: ${style.bold(`umix run --workload ${shellWord(workload)} ${kernel}`)}`;
  }
  const name = shellWord(fileName);
  const command = style.bold(`umix run ${name} ${kernel}`);
  return verbose
    ? `To replay this failure, save the program above as ${name}, and run: ${command}`
    : `To replay this failure, add --verbose, save the program that it prints as ${name}, and run: ${command}`;
}
