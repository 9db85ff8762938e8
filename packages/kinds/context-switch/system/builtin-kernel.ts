import { NO_CODE, type Context, type KernelImage } from "#umix";

const returnToUser: Context = { isStale: () => false, resume: (from) => from };

/** The skeleton that students start from: `return SwitchContext(p)`. It defines what is right. */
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
