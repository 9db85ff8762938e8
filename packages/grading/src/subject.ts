/**
 * Opens a sandbox session with the student's file loaded, and calls `use` with a `Subject`: that
 * session, the compiler's facts about the file, and its text.
 */
import type { Runner, SessionOptions, SessionResult } from "#umix";
import type { Subject } from "./judge.ts";

export function withSubject<Value>(
  runner: Runner,
  options: SessionOptions,
  use: (subject: Subject) => Promise<Value>,
): Promise<SessionResult<Value>> {
  return runner.withSession(options, (session) => {
    if (session.facts === null || options.kernel === null)
      throw new Error("The session has no kernel");
    return use({ session, facts: session.facts, source: options.kernel.text });
  });
}
