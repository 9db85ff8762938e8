/**
 * Implements --trace, --json and --record of `umix run`. Each of them repeats the run with
 * recording on.
 */
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { UNLIMITED_LENGTH, recordUpTo, withRecorder } from "#grading";
import type { RecordResult, RecordingInputs, WindowRecorder } from "#grading";
import { windowAfter, type Entry, type Recording, type RecordingWindow } from "#protocol";
import type { Runner } from "#umix";
import { Failure } from "../../../failure.ts";
import { escapeJson, escapeLine } from "../../../terminal/escape.ts";
import { print, printToStderr, printWarning } from "../../../terminal/print.ts";
import { drawTrace } from "./draw-trace.ts";
import { buildViewerHtml } from "./viewer-html.ts";

export interface RecordingOptions {
  trace?: boolean;
  traceFrom?: number;
  traceLength?: number;
  json?: boolean;
  /** The path of the HTML page that --record saves. */
  record?: string;
}

/**
 * The maximum number of entries (statements and events) that --trace prints, that --record saves in
 * its HTML page, and that --json records in one batch.
 */
const MAX_ENTRIES = { terminal: 2000, page: 20_000, json: 10_000 };

function recordingIn(recorded: RecordResult): Recording {
  // This cannot happen, because the same files have just compiled and run without recording.
  if (recorded.status === "rejected") throw new Error(`${recorded.file.name} cannot be recorded`);
  return recorded.recording;
}

function windowOf(options: RecordingOptions, maxEntries: number): RecordingWindow {
  const { traceFrom: from = 0, traceLength: length = UNLIMITED_LENGTH } = options;
  return { from, length, skip: 0, mostEntries: maxEntries };
}

/**
 * Returns an entry as --json prints it. Indexes into the recording's tables are left out, since
 * they mean nothing outside that recording.
 */
function jsonOf({ files }: Recording, entry: Entry): object {
  const { at, pid, file, line, stack, reads, changes, isResumed = false, event } = entry;
  return {
    at,
    pid,
    file: file === null ? null : files[file]?.name,
    line,
    stack: stack.map((frame) => ({ name: frame.name, line: frame.line })),
    reads: reads.map(({ name, value }) => ({ name, value })),
    changes: changes.map(({ name, before, after }) => ({ name, before, after })),
    isResumed,
    event: event ? { kind: event.kind, value: event.value, text: event.text } : null,
  };
}

/**
 * Prints the run as JSON lines. It records the run in consecutive windows of time, so that memory
 * use does not grow with the run's length.
 */
async function printJsonLines(
  record: WindowRecorder,
  options: RecordingOptions,
): Promise<Recording> {
  let window = windowOf(options, MAX_ENTRIES.json);
  for (;;) {
    const recording = recordingIn(await record(window));
    const lines = recording.entries.map((entry) =>
      escapeJson(JSON.stringify(jsonOf(recording, entry))),
    );
    const hasRoom = process.stdout.write(lines.map((line) => `${line}\n`).join(""));
    if (!hasRoom) await once(process.stdout, "drain");
    if (recording.endedBy !== "full") return recording;
    window = windowAfter(recording);
  }
}

async function savePage(
  record: WindowRecorder,
  path: string,
  options: RecordingOptions,
  failsAt: number | null,
): Promise<Recording> {
  const hasExplicitWindow = options.traceFrom !== undefined || options.traceLength !== undefined;
  const recording = recordingIn(
    await (hasExplicitWindow
      ? record(windowOf(options, MAX_ENTRIES.page))
      : recordUpTo(record, failsAt, MAX_ENTRIES.page)),
  );
  const page = await buildViewerHtml(recording);
  await writeFile(path, page).catch((cause: Error) => {
    throw new Failure(`The recording could not be saved as ${path}.`, cause.message);
  });
  printToStderr(`The recording is saved as ${escapeLine(path)}. Open it in a browser.`);
  return recording;
}

/**
 * Prints or saves the recording. `failsAt` is the time at which the run broke a rule, if it did,
 * and a saved page then shows what led up to that violation.
 */
export function showRecording(
  runner: Runner,
  replay: RecordingInputs,
  options: RecordingOptions,
  failsAt: number | null,
): Promise<void> {
  return withRecorder(runner, replay, async (record) => {
    let recording = options.json ? await printJsonLines(record, options) : null;
    if (options.record !== undefined)
      recording = await savePage(record, options.record, options, failsAt);
    if (recording === null) {
      recording = recordingIn(await record(windowOf(options, MAX_ENTRIES.terminal)));
      print(drawTrace(recording));
    }
    if (recording.entries.length === 0) recording.warnings.forEach(printWarning);
  });
}
