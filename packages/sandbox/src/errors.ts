/** A fault of this program or of the machine. It says nothing about the student's code. */
export class SandboxError extends Error {
  override name = "SandboxError";
}

export class ProcessDied extends SandboxError {
  readonly ranOutOfMemory: boolean;

  constructor(how: string, errorOutput: string) {
    super(`A sandbox process ${how}. ${errorOutput.trim()}`.trim());
    this.ranOutOfMemory = /out.of.memory|heap limit|invalid (size|array length)/i.test(errorOutput);
  }
}

export function messageOf(error: unknown): string {
  return String((error as Partial<Error> | null)?.message ?? error);
}
