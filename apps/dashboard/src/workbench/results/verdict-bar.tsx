import { useSyncExternalStore, type ReactNode } from "react";
import type { ClangState, BrowserEngine } from "#browser";
import type { SourceFile } from "#umix";
import { Message } from "../../ui/message.tsx";
import { TONE_ICONS, type Tone } from "../../ui/tone.ts";
import { isSameFile, type BrowserJobs } from "../engine/use-browser-jobs.ts";
import { verdictOn } from "./verdict.ts";

interface VerdictBarProps {
  engine: BrowserEngine;
  jobs: BrowserJobs;
  solution: SourceFile;
  onShowTests: () => void;
}

interface BarContent {
  verdict: "idle" | "testing" | "passed" | "failed";
  tone: Tone;
  text: string;
  /** The progress of the tests or of the compiler's download, from 0 to 1. */
  progress?: number | null;
}

const megabytes = (bytes: number): number => Math.round(bytes / 1e6);

function contentOfDownload({ bytes, totalBytes }: ClangState & { status: "loading" }): BarContent {
  const of = totalBytes === null ? "" : ` of ${megabytes(totalBytes)}`;
  return {
    verdict: "testing",
    tone: "info",
    text: `Downloading the C compiler (first time only): ${megabytes(bytes)}${of} MB`,
    progress: totalBytes === null ? null : bytes / totalBytes,
  };
}

function contentOfTests(
  { tests: { running, last }, diagnostics, checkError }: BrowserJobs,
  solution: SourceFile,
): BarContent {
  const error = diagnostics?.find(({ severity }) => severity === "error");
  if (error !== undefined) {
    const place = error.line === null ? "" : `Line ${error.line}: `;
    return { verdict: "failed", tone: "bad", text: place + error.message };
  }
  if (running === null && last === null) {
    if (checkError !== null) return { verdict: "idle", tone: "warn", text: checkError.message };
    return {
      verdict: "idle",
      tone: "neutral",
      text: `${solution.name} is tested as you change it.`,
    };
  }
  const isOutdated = running !== null && running.input !== last?.input;
  if (last === null || isOutdated || !isSameFile(last.input.kernel, solution)) {
    const text = `Testing ${solution.name}…`;
    return { verdict: "testing", tone: "neutral", text, progress: running?.progress };
  }
  if (last.status === "stopped")
    return { verdict: "idle", tone: "neutral", text: "The tests were stopped." };
  if (last.status === "failed") return { verdict: "idle", tone: "warn", text: last.error.message };
  const { isPassed, tone, text } = verdictOn(last.input, last.result);
  return { verdict: isPassed ? "passed" : "failed", tone, text };
}

/**
 * The bar under the editor. It shows the open file's first error, or else the result of the
 * solution's tests.
 */
export function VerdictBar({ engine, jobs, solution, onShowTests }: VerdictBarProps): ReactNode {
  const clang = useSyncExternalStore(engine.subscribe, engine.getClangState);
  const { verdict, tone, text, progress } =
    clang.status === "loading" ? contentOfDownload(clang) : contentOfTests(jobs, solution);
  const Icon = TONE_ICONS[tone];
  return (
    <div className="verdict-bar" data-verdict={verdict} data-tone={tone}>
      <Icon className="toned" />
      <span role="status" aria-busy={verdict === "testing"}>
        <Message>{text}</Message>
      </span>
      {typeof progress === "number" && <progress aria-label="Progress" value={progress} />}
      {jobs.tests.last !== null && (
        <button type="button" className="button quiet" onClick={onShowTests}>
          Details
        </button>
      )}
    </div>
  );
}
