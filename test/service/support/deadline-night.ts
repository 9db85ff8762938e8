import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { expect, vi } from "vitest";
import { ApiError, createClient } from "#protocol";
import type { TestServer } from "../../support/server.ts";
import { enrol, kernelFile, outcomeOf, PA1, LONG_WAIT } from "./course.ts";

const KERNELS = [
  "pa1/correct/local-flag.ts",
  "pa1/wrong/pid-in-a-local.ts",
  "pa1/deducted/library-routine.ts",
  "pa1/runaway/endless-loop.ts",
  "pa1/zero/syntax-error.ts",
];
const BACKLOG = 6;
const MAX_TRIES = 2_000;

/** Settings for the processes under test: the class turns in fast, and faults are noticed soon. */
export const NIGHT_SETTINGS = { UMIX_LEASE_SECONDS: "3", UMIX_TURN_INS_PER_MINUTE: "100000" };

/** Students who keep turning in while things break, and the check that none was let down. */
export class DeadlineNight {
  /** The APIs, tried in turn as by a load balancer. */
  urls: string[];
  /** The night asks the database many times a second, and a new connection each time would load the machine. */
  readonly #pool: pg.Pool;
  readonly #token: string;
  readonly #calmReports = new Map<string, unknown>();
  /** The kernel in each acknowledged submission. */
  readonly #acknowledged = new Map<string, string>();

  constructor(url: string, databaseUrl: string, token: string) {
    this.urls = [url];
    this.#pool = new pg.Pool({ connectionString: databaseUrl, allowExitOnIdle: true });
    // Tests stop PostgreSQL on purpose. The pool then drops its connections, and makes new ones.
    this.#pool.on("error", () => {});
    this.#token = token;
  }

  /** Learns the right report for each kernel while nothing is broken. */
  static async prepare(server: TestServer, databaseUrl: string): Promise<DeadlineNight> {
    const { token, client } = await enrol(server, "ada");
    const night = new DeadlineNight(server.url, databaseUrl, token);
    for (const kernel of KERNELS) {
      const { id } = await client.turnIn({ params: PA1, file: kernelFile(kernel) });
      const { report } = await outcomeOf(server.admin, id);
      expect(report).toBeDefined();
      night.#calmReports.set(kernel, report);
      night.#acknowledged.set(id, kernel);
    }
    return night;
  }

  /** Causes `fault` under load, and checks every turn-in so far once the load is worked off. */
  async survives(fault: () => Promise<unknown>): Promise<void> {
    const load = new AbortController();
    const loading = this.#keepBusy(load.signal);
    try {
      await this.moreTurnIns(3);
      await fault();
      await this.moreTurnIns(BACKLOG + 2);
    } finally {
      load.abort();
      await loading;
    }
    await vi.waitFor(async () => expect(await this.count("queued", "running")).toBe(0), LONG_WAIT);
    await this.#check();
  }

  async moreTurnIns(amount: number): Promise<void> {
    const goal = this.#acknowledged.size + amount;
    await vi.waitFor(() => expect(this.#acknowledged.size).toBeGreaterThanOrEqual(goal), LONG_WAIT);
  }

  /** Sends one turn-in, and does not try again if it fails. */
  async turnIn(kernel = KERNELS[0] as string, key = randomUUID(), url = this.urls[0] as string) {
    const request = { params: PA1, file: kernelFile(kernel, key), idempotencyKey: key };
    const { id } = await createClient({ url, token: this.#token }).turnIn(request);
    this.#acknowledged.set(id, kernel);
    return id;
  }

  async count(...statuses: string[]): Promise<number> {
    const text = "SELECT FROM gradings WHERE status = any($1)";
    return (await this.sql(text, [statuses])).length;
  }

  async sql(text: string, values: unknown[] = []) {
    return (await this.#pool.query(text, values)).rows;
  }

  /** As turninprogram1 does, a student without an answer sends the same upload again. */
  async #keepBusy(stopped: AbortSignal): Promise<void> {
    let key: ReturnType<typeof randomUUID> | null = null;
    let kernel = "";
    for (let tries = 0; tries < MAX_TRIES && (key !== null || !stopped.aborted); tries++) {
      if ((await this.count("queued", "running").catch(() => 0)) >= BACKLOG && key === null) {
        await sleep(50);
        continue;
      }
      if (key === null) kernel = KERNELS[this.#acknowledged.size % KERNELS.length] as string;
      key ??= randomUUID();
      try {
        await this.turnIn(kernel, key, this.urls[tries % this.urls.length]);
        key = null;
      } catch (error) {
        if (!(error instanceof ApiError) || (error.status > 0 && error.status < 500)) throw error;
        await sleep(100);
      }
    }
  }

  async #check(): Promise<void> {
    const stored = await this.sql(
      `SELECT s.id, r.report FROM submissions s
       LEFT JOIN gradings g ON g.submission_id = s.id AND g.in_force
       LEFT JOIN reports r ON r.grading_id = g.id`,
    );
    expect(stored.map(({ id }) => id).sort()).toEqual([...this.#acknowledged.keys()].sort());
    for (const { id, report } of stored) {
      expect(report).toEqual(this.#calmReports.get(this.#acknowledged.get(id) as string));
    }
  }
}
