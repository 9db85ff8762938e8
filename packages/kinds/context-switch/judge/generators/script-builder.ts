import { MAXPROCS, ProcessTable } from "#umix";
import { encodeScript, type SwitchScript, type ScriptStep } from "../../system/script.ts";
import { EXIT, FORK } from "../comparing/scripts.ts";

/**
 * Builds a script, which is a list of system calls, and tracks which processes are live and which
 * one is running, exactly as Umix will.
 */
export class ScriptBuilder {
  /** The pid of the running process. */
  current = 1;
  /** The number of context switches so far. */
  switches = 0;
  /** The number of processes created so far, including process 1. */
  created = 1;
  readonly #table = new ProcessTable<true>();
  readonly #steps: ScriptStep[] = [];

  constructor() {
    this.#table.add(() => true);
  }

  /** The live pids, the oldest first. */
  get live(): number[] {
    return [...this.#table.livePids];
  }

  /** The live pids other than `current`. */
  get others(): number[] {
    return this.#table.livePids.filter((pid) => pid !== this.current);
  }

  fork(): void {
    this.#steps.push(FORK);
    if (this.#table.add(() => true) !== -1) this.created++;
  }

  fillTable(): void {
    while (this.#table.livePids.length < MAXPROCS) this.fork();
  }

  yieldTo(pid: number): void {
    this.#steps.push({ call: "yield", pid });
    if (this.#table.get(pid) === undefined) return;
    this.current = pid;
    this.switches++;
  }

  /** Makes `pid` exit, yielding to it first if need be. It must not be the last process. */
  exitProcess(pid: number): void {
    if (pid !== this.current) this.yieldTo(pid);
    this.#steps.push(EXIT);
    this.#table.remove(pid);
    const oldest = this.#table.oldest();
    if (oldest === undefined) throw new Error("A generator ended the last process");
    this.current = oldest;
    this.switches++;
  }

  finish(): SwitchScript {
    return encodeScript(this.#steps);
  }
}
