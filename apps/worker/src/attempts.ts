import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Engine } from "#engine";
import type { PublicReport } from "#protocol";
import type { GradingQueue } from "#queue";
import { scheduleSearch, type Database } from "#store";
import * as gradings from "#store/gradings";
import type { GraderCache } from "./grader-cache.ts";
import type { WorkerSlot, Slots } from "./slots.ts";

const PAUSE_AFTER_STORE_FAILURE_MS = 1_000;
const DROPPED = "report dropped: the grading was cancelled or given to another worker";

export interface AttemptOptions {
  db: Database;
  engine: Pick<Engine, "grade">;
  queue: GradingQueue;
  log: Logger;
  /** A worker that does not renew its claims loses its gradings after this long. */
  leaseMs: number;
}

/** This is thrown to stop a grading after its public phase. Its hidden tests are run later. */
export class Postponed extends Error {}

/**
 * One worker's attempts at gradings. An attempt claims a grading, grades the file and stores the
 * reports.
 */
export class Attempts {
  readonly #options: AttemptOptions;
  readonly #slots: Slots;
  readonly #graders: GraderCache;
  readonly #activeClaims = new Set<gradings.Claim>();
  #lastRetry: Promise<unknown> = Promise.resolve();

  constructor(options: AttemptOptions, slots: Slots, graders: GraderCache) {
    this.#options = options;
    this.#slots = slots;
    this.#graders = graders;
  }

  /**
   * Makes one attempt at the grading. `lane` is the priority class of the job in the queue. Nothing
   * is done if the grading is no longer waiting in that lane, so that a leftover job for the public
   * tests cannot run the hidden tests at their higher priority. This method logs errors and does
   * not throw. That is safe because workers periodically requeue any grading that is still waiting.
   */
  async run(gradingId: string, lane?: gradings.Lane): Promise<void> {
    try {
      if (await this.#claimAndGrade(gradingId, lane, 0)) return;
      // A grading has a limited number of attempts. When a file crashes its worker, every other
      // file that the worker was grading uses up an attempt too. Retries therefore run one at a
      // time, so that a file which crashes the worker again does not use up other files' retries.
      const retry = this.#lastRetry.then(() =>
        this.#claimAndGrade(gradingId, lane, gradings.MAX_ATTEMPTS),
      );
      this.#lastRetry = retry.catch(() => undefined);
      await retry;
    } catch (err) {
      this.#options.log.warn({ gradingId, err }, "the attempt failed on a database error");
      await sleep(PAUSE_AFTER_STORE_FAILURE_MS);
    }
  }

  /**
   * Like `run` for a grading that is waiting for its public tests, but only for a first attempt. A
   * retry is skipped, because it might have to wait for other retries.
   */
  async runFirstPublicAttempt(gradingId: string): Promise<void> {
    await this.#claimAndGrade(gradingId, "live", 0);
  }

  renewLeases(): Promise<void> {
    return gradings.renewClaims(this.#options.db, [...this.#activeClaims], this.#options.leaseMs);
  }

  /** Returns false if the grading could not be claimed, and otherwise true, even if it failed. */
  async #claimAndGrade(
    gradingId: string,
    lane: gradings.Lane | undefined,
    maxPreviousAttempts: number,
  ): Promise<boolean> {
    const { db, leaseMs } = this.#options;
    const claim = await gradings.claimGrading(db, gradingId, {
      leaseMs,
      maxPreviousAttempts,
      lane,
    });
    if (claim === null) return false;
    const { requestId, submissionId, attempt } = claim;
    const log = this.#options.log.child({ requestId, submissionId, gradingId, attempt });
    this.#activeClaims.add(claim);
    try {
      await this.#grade(claim, log);
    } catch (err) {
      if (err instanceof Postponed) {
        void this.#options.queue.add([{ gradingId, lane: "hidden" }]);
        return true;
      }
      log.error({ err }, "grading failed");
      await gradings.failAttempt(db, claim, err instanceof Error ? err.message : String(err));
    } finally {
      this.#activeClaims.delete(claim);
    }
    return true;
  }

  async #grade(claim: gradings.Claim, log: Logger): Promise<void> {
    const { db, engine } = this.#options;
    const grader = await this.#graders.get(claim.graderVersion);
    const began = performance.now();
    const report = await this.#inSlot(claim, (slot) =>
      engine.grade({
        grader,
        fileName: claim.fileName,
        bytes: claim.bytes,
        seed: claim.courseSecret,
        onPublicReport: (publicReport) => this.#endPublicPhase(claim, publicReport, slot, log),
      }),
    );
    if (!(await gradings.storeReport(db, claim, report))) return log.warn(DROPPED);
    log.info({ status: report.status, ms: Math.round(performance.now() - began) }, "graded");
    if (report.diagnosis === null) return;
    // This schedules the search for the cause of the failed tests. If scheduling fails, the search
    // is still made when someone opens the report.
    await scheduleSearch(db, claim.gradingId).catch((err: unknown) =>
      log.warn({ err }, "the search for the cause was not scheduled"),
    );
  }

  async #inSlot<Value>(
    claim: gradings.Claim,
    use: (slot: WorkerSlot) => Promise<Value>,
  ): Promise<Value> {
    const slot = await this.#slots.take(claim.isAwaited ? "public" : "background");
    try {
      return await use(slot);
    } finally {
      slot.release();
    }
  }

  /**
   * Stores the public report. The hidden tests are postponed only if another student is waiting for
   * public tests, or if background work already fills every regular slot. Otherwise they run now,
   * because a postponed grading must be compiled again.
   */
  async #endPublicPhase(
    claim: gradings.Claim,
    report: PublicReport,
    slot: WorkerSlot,
    log: Logger,
  ): Promise<void> {
    const { db } = this.#options;
    if (!claim.isAwaited || report.status === "rejected") {
      await gradings.storePublicReport(db, claim, report);
      return;
    }
    if (await gradings.storePublicReportAndYield(db, claim, report)) throw new Postponed();
    if (slot.continueInBackground()) return;
    if (!(await gradings.postpone(db, claim))) log.warn(DROPPED);
    throw new Postponed();
  }
}
