/** Questions for a person at a terminal. Callers check `canAsk` first: a script is never asked. */
import { createInterface } from "node:readline";
import { Writable } from "node:stream";

export function canAsk(): boolean {
  return process.stdin.isTTY === true;
}

/** Ctrl-C and Ctrl-D answer with nothing. A secret answer is not echoed. */
export function ask(question: string, { secret = false } = {}): Promise<string> {
  const output = secret ? new Writable({ write: (_, __, done) => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true });
  if (secret) process.stderr.write(question);
  return new Promise((resolve) => {
    let answer: string | null = null;
    lines.on("close", () => {
      if (secret || answer === null) process.stderr.write("\n");
      resolve(answer?.trim() ?? "");
    });
    lines.question(question, (typed) => {
      answer = typed;
      lines.close();
    });
  });
}

export async function confirm(question: string): Promise<boolean> {
  return /^y(es)?$/i.test(await ask(`${question} [y/N] `));
}
