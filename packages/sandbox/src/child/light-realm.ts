import { runInNewContext } from "node:vm";
import type { Limits, Run } from "#umix";
import type { Guest, Job } from "../guest/jobs.ts";
import { withinCpuTime } from "./cpu-time.ts";
import { readGuest, type Realm, type Stopped } from "./realm.ts";

const guestSource = readGuest();

/** The same guest in a `node:vm` context. Memory is capped only by the process's own heap limit. */
export class LightRealm implements Realm {
  readonly #guest = runInNewContext(guestSource) as Guest;
  readonly #limits: Limits;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  run(jobs: Job[]): Promise<Run[] | Stopped> {
    const runs: Run[] = [];
    for (const [at, job] of jobs.entries()) {
      const done = withinCpuTime(this.#limits.cpuMilliseconds, () => {
        return this.#guest([job], new Int32Array(1));
      });
      if (done === undefined) return Promise.resolve({ cause: "cpu-limit", isStuck: false, at });
      runs.push(...done);
    }
    return Promise.resolve(runs);
  }

  dispose(): void {
    // The context goes with the last reference to it.
  }
}
