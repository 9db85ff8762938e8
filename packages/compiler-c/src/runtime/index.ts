/** Runs compiled C. This is bundled into the isolate, and uses nothing of Node. */
import type { KernelImage, ProgramImage } from "#umix";
import type { CModule } from "../module.ts";
import { InterimCKernel } from "./interim-kernel.ts";
import { CKernel, KERNEL_STACKS } from "./kernel.ts";
import { LaterCKernel, withLentContext } from "./later-kernel.ts";
import { CProcess, PROCESS_STACK } from "./process.ts";
import { ProcessorPool } from "./processor-pool.ts";

export type { CModule } from "../module.ts";

const KERNELS = { handout: CKernel, interim: InterimCKernel, later: LaterCKernel };

/** An image serves one run at a time. */
export function cKernelImage(code: CModule): KernelImage {
  const module = code.edition === "later" ? withLentContext(code) : code;
  const pool = new ProcessorPool(module, KERNEL_STACKS);
  return (services) => new KERNELS[code.edition](module, pool, services);
}

export function cProgramImage(code: CModule): ProgramImage {
  const pool = new ProcessorPool(code, PROCESS_STACK);
  return (system) => new CProcess(code, pool, system);
}
