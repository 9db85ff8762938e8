/**
 * Umix, the simulated system, less what any one assignment adds to it. It defines how a kind of
 * assignment describes itself (kind.ts), how compiled code looks from here (kernel.ts, process.ts),
 * and the parts from which a kind builds its system (system.ts, processes.ts, dispatcher.ts).
 */
export * from "./black-box.ts";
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
export * from "./role.ts";
export * from "./run.ts";
export * from "./runner.ts";
export * from "./schedule.ts";
export * from "./system.ts";
export * from "./timesheet.ts";
export * from "./tokens.ts";
export * from "./trace.ts";
export * from "./values.ts";
export * from "./workload.ts";
