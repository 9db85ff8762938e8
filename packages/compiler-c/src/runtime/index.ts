/** The runtime of compiled C. It is bundled into the isolate, so it uses no Node API. */
import { WatchdogAllowance, type KernelImage, type ProgramImage, type FileRole } from "#umix";
import type { CModule } from "../module.ts";
import { JumpingProcessor } from "./jumping-processor.ts";
import { CKernel, KERNEL_STACKS } from "./kernel.ts";
import { CProcess, PROCESS_STACK } from "./process.ts";
import { ProcessorPool } from "./processor-pool.ts";
import { Processor } from "./processor.ts";

export type { CModule } from "../module.ts";
export {
  JumpingProcessor,
  type JumpFrame,
  type JumpTarget,
  type StackWatcher,
} from "./jumping-processor.ts";
export { CKernel, type StackPosition } from "./kernel.ts";
export { CProcess } from "./process.ts";

/**
 * Returns a function that creates a kernel from the compiled module. The kernels reuse one memory,
 * so only one run may use that function at a time.
 */
export function cKernelImage(
  module: CModule,
  role: FileRole,
  allowance: WatchdogAllowance = new WatchdogAllowance(),
): KernelImage {
  const pool = new ProcessorPool(module, role, KERNEL_STACKS, Processor);
  return (machine, calls) => {
    role.requireImplemented(calls);
    return new CKernel({ module, pool, allowance, machine, calls });
  };
}

export function cProgramImage(
  module: CModule,
  role: FileRole,
  allowance: WatchdogAllowance = new WatchdogAllowance(),
): ProgramImage {
  const pool = new ProcessorPool(
    module,
    role,
    PROCESS_STACK,
    role.kind.c.allowsSetjmp ? JumpingProcessor : Processor,
  );
  return (host) => {
    const { machine, calls } = host;
    role.requireImplemented(calls);
    return new CProcess({ module, pool, allowance, machine, calls }, host);
  };
}
