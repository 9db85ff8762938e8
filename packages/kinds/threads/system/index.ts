/**
 * Runs a program, or a workload of calls, with a student's thread package or with the built-in one.
 */
import { CProcess, type JumpingProcessor } from "#compiler-c/runtime";
import { SUSPENDED, System, printWorkload, createWorkloadSystem, required } from "#umix";
import type { RunInputs, Calls, KindSystem, ProgramImage, Run } from "#umix";
import { kind, type CallCategory } from "../kind.ts";
import type { BrokenRule } from "../violation.ts";
import { EXIT, grammar, localsBytesIn, type Operation } from "../workload.ts";
import { BuiltinThreads } from "./builtin.ts";
import { Monitor } from "./monitor.ts";

/**
 * The functions that a workload's threads start in. There are two, so that a package that starts
 * the wrong function is caught.
 */
const THREAD_FUNCTIONS = ["thread.even", "thread.odd"];

/** The single process of a run, in which all threads live. */
class ThreadedProcess {
  readonly system: System<CallCategory, BrokenRule>;
  readonly process: CProcess;
  readonly builtin: BuiltinThreads;
  monitor: Monitor | null = null;
  hasExited = false;
  /** The time that Gettime returns. Only Delay advances it. */
  #milliseconds = 0;

  /** `getWorkloadPrefix` returns the part of the workload that has been run so far. */
  constructor(
    inputs: RunInputs,
    image: ProgramImage,
    getWorkloadPrefix = (): string => "",
    calls: Calls = {},
  ) {
    this.system = new System(inputs, () => ({
      at: 0,
      state: {},
      ...this.monitor?.progress(),
      workload: getWorkloadPrefix(),
    }));
    const { system } = this;
    this.builtin = new BuiltinThreads(system, () => this.processor);
    const process = image({
      machine: system,
      calls: {
        ...this.builtin.calls(""),
        // These calls reach Umix only from a program that was not linked with a student's package.
        ...this.builtin.calls("My"),
        Getpid: () => 1,
        Delay: (milliseconds) => this.#delay(milliseconds),
        Gettime: () => this.#milliseconds,
        Exit: () => {
          this.monitor?.onExit();
          this.hasExited = true;
          return SUSPENDED;
        },
        ...calls,
      },
    });
    if (!(process instanceof CProcess)) throw new Error("Threads exist only in C");
    this.process = process;
    system.code.kernel = process;
    system.code.program = process;
    system.observer.measured = process;
    system.pid = 1;
    system.side = "program";
  }

  #delay(milliseconds: unknown): number {
    this.#milliseconds = (this.#milliseconds + Math.max(0, Number(milliseconds) || 0)) | 0;
    return 0;
  }

  get processor(): JumpingProcessor {
    return this.process.processor as JumpingProcessor;
  }

  /**
   * Starts checking the student's package. Its functions are the first `functionCount` functions of
   * the module.
   */
  monitorPackage(functionCount: number): Monitor {
    const names = new Map(kind.entryPoints.map(({ name }) => [this.indexOfEntryPoint(name), name]));
    this.monitor = new Monitor(this.system, this.processor, names, functionCount);
    this.processor.watcher = this.monitor;
    return this.monitor;
  }

  indexOfEntryPoint(name: string): number {
    return required(this.process.module.entryPoints[name], `the entry point ${name}`);
  }
}

function runProgram(inputs: RunInputs, image: ProgramImage): Run {
  const threaded = new ThreadedProcess(inputs, image);
  const { system, process, builtin } = threaded;
  system.printfIsDebugOutput = {};
  return system.run(() => {
    const { library } = process.module;
    if (library) threaded.monitorPackage(library.functions);
    let outcome = process.call("Main", []);
    // If a frame remains, a thread of the built-in package has returned from its function, which
    // makes that thread exit.
    while (outcome !== SUSPENDED && threaded.processor.top !== null) {
      const result = builtin.exit();
      outcome = result === SUSPENDED ? result : process.resume(result);
    }
    process.dispose();
  });
}

/** Returns the first `length` operations, padded with exits if the workload is shorter. */
function firstOperations(operations: readonly Operation[], length: number): Operation[] {
  return Array.from({ length }, (_, index) => operations[index] ?? EXIT);
}

/**
 * Runs a workload against the student's thread package. Each operation is a call by whichever
 * thread is running. After the last operation, the remaining threads exit.
 */
function runWorkload(
  inputs: RunInputs,
  operations: readonly Operation[],
  image: ProgramImage,
): Run {
  const localsBytes = localsBytesIn(operations);
  const makeThreadFunction = (functionName: string) => (): unknown => {
    if (threaded.monitor) threaded.monitor.startedFunctionName = functionName;
    threaded.processor.pushHostFrame(localsBytes);
    return SUSPENDED;
  };
  let operationsStarted = 0;
  let threadsCreated = 0;
  const threaded: ThreadedProcess = new ThreadedProcess(
    inputs,
    image,
    () => printWorkload(grammar, firstOperations(operations, Math.max(1, operationsStarted))),
    Object.fromEntries(
      THREAD_FUNCTIONS.map((functionName) => [functionName, makeThreadFunction(functionName)]),
    ),
  );
  const { system, process } = threaded;

  return system.run(() => {
    const { processor } = threaded;
    const monitor = threaded.monitorPackage(process.module.functions.length);
    const call = (name: string, ...args: number[]): void => {
      processor.callFromHost({ index: threaded.indexOfEntryPoint(name) }, args);
      processor.run();
    };
    processor.pushHostFrame(0);
    call("MyInitThreads");
    // This frame holds the first thread's locals, as a function that Main had called would.
    processor.pushHostFrame(localsBytes);
    while (!threaded.hasExited) {
      call("MyGetThread");
      const operation = operations[operationsStarted++] ?? EXIT;
      if (operation.kind === "create") {
        // The threads' arguments vary between zero, negative and large values.
        const argument = threadsCreated * (threadsCreated % 2 === 0 ? 100_003 : -7);
        threadsCreated++;
        const functionName = required(
          THREAD_FUNCTIONS[threadsCreated % THREAD_FUNCTIONS.length],
          "a thread's function",
        );
        call("MyCreateThread", processor.pointerTo(functionName), argument | 0);
      } else if (operation.kind === "yield") call("MyYieldThread", operation.id);
      else if (operation.kind === "sched") call("MySchedThread");
      else if (operation.kind === "exit") call("MyExitThread");
      else if (operation.kind === "return") {
        if (monitor.running?.body === null) return;
        processor.popHostFrame();
        processor.run();
      }
    }
  });
}

export const system: KindSystem = createWorkloadSystem("program", grammar, runWorkload, runProgram);
