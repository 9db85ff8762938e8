/**
 * Umix is the simulated operating system. This package has the parts that all assignments share.
 *
 * Start with system.ts, which holds the state of one run. Each type of assignment (a `Kind`) builds
 * its simulation from system.ts, the process table (processes.ts) and the dispatcher
 * (dispatcher.ts), and declares its system calls in the form that kind.ts defines. kernel.ts and
 * process.ts are the interfaces through which Umix calls compiled code.
 *
 * crash-log.ts keeps the output of a run that is killed. lapse.ts is about broken rules that a run
 * can continue after. watchdog-allowance.ts tells the CPU watchdog how much time a run may take.
 */
export * from "./crash-log.ts";
export * from "./common-calls.ts";
export * from "./compilation.ts";
export * from "./dispatcher.ts";
export * from "./halt.ts";
export * from "./kernel-observer.ts";
export * from "./kernel.ts";
export * from "./kind.ts";
export * from "./lapse.ts";
export * from "./limits.ts";
export * from "./machine.ts";
export * from "./meter.ts";
export * from "./output.ts";
export * from "./printf.ts";
export * from "./process-table.ts";
export * from "./process.ts";
export * from "./processes.ts";
export * from "./random.ts";
export * from "./recording/recorded-code.ts";
export * from "./recording/recorder.ts";
export * from "./registers.ts";
export * from "./remove-from.ts";
export * from "./required.ts";
export * from "./role.ts";
export * from "./run.ts";
export * from "./runner.ts";
export * from "./schedule.ts";
export * from "./system.ts";
export * from "./watchdog-allowance.ts";
export * from "./tokens.ts";
export * from "./trace.ts";
export * from "./values.ts";
export * from "./workload.ts";
