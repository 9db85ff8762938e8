import type { Diagnosis } from "#protocol";
import type { QuotedFile } from "../terminal/diagnostic.ts";
import { shellWord } from "../terminal/escape.ts";
import { style } from "../terminal/style.ts";

export type FailingProgram = NonNullable<Diagnosis["replay"]>;

/**
 * A workload with more characters than this is replayed from a file, and not typed in the command.
 */
const LONGEST_WORKLOAD_TYPED = 200;

/** Returns the command that replays a smallest failure. */
export function formatReplay(file: QuotedFile, { workload, fileName }: FailingProgram): string {
  const kernel = `--kernel ${shellWord(file.name)}`;
  if (workload !== undefined && workload.length <= LONGEST_WORKLOAD_TYPED) {
    return `Replay it: ${style.bold(`umix run --workload ${shellWord(workload)} ${kernel}`)}`;
  }
  const name = shellWord(fileName);
  return `To replay it, save it whole as ${name}: ${style.bold(`umix run ${name} ${kernel}`)}`;
}
