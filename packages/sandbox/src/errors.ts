/** A failure of Umix Grader itself or of its host. It says nothing about the student's code. */
export class SandboxError extends Error {
  override name = "SandboxError";
}

export class ProcessDied extends SandboxError {
  readonly ranOutOfMemory: boolean;

  /** `exitDescription` is a phrase such as "exited with status 1". */
  constructor(exitDescription: string, errorOutput: string) {
    super(`A sandbox process ${exitDescription}. ${errorOutput.trim()}`.trim());
    this.ranOutOfMemory = /out.of.memory|heap limit|invalid (size|array length)/i.test(errorOutput);
  }
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | null)?.message ?? error);
}
