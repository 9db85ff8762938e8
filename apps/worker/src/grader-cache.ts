import { type Grader, loadGrader } from "#engine";
import { type Database, readGraderFiles } from "#store";

const VERSIONS_KEPT = 4;

/** The engine keeps expected traces on a Grader, so the versions in use stay loaded. */
export class GraderCache {
  readonly #db: Database;
  /** The least recently used first. */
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
    return this.#graders.get(version) ?? loadGrader(files);
  }
}
