import { NO_CODE, type Context, type KernelImage } from "#umix";

/** The built-in kernel has no code of its own to resume, so a process resumes in its program. */
const userModeContext: Context = { isStale: () => false, resume: (from) => from };

/**
 * The kernel that students start from, which is `return SwitchContext(p)`. Tests compare the trace
 * of a student's kernel with the trace that this kernel produces.
 */
export const builtinKernel: KernelImage = (_, calls) => ({
  ...NO_CODE,
  load: () => undefined,
  entryPoint:
    () =>
    (_, [pid]) =>
      calls.SwitchContext?.(pid, undefined),
  parameterCount: () => null,
  captureContext: () => userModeContext,
  isCallOnlyForOutput: () => false,
});
