/** One run of a program or a workload. */
import { BANNER, eventsOf, haltOutput } from "#umix";
import type { Diagnostic, Kind, Limits, Run, Runner, RunRequest, SourceFile } from "#umix";
import type { SessionOptions } from "#umix";
import { hasMain, isWorkloadName, kindOfSolution } from "./roles.ts";

/** What one run is about. */
export interface Subject {
  kind: Kind;
  /** It is null for what Umix has built in. */
  kernel: SourceFile | null;
  /** It is null for a workload that was typed. */
  file: SourceFile | null;
}

/** A file does not compile. */
export interface Rejected {
  status: "rejected";
  file: SourceFile;
  errors: Diagnostic[];
}

/** `warnings` are the compiler's, about the kernel. */
export type Attempt = ({ status: "ran"; run: Run } | Rejected) & { warnings: Diagnostic[] };

export interface OutputPiece {
  stream: "output" | "debug";
  text: string;
}

/** Returns the kind that the file solves, if it cannot be run by itself because it has no Main. */
export function kindNeedingProgram(file: SourceFile): Kind | undefined {
  return isWorkloadName(file.name) || hasMain(file) ? undefined : kindOfSolution(file);
}

/** The request for a program that is only traced, and that no rule judges. */
export function plainRequestOf(file: SourceFile): RunRequest {
  return { program: { kind: "file", file }, debugOutput: true };
}

export async function runOnce(
  runner: Runner,
  { kind, kernel, file }: Subject,
  request: RunRequest,
  limits?: Partial<Limits>,
  onSearchProgress?: SessionOptions["onSearchProgress"],
): Promise<Attempt> {
  const options = { kind: kind.name, kernel, limits, allowBuiltin: true, onSearchProgress };
  let warnings: Diagnostic[] = [];
  const result = await runner.withSession(options, (session) => {
    warnings = session.facts?.warnings ?? [];
    return session.run([request]);
  });
  const outcome = result.status === "done" ? result.value[0] : result;
  if (outcome?.status === "ran") return { status: "ran", run: outcome, warnings };
  const culprit = result.status === "rejected" ? kernel : file;
  if (outcome?.status !== "rejected" || !culprit)
    throw new Error("The sandbox skipped its only run.");
  return { status: "rejected", file: culprit, errors: outcome.errors, warnings };
}

/** All that a program's run prints, with the debug output in its place among the rest. */
export function outputPiecesOf({ trace, halt, debugOutput }: Run): OutputPiece[] {
  const pieces: OutputPiece[] = [];
  let pending = BANNER;
  let debugged = 0;
  const addDebugBefore = (index: number): void => {
    for (let piece; (piece = debugOutput[debugged]) && piece.at <= index; debugged++) {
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

/** A rule may be about another process than the one that was running when it broke. */
export function isHaltAtFault({ halt, violation }: Run): boolean {
  if (halt.cause === "normal" || halt.position === null) return false;
  return (violation?.line ?? halt.position.line) === halt.position.line;
}
