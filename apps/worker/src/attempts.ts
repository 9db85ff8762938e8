import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Engine } from "#engine";
import type { PublicReport } from "#protocol";
import type { GradingQueue } from "#queue";
import { scheduleSearch, type Database } from "#store";
import * as gradings from "#store/gradings";
import type { GraderCache } from "./grader-cache.ts";
import type { Slot, Slots } from "./slots.ts";

const PAUSE_AFTER_STORE_FAILURE_MS = 1_000;
const DROPPED = "report dropped: the grading was cancelled or given to another worker";

export interface AttemptOptions {
  db: Database;
  engine: Pick<Engine, "grade">;
  queue: GradingQueue;
  log: Logger;
  /** How long a silent worker keeps its gradings. */
  leaseMs: number;
}

/** Thrown to leave a grading after its public phase. */
export class Postponed extends Error {}

/** One worker's attempts at gradings: claiming them, grading them and storing the outcome. */
export class Attempts {
  readonly #options: AttemptOptions;
  readonly #slots: Slots;
  readonly #graders: GraderCache;
  readonly #held = new Set<gradings.Claim>();
  #lastRetry: Promise<unknown> = Promise.resolve();

  constructor(options: AttemptOptions, slots: Slots, graders: GraderCache) {
    this.#options = options;
    this.#slots = slots;
    this.#graders = graders;
  }

  /**
   * Does nothing if the grading is not waiting in `lane`: a job that came late must not let hidden
   * tests jump the queue. Never rejects: the sweep finds what is left.
   */
  async make(gradingId: string, lane?: gradings.Lane): Promise<void> {
    try {
      if (await this.#claimAndGrade(gradingId, lane, 0)) return;
      // A file that kills its worker also costs its neighbours an attempt. Retries run one at a
      // time, so that it cannot cost them another.
      const retry = this.#lastRetry.then(() =>
        this.#claimAndGrade(gradingId, lane, gradings.MAX_ATTEMPTS),
      );
      this.#lastRetry = retry.catch(() => undefined);
      await retry;
    } catch (err) {
      this.#options.log.warn({ gradingId, err }, "the database did not take the attempt");
      await sleep(PAUSE_AFTER_STORE_FAILURE_MS);
    }
  }

  /** Like `make` in the live lane, but it leaves retries alone, since they may have to wait. */
  async makeFirstPublic(gradingId: string): Promise<void> {
    await this.#claimAndGrade(gradingId, "live", 0);
  }

  renew(): Promise<void> {
    return gradings.renewClaims(this.#options.db, [...this.#held], this.#options.leaseMs);
  }

  async #claimAndGrade(
    gradingId: string,
    lane: gradings.Lane | undefined,
    attemptsAtMost: number,
  ): Promise<boolean> {
    const { db, leaseMs } = this.#options;
    const held = await gradings.claimGrading(db, gradingId, { leaseMs, attemptsAtMost, lane });
    if (held === null) return false;
    const { requestId, submissionId, attempt } = held;
    const log = this.#options.log.child({ requestId, submissionId, gradingId, attempt });
    this.#held.add(held);
    try {
      await this.#grade(held, log);
    } catch (err) {
      if (err instanceof Postponed) {
        void this.#options.queue.add([{ gradingId, lane: "hidden" }]);
        return true;
      }
      log.error({ err }, "grading failed");
      await gradings.failAttempt(db, held, err instanceof Error ? err.message : String(err));
    } finally {
      this.#held.delete(held);
    }
    return true;
  }

  async #grade(held: gradings.Claim, log: Logger): Promise<void> {
    const { db, engine } = this.#options;
    const grader = await this.#graders.get(held.graderVersion);
    const began = performance.now();
    const report = await this.#inSlot(held, (slot) =>
      engine.grade({
        grader,
        fileName: held.fileName,
        bytes: held.bytes,
        seed: held.courseSecret,
        onPublicReport: (first) => this.#endPublicPhase(held, first, slot, log),
      }),
    );
    if (!(await gradings.storeReport(db, held, report))) return log.warn(DROPPED);
    log.info({ status: report.status, ms: Math.round(performance.now() - began) }, "graded");
    if (report.diagnosis === null) return;
    // If this is lost, the search is made when the report is opened.
    await scheduleSearch(db, held.gradingId).catch((err: unknown) =>
      log.warn({ err }, "the search for the cause was not scheduled"),
    );
  }

  async #inSlot<Value>(held: gradings.Claim, use: (slot: Slot) => Promise<Value>): Promise<Value> {
    const slot = await this.#slots.take(held.isAwaited ? "public" : "background");
    try {
      return await use(slot);
    } finally {
      slot.release();
    }
  }

  /**
   * Stores the public report. The hidden tests are postponed only if another student's public tests
   * need the slot, because a postponed grading must be compiled again.
   */
  async #endPublicPhase(
    held: gradings.Claim,
    report: PublicReport,
    slot: Slot,
    log: Logger,
  ): Promise<void> {
    const { db } = this.#options;
    if (!held.isAwaited || report.status === "rejected") {
      await gradings.storePublicReport(db, held, report);
      return;
    }
    if (await gradings.storePublicReportAndYield(db, held, report)) throw new Postponed();
    if (slot.continueInBackground()) return;
    if (!(await gradings.postpone(db, held))) log.warn(DROPPED);
    throw new Postponed();
  }
}
