import { readFile } from "node:fs/promises";
import {
  BANNER,
  eventsOf,
  haltOutput,
  type Run,
  type Runner,
  type RunRequest,
  type SourceFile,
} from "#umix";
import { Failure } from "../../../failure.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { escapeText } from "../../../terminal/escape.ts";
import { print, printNote } from "../../../terminal/print.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { loadSource } from "../folder/load-source.ts";
import { KERNEL_NAMES, roleOf } from "../folder/roles.ts";
import { drawTrace } from "../trace/draw-trace.ts";
import { kernelEventsFor } from "../trace/moments.ts";
import { reportErrors, reportWarnings } from "./compile-errors.ts";
import type { ChosenLimits } from "./limit-option.ts";
import { withRunner, type Realm } from "./runner.ts";

export interface RunOptions {
  kernel?: string;
  trace?: boolean;
  traceFrom: number;
  traceLength: number;
  limit?: ChosenLimits;
}

export async function run(realm: Realm, path: string, options: RunOptions): Promise<void> {
  const load = (name: string): Promise<SourceFile> => loadSource(name, options.limit?.sourceBytes);
  const program = await load(path);
  const kernel = options.kernel === undefined ? null : await load(options.kernel);
  if (roleOf(program) === "kernel") {
    throw new Failure(
      `${program.name} is a kernel, and a kernel needs a program to run.`,
      `Try umix test, or umix run PROGRAM --kernel ${program.name}.`,
    );
  }

  await withRunner(realm, options.limit, async (runner) => {
    const window = { from: options.traceFrom, length: options.traceLength };
    const recording = options.trace && kernel ? kernelEventsFor(window) : {};
    const actual = await runOnce(runner, kernel, program, { debugOutput: true, ...recording });
    if (actual === null) return;
    if (options.trace) {
      const expected = kernel && (await runOnce(runner, null, program, {}));
      print(drawTrace({ actual, expected, window }, process.stdout.columns || 100));
    } else {
      printOutput(actual);
    }
    if (actual.halt.cause === "normal") return;
    process.exitCode = 1;
    const culprit = actual.halt.side === "kernel" ? kernel : program;
    if (culprit && actual.halt.position) {
      printNote(`\n${formatDiagnostic(culprit, actual.halt, errorStyle)}`);
    }
  });
  if (kernel === null && process.stderr.isTTY) await mentionUnusedKernel();
}

/** Null when either file does not compile, which has then been reported. */
async function runOnce(
  runner: Runner,
  kernel: SourceFile | null,
  file: SourceFile,
  request: Omit<RunRequest, "program">,
): Promise<Run | null> {
  const result = await runner.withSession({ kernel, allowBuiltinSwitch: true }, (session) => {
    if (kernel) reportWarnings(kernel, session.facts?.warnings);
    return session.run([{ ...request, program: { kind: "file", file } }]);
  });
  const outcome = result.status === "done" ? result.value[0] : result;
  if (outcome?.status === "ran") return outcome;
  if (outcome?.status !== "rejected") throw new Error("The sandbox skipped its only run.");
  reportErrors(result.status === "rejected" && kernel ? kernel : file, outcome.errors);
  return null;
}

/** Debug output goes to standard error, in its place among the rest. */
function printOutput({ trace, halt, debugOutput }: Run): void {
  const write = (stream: NodeJS.WriteStream, text: string): void => {
    if (text !== "") stream.write(stream.isTTY ? escapeText(text) : text);
  };
  let pending = BANNER;
  let debugged = 0;
  const writeDebugBefore = (index: number): void => {
    for (let piece; (piece = debugOutput[debugged]) && piece.at <= index; debugged++) {
      write(process.stdout, pending);
      pending = "";
      write(process.stderr, piece.text);
    }
  };
  let index = 0;
  for (const event of eventsOf(trace)) {
    writeDebugBefore(index++);
    if (event.kind === "print") pending += event.text;
  }
  writeDebugBefore(Infinity);
  write(process.stdout, pending + haltOutput(halt));
}

/** Right output from the built-in switch is easily taken for proof that one's own kernel works. */
async function mentionUnusedKernel(): Promise<void> {
  for (const name of KERNEL_NAMES) {
    const text = await readFile(name, "utf8").catch(() => "");
    if (!/^[^/*\n]*\bSaveContext *\(/m.test(text)) continue;
    printNote(errorStyle.dim(`\nThat was the built-in switch. For yours, add --kernel ${name}`));
    return;
  }
}
