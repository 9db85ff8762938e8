/**
 * Searches for the lines of students' code that caused tests to fail. It runs one search at a time,
 * in a sandbox that is separate from those for grading. A search is watched while someone has its
 * report open. An unwatched search runs only while nothing is left to grade, and is abandoned as
 * soon as a grading or a watched search is waiting.
 */
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { Engine } from "#engine";
import * as store from "#store";
import type { Database, SearchClaim } from "#store";
import { isPublicPhaseWaiting } from "#store/gradings";
import type { GraderCache } from "./grader-cache.ts";

/** A search asks the database at most this often whether it should pause or stop for other work. */
const CHECK_EVERY_MS = 100;

interface SearcherOptions {
  db: Database;
  log: Logger;
  leaseMs: number;
}

/** This is thrown to abandon a search, which is begun again later. */
class SearchAbandoned extends Error {}

export class Searcher {
  readonly #options: SearcherOptions;
  readonly #diagnose: Engine["diagnose"];
  readonly #graders: GraderCache;
  #claim: SearchClaim | null = null;

  constructor(options: SearcherOptions, diagnose: Engine["diagnose"], graders: GraderCache) {
    this.#options = options;
    this.#diagnose = diagnose;
    this.#graders = graders;
  }

  /** Runs searches one after another, until no search can be claimed or `stopped` is aborted. */
  async searchWhileAllowed(stopped: AbortSignal): Promise<void> {
    const { db, leaseMs } = this.#options;
    while (!stopped.aborted) {
      this.#claim = await store.claimSearch(db, leaseMs);
      if (this.#claim === null) return;
      try {
        await this.#attempt(this.#claim, stopped);
      } finally {
        this.#claim = null;
      }
    }
  }

  async renewLease(): Promise<void> {
    const { db, leaseMs } = this.#options;
    if (this.#claim !== null) await store.renewSearch(db, this.#claim, leaseMs);
  }

  async #attempt(claim: SearchClaim, stopped: AbortSignal): Promise<void> {
    const { db } = this.#options;
    const { gradingId, scope, fileName, bytes, courseSecret: seed } = claim;
    const log = this.#options.log.child({ gradingId, scope });
    const began = performance.now();
    let lastCheck = -Infinity;
    const beforeSession = async (): Promise<void> => {
      if (performance.now() - lastCheck < CHECK_EVERY_MS) return;
      await this.#yieldToGradings(claim, stopped);
      lastCheck = performance.now();
    };
    try {
      await beforeSession();
      const grader = await this.#graders.get(claim.graderVersion);
      const found = await this.#diagnose({ grader, fileName, bytes, seed, scope, beforeSession });
      await store.finishSearch(db, claim, found);
      log.info(
        { ms: Math.round(performance.now() - began) },
        "searched for the cause of a failed test",
      );
    } catch (err) {
      if (err instanceof SearchAbandoned) return store.releaseSearch(db, claim);
      log.error({ err }, "could not finish the search for the cause of a failed test");
      await store.failSearch(db, claim);
    }
  }

  /**
   * Throws if the search must be abandoned. Otherwise it pauses the search, even a watched one,
   * while any student waits for their public results.
   */
  async #yieldToGradings(claim: SearchClaim, stopped: AbortSignal): Promise<void> {
    const { db } = this.#options;
    for (;;) {
      if (stopped.aborted) throw new SearchAbandoned();
      if (!claim.isWatched && (await store.shouldAbandonSearch(db, claim)))
        throw new SearchAbandoned();
      if (!(await isPublicPhaseWaiting(db))) return;
      await sleep(CHECK_EVERY_MS);
    }
  }
}
