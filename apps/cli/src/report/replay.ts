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
 * Says how to replay a smallest failure. Unless `verbose` is set, the report shows at most an
 * excerpt of the program, which would not run.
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
    ? `To replay it, save it as ${name}, and run: ${command}`
    : `To replay it, save the whole program from --verbose as ${name}, and run: ${command}`;
}
