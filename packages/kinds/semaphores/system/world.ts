/**
 * Implements the system calls of assignment 3's programs: semaphores, shared memory, a clock, and
 * the road on which each process drives a car.
 */
import { Dispatcher, MAXPROCS, SUSPENDED } from "#umix";
import type { Calls, DispatchEvents, KernelEvent, ProcessHost, Schedule, System } from "#umix";
import { semaphoresToDraw, type Scene } from "../scene.ts";
import { builtinSemaphores, type Semaphores } from "./builtin.ts";

export interface RoadCalls {
  enter(from: unknown): void;
  /** Moves the caller's car. Returns the result of ProceedRoad, or SUSPENDED. */
  proceed(): unknown;
  print(): void;
  /** Returns how long a Delay of `seconds` really takes, or null if it is ignored. */
  lengthOfDelay?(seconds: number): number | null;
  /** If `fork` and `exit` are given, they replace the usual Fork and Exit. */
  fork?: () => unknown;
  exit?: () => unknown;
}

const noResult = (): undefined => undefined;

/** Truncates a system call's argument to an integer. A value that is not a number becomes -1. */
export const toIntegerArgument = (value: unknown): number =>
  typeof value === "number" ? Math.trunc(value) || 0 : -1;

/** The state that the system calls of one run share: the dispatcher and the semaphores. */
export class World {
  readonly dispatcher: Dispatcher;
  semaphores: Semaphores;
  /** For each pid, the id of the semaphore of its last Wait. */
  readonly waitsOn = new Array<number>(MAXPROCS + 1).fill(-1);
  readonly #system: System;

  constructor(system: System, schedule: Schedule, events: DispatchEvents) {
    this.#system = system;
    this.dispatcher = new Dispatcher(system, schedule, {
      ...events,
      onPreempt: (next) => this.recordEvent("preempted", next),
    });
    this.semaphores = builtinSemaphores(system, this.dispatcher);
    system.scene = this.scene.bind(this);
  }

  scene(): Scene {
    const currentId = this.waitsOn[this.#system.pid] ?? -1;
    return { semaphores: semaphoresToDraw(this.semaphores.states(), currentId) };
  }

  /**
   * Returns the system calls of a process. No process is preempted at Getpid, PrintRoad or Delay.
   * Their effect does not depend on who ran before, so preempting there would have the same result
   * as preempting at the next call, and would only add schedules to search.
   */
  createProcessHost(road: RoadCalls): ProcessHost {
    const { dispatcher } = this;
    const system = this.#system;
    const create = (value: unknown): unknown => this.semaphores.create(toIntegerArgument(value));
    const wait = (id: unknown): unknown => this.#wait(toIntegerArgument(id));
    const signal = (id: unknown): unknown => {
      this.recordEvent("signal", id);
      return this.semaphores.signal(toIntegerArgument(id));
    };
    const enter = (from: unknown): void => road.enter(from);
    const proceed = (): unknown => road.proceed();
    const calls: Calls = {
      Getpid: () => system.pid,
      Fork: road.fork ?? (() => dispatcher.fork()),
      Exit: road.exit ?? (() => dispatcher.exit()),
      Seminit: (value) => dispatcher.preemptibleCall(create, value),
      Wait: (id) => dispatcher.preemptibleCall(wait, id),
      Signal: (id) => dispatcher.preemptibleCall(signal, id),
      Delay: (seconds) => {
        const asked = toIntegerArgument(seconds);
        const length = road.lengthOfDelay ? road.lengthOfDelay(asked) : Math.max(0, asked);
        return length === null ? undefined : this.sleep(length, noResult);
      },
      EnterRoad: (from) => dispatcher.preemptibleCall(enter, from),
      ProceedRoad: () => dispatcher.preemptibleCall(proceed),
      PrintRoad: () => road.print(),
    };
    const read = (): void => this.#saveAccessEvent("read");
    const write = (): void => this.#saveAccessEvent("write");
    return {
      machine: system,
      calls,
      onSharedAccess: (isWrite) => dispatcher.preemptibleAccess(isWrite ? write : read),
    };
  }

  /**
   * Stops the current process for `seconds`. `finish` then returns the result of its system call.
   */
  sleep(seconds: number, finish: () => unknown): typeof SUSPENDED {
    this.#system.addRecordingEvent("delays", seconds);
    this.dispatcher.sleep(this.#system.pid, seconds);
    return this.dispatcher.processes.suspend(finish);
  }

  /** Returns a phrase such as "process 2 waits on semaphore 0 at line 14". */
  describeWait(noun: string, pid: number): string {
    const line = this.dispatcher.processes.table.get(pid)?.process.position()?.line;
    return `${noun} ${pid} waits on semaphore ${this.waitsOn[pid]} at line ${line}`;
  }

  /** Adds an event to the recording, and to the run's kernel events if those are being kept. */
  recordEvent(kind: string, value: unknown): void {
    this.#system.addRecordingEvent(kind, value);
    if (this.#system.observer.wantsEvents) this.#saveKernelEvent(kind, value);
  }

  #saveKernelEvent(kind: string, value: unknown): void {
    const { dispatcher } = this;
    const system = this.#system;
    const { process } = dispatcher.processes.current;
    const details = (): Partial<KernelEvent> => ({
      position: process.position(),
      statics: process.sharedVariables(),
    });
    system.observer.recordEvent(kind, dispatcher.now, system.pid, value, details);
  }

  /**
   * Keeps a read or write of shared memory as a kernel event. Unlike `recordEvent`, it adds no
   * entry to the recording, because the entry of the statement already lists its reads and writes.
   */
  #saveAccessEvent(kind: string): void {
    if (this.#system.observer.wantsEvents)
      this.#saveKernelEvent(
        kind,
        this.dispatcher.processes.current.process.accessedSharedVariableName(),
      );
  }

  #wait(id: number): unknown {
    this.waitsOn[this.#system.pid] = id;
    const result = this.semaphores.wait(id);
    this.recordEvent(result === SUSPENDED ? "blocks" : "passes", id);
    return result;
  }
}
