/**
 * A TypeScript program as Umix processes.
 *
 * Fork cannot copy V8's heap: closures, private fields and iterators are closed to us. But a
 * process is a function of what its system calls returned. So the child starts the program afresh,
 * is given the parent's results again with its output muted, and arrives at the same Fork with the
 * same memory. That costs the parent's steps once more, and is put off until the child first runs.
 */
import { EXIT, Meter } from "#umix";
import type { Position, Process, ProgramImage, SystemCalls, Trap } from "#umix";
import type { CompiledModule } from "./compiled-module.ts";
import type { Body, Frame } from "./frame.ts";
import { sharedApi } from "./printing.ts";
import { Runtime, evaluate, type ModuleCode } from "./runtime.ts";
import { LEFT } from "./stack.ts";

/** All copying in a run may take this many times the steps of the run itself. */
const COPY_BUDGET = 4;

/** What all processes of one run share. */
interface Family {
  module: CompiledModule;
  code: ModuleCode;
  system: SystemCalls;
  hits: Int32Array;
  copyMeter: Meter;
}

export function programImage(module: CompiledModule): ProgramImage {
  const code = evaluate(module);
  return (system) => {
    const stepsPerRun = system.limits.stepsPerRun * COPY_BUDGET;
    const copyMeter = new Meter({ ...system.limits, stepsPerRun }, (cause, message) =>
      system.halt(cause, `${message}, to copy processes: each Fork repeats its parent's steps`),
    );
    const hits = new Int32Array(module.sites.length);
    return new CompiledProcess({ module, code, system, hits, copyMeter }, null);
  };
}

/** The first `length` results are the child's past. The parent goes on adding to the list. */
interface Inheritance {
  results: readonly unknown[];
  length: number;
}

class CompiledProcess implements Process {
  readonly file: string;
  private readonly family: Family;
  private readonly inheritance: Inheritance | null;
  /** What each of its system calls has returned. */
  private results: unknown[] = [];
  /** How many of those the program has been given. */
  private given = 0;
  private runtime: Runtime | null = null;
  private waiting: Frame | null = null;
  private trap: Trap = EXIT;

  constructor(family: Family, inheritance: Inheritance | null) {
    this.file = family.module.file;
    this.family = family;
    this.inheritance = inheritance;
  }

  position(): Position | null {
    return this.runtime?.position() ?? null;
  }

  resume(result: unknown): Trap {
    const [$, frame] = [this.runtime, this.waiting];
    const outcome =
      $ && frame ? $.resume(frame, frame.pc, this.remember(result)) : this.start(result);
    return outcome === LEFT ? this.trap : EXIT;
  }

  private start(forkResult: unknown): unknown {
    const { module, code, system, hits, copyMeter } = this.family;
    const $ = (this.runtime = new Runtime(module, system, hits));
    $.api = Object.assign(
      sharedApi($, () => this.isReplaying()),
      this.systemCalls($),
    );
    if (this.inheritance) {
      this.results = this.inheritance.results.slice(0, this.inheritance.length);
      this.results.push(forkResult);
      $.meter = copyMeter;
    }
    const main: Body = (frame, pc, value) => {
      if (pc === 0) {
        frame.pc = 1;
        $.direct = true;
        value = code($);
      }
      if (pc === 2 || $.leaving) return undefined;
      frame.pc = 2;
      return $.call((value as () => unknown)(), undefined, []);
    };
    return $.start(main, undefined);
  }

  private systemCalls($: Runtime): Record<string, (argument: unknown) => unknown> {
    const { system } = this.family;
    const immediate = (call: () => number) => (): unknown => {
      $.beginCall();
      return this.isReplaying() ? this.recall($) : this.remember(call());
    };
    const copy = (): Process =>
      new CompiledProcess(this.family, { results: this.results, length: this.given });
    return {
      Getpid: immediate(() => system.getpid()),
      Fork: immediate(() => system.fork(copy)),
      Yield: (pid) => {
        const frame = $.beginSwitch("Yield");
        if (this.isReplaying()) return this.recall($);
        this.waiting = frame;
        this.trap = { call: "yield", pid };
        return $.leave(false);
      },
      Exit: () => {
        this.trap = EXIT;
        $.leave($.beginCall());
      },
    };
  }

  private isReplaying(): boolean {
    return this.given < this.results.length;
  }

  private recall($: Runtime): unknown {
    const result = this.results[this.given++];
    if (!this.isReplaying()) $.meter = this.family.system.meter;
    return result;
  }

  private remember(result: unknown): unknown {
    this.given = this.results.push(result);
    return result;
  }
}
