/**
 * Asks questions at a terminal. Callers must check `canAsk` first, so that a script is never asked.
 */
import { createInterface } from "node:readline";
import { Writable } from "node:stream";

export function canAsk(): boolean {
  return process.stdin.isTTY === true;
}

/** Returns the line that was typed, or "" after Ctrl-C or Ctrl-D. */
export function ask(question: string): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: true });
  return new Promise((resolve) => {
    let answer: string | null = null;
    lines.on("close", () => {
      if (answer === null) process.stderr.write("\n");
      resolve(answer?.trim() ?? "");
    });
    lines.question(question, (typed) => {
      answer = typed;
      lines.close();
    });
  });
}

/**
 * Reads the first line that is not blank, without echoing it. Returns "" after Ctrl-C or Ctrl-D, or
 * if `signal` is aborted.
 */
export function askSecret(question: string, signal?: AbortSignal): Promise<string> {
  const output = new Writable({ write: (_, __, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal: true, signal });
  process.stderr.write(question);
  return new Promise((resolve) => {
    lines.on("line", (typed) => {
      if (typed.trim() === "") return;
      resolve(typed.trim());
      lines.close();
    });
    lines.on("close", () => {
      process.stderr.write("\n");
      resolve("");
    });
  });
}

export async function confirm(question: string): Promise<boolean> {
  return /^y(es)?$/i.test(await ask(`${question} [y/N] `));
}
