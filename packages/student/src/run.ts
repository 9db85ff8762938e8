/** Runs one program, or one workload (a list of operations to perform on the student's code). */
import { BANNER, eventsOf, haltOutput, required } from "#umix";
import type { Diagnostic, Kind, Limits, Run, Runner, RunRequest, SourceFile } from "#umix";
import type { SessionOptions } from "#umix";
import { hasMain, isWorkloadName, kindOfSolution } from "./roles.ts";

/** What one run needs: the kind of assignment, and the files. */
export interface RunInputs {
  kind: Kind;
  /** The student's solution, or null to use Umix's built-in one. */
  kernel: SourceFile | null;
  /**
   * The program or the .workload file. It is null if the workload was entered as text, and is in no
   * file.
   */
  file: SourceFile | null;
}

/** The result when a file does not compile. */
export interface Rejected {
  status: "rejected";
  file: SourceFile;
  errors: Diagnostic[];
}

/** The result of one run. `warnings` are the compiler's warnings about the kernel. */
export type RunOrRejection = ({ status: "ran"; run: Run } | Rejected) & { warnings: Diagnostic[] };

export interface OutputPiece {
  stream: "output" | "debug";
  text: string;
}

/**
 * If the file is a solution with no Main, and so needs a program to run it, returns its kind of
 * assignment. Otherwise returns undefined.
 */
export function kindOfSolutionWithoutMain(file: SourceFile): Kind | undefined {
  return isWorkloadName(file.name) || hasMain(file) ? undefined : kindOfSolution(file);
}

/** Returns the request to run a program without judging it by any rule. */
export function unjudgedRequestFor(file: SourceFile): RunRequest {
  return { program: { kind: "file", file }, debugOutput: true };
}

export async function runOnce(
  runner: Runner,
  { kind, kernel, file }: RunInputs,
  request: RunRequest,
  limits?: Partial<Limits>,
  onSearchProgress?: SessionOptions["onSearchProgress"],
): Promise<RunOrRejection> {
  const options = { kind: kind.name, kernel, limits, allowBuiltin: true, onSearchProgress };
  let warnings: Diagnostic[] = [];
  const result = await runner.withSession(options, (session) => {
    warnings = session.facts?.warnings ?? [];
    return session.run([request]);
  });
  const reply = result.status === "done" ? result.value[0] : result;
  if (reply?.status === "ran") return { status: "ran", run: reply, warnings };
  const culprit = result.status === "rejected" ? kernel : file;
  if (reply?.status !== "rejected" || !culprit)
    throw new Error("The sandbox skipped its only run.");
  return { status: "rejected", file: culprit, errors: reply.errors, warnings };
}

/** Returns all that a run printed, with its debug output interleaved in the right order. */
export function outputPiecesOf({ trace, halt, debugOutput }: Run): OutputPiece[] {
  const pieces: OutputPiece[] = [];
  let pending = BANNER;
  let nextDebugIndex = 0;
  const addDebugBefore = (index: number): void => {
    while (nextDebugIndex < debugOutput.length) {
      const piece = required(debugOutput[nextDebugIndex], "a piece of debug output");
      if (piece.at > index) return;
      nextDebugIndex++;
      pieces.push({ stream: "output", text: pending }, { stream: "debug", text: piece.text });
      pending = "";
    }
  };
  let index = 0;
  for (const event of eventsOf(trace)) {
    addDebugBefore(index++);
    if (event.kind === "print") pending += event.text;
  }
  addDebugBefore(Infinity);
  pieces.push({ stream: "output", text: pending + haltOutput(halt) });
  return pieces.filter(({ text }) => text !== "");
}

/**
 * Whether the line at which the run halted is the line to blame. It is not if a rule was broken at
 * a different line, as when the rule concerns a process other than the running one.
 */
export function isHaltLineToBlame({ halt, violation }: Run): boolean {
  if (halt.cause === "normal" || halt.position === null) return false;
  return (violation?.line ?? halt.position.line) === halt.position.line;
}
