import { NO_CODE, type Context, type KernelImage } from "#umix";

const returnToUser: Context = { isStale: () => false, resume: (from) => from };

/**
 * The kernel that students start from, which is `return SwitchContext(p)`. Its traces are the
 * expected ones.
 */
export const builtinKernel: KernelImage = (_, calls) => ({
  ...NO_CODE,
  load: () => undefined,
  entryPoint:
    () =>
    (_, [pid]) =>
      calls.SwitchContext?.(pid, undefined),
  parameterCount: () => null,
  here: () => returnToUser,
  isInMessage: () => false,
});
