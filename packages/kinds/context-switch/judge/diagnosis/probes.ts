/**
 * A probe is a short script (a list of system calls) that is run on a failing kernel, to tell
 * possible mistakes apart.
 */
import { MAXPROCS } from "#umix";
import type { RunOptions, Session, Trace } from "#umix";
import { decodeScript, encodeScript, type ScriptStep } from "../../system/script.ts";
import { haveSameSwitchOrder } from "../comparing/first-difference.ts";
import { EXIT, FORK, forksUpTo, scriptOf, yieldSteps } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import {
  scriptTest,
  skip,
  runTests,
  type SwitchTest,
  type Comparison,
} from "../comparing/comparison.ts";

/**
 * The number of switches at the start of a `byPid` probe that are examined. The exits at the end of
 * its run are ignored.
 */
export const SWITCHES_OF_PID_PROBE = 4;

const RECORDING_OPTIONS: RunOptions = { kernelEvents: 400, measureStatics: true };

const probe = (steps: ScriptStep[], options?: RunOptions): SwitchTest =>
  scriptTest(encodeScript(steps), options);

const SEVEN_PROCESS_SCRIPT = [
  ...forksUpTo(7),
  ...yieldSteps(4, 7, 2, 4, 5, 7, 3, 1, 6, 2, 5, 3, 6, 4, 1, 7),
];
const THREE_PROCESS_SCRIPT = [...forksUpTo(3), ...yieldSteps(3, 2, 1, 2, 3, 1, 3, 2, 3, 1, 2, 1)];

const switchesInCorrectOrder = ({ test, actual }: Comparison): boolean =>
  actual !== null && haveSameSwitchOrder(test.expected, actual);

export class Probes {
  readonly #session: Session | null;
  #basic: Promise<Comparison> | undefined;
  #byPid: Promise<Comparison[]> | undefined;

  /** `session` is null for a kernel that is too slow to run again. Every probe is then skipped. */
  constructor(session: Session | null) {
    this.#session = session;
  }

  /**
   * Runs the basic probe, in which seven processes only yield to one another. In nearly every
   * switch, three pids differ: the process that yields, the process that resumes, and the process
   * that the resuming process had yielded to. So when Yield returns a wrong pid, its value shows
   * which of the three the kernel returned. If the kernel cannot switch among seven processes, the
   * probe is repeated with three processes.
   */
  basic(): Promise<Comparison> {
    return (this.#basic ??= this.#runBasic());
  }

  async #runBasic(): Promise<Comparison> {
    const seven = await this.#run(probe(SEVEN_PROCESS_SCRIPT, RECORDING_OPTIONS));
    if (switchesInCorrectOrder(seven)) return seven;
    const three = await this.#run(probe(THREE_PROCESS_SCRIPT, RECORDING_OPTIONS));
    return switchesInCorrectOrder(three) ? three : seven;
  }

  /**
   * Runs the basic probe, with one call of GetCurProc returning a wrong pid. `falsePidAt` is the
   * index of that call among the kernel events.
   */
  async basicWithFalsePid(falsePidAt: number): Promise<Comparison> {
    const { test } = await this.basic();
    return this.#run({ ...test, options: { ...RECORDING_OPTIONS, settings: { falsePidAt } } });
  }

  /**
   * Repeats each yield, to see whether a kernel that skipped a switch makes it on the second try.
   */
  repeatedYields(): Promise<Comparison> {
    const yields = yieldSteps(2, 3, 3, 1, 1, 2, 2, 3, 3, 1, 1);
    return this.#run(probe([...forksUpTo(3), ...yields], RECORDING_OPTIONS));
  }

  /** Runs a script in which a process exits and a new process gets its pid. */
  pidReuse(): Promise<Comparison> {
    const exitAndReuse = [...yieldSteps(2, 1, 2), EXIT, FORK, ...yieldSteps(2, 3, 2, 1, 2)];
    return this.#run(probe([...forksUpTo(MAXPROCS), ...exitAndReuse]));
  }

  /**
   * Reruns the calls in `expected`, a trace made with Umix's built-in context switch, without the
   * yields of a process to itself.
   */
  withoutSelfYields(expected: Trace): Promise<Comparison> {
    const switches = switchesOf(expected).values();
    const steps = decodeScript(scriptOf(expected)).filter((step) => {
      const contextSwitch = step.call === "fork" ? undefined : switches.next().value;
      return contextSwitch === undefined || contextSwitch.from !== contextSwitch.to;
    });
    return this.#run(probe(steps));
  }

  /** Runs one probe for each pid from 2 up, with a few switches between that pid and pid 1. */
  async byPid(): Promise<{ pid: number; comparison: Comparison }[]> {
    const pids = Array.from({ length: MAXPROCS - 1 }, (_, index) => index + 2);
    this.#byPid ??= this.#runAll(
      pids.map((pid) => probe([...forksUpTo(pid), ...yieldSteps(pid, 1, pid, 1)])),
    );
    return (await this.#byPid).map((comparison, index) => ({ pid: index + 2, comparison }));
  }

  async #runAll(tests: SwitchTest[]): Promise<Comparison[]> {
    return this.#session
      ? runTests(this.#session, tests)
      : tests.map((test) => skip(test, "The kernel is too slow to be probed."));
  }

  async #run(one: SwitchTest): Promise<Comparison> {
    const [comparison] = await this.#runAll([one]);
    return comparison as Comparison;
  }
}
