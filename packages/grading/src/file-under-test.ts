/**
 * Opens a sandbox session with the student's file loaded, and calls `use` with that session, the
 * results of the compiler's analysis of the file, and the file's text.
 */
import type { Runner, SessionOptions, SessionResult } from "#umix";
import type { FileUnderTest } from "./judge.ts";

export function withFileUnderTest<Value>(
  runner: Runner,
  options: SessionOptions,
  use: (file: FileUnderTest) => Promise<Value>,
): Promise<SessionResult<Value>> {
  return runner.withSession(options, (session) => {
    if (session.facts === null || options.kernel === null)
      throw new Error("The session has no kernel");
    return use({ session, facts: session.facts, source: options.kernel.text });
  });
}
