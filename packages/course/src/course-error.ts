import type { ErrorCode } from "#protocol";

type Code = Extract<ErrorCode, "invalid" | "too-large" | "needs-force">;

const MAX_DETAILS = 100;

/** An error whose message is shown to the user. `details` has a line for each problem. */
export class CourseError extends Error {
  override readonly name = "CourseError";
  readonly code: Code;
  readonly details: string[];

  constructor(code: Code, message: string, details: readonly string[] = []) {
    super(message);
    this.code = code;
    this.details = details.slice(0, MAX_DETAILS);
    const leftOut = details.length - MAX_DETAILS;
    if (leftOut > 0) this.details.push(`And ${leftOut.toLocaleString("en-US")} more.`);
  }
}
