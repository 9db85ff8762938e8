import { type Grader, loadGrader } from "#engine";
import { type Database, readGraderFiles } from "#store";

const VERSIONS_KEPT = 4;

/**
 * Keeps the most recently used grader versions loaded, because the engine caches expected traces on
 * each Grader object.
 */
export class GraderCache {
  readonly #db: Database;
  /** The map is in order of use, with the least recently used version first. */
  readonly #graders = new Map<string, Grader>();

  constructor(db: Database) {
    this.#db = db;
  }

  async get(version: string): Promise<Grader> {
    const grader = this.#graders.get(version) ?? (await this.#load(version));
    this.#graders.delete(version);
    this.#graders.set(version, grader);
    for (const old of [...this.#graders.keys()].slice(0, -VERSIONS_KEPT)) this.#graders.delete(old);
    return grader;
  }

  async #load(version: string): Promise<Grader> {
    const files = await readGraderFiles(this.#db, version);
    // Another call may have loaded this version during the await.
    return this.#graders.get(version) ?? loadGrader(files);
  }
}
