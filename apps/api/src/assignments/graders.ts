import { kitOf, loadBundledGrader, type Grader } from "#engine";
import { kindOfBundledGrader } from "#kinds";
import type { GraderVersion } from "#protocol";
import * as store from "#store";
import type { Database, NewGraderVersion } from "#store";
import { requireGrader } from "../lookups.ts";

export function storedFormOf(grader: Grader): NewGraderVersion {
  const { version, name, title, maxScore, files, judge } = grader;
  const kitVersion = kitOf(files).version;
  return { version, kind: judge.kind.name, name, title, maxScore, files, kitVersion };
}

/**
 * Finds a stored grader by its version, or a bundled grader by its name. A bundled one is stored
 * when it is first chosen.
 */
export async function resolveGrader(trx: Database, versionOrName: string): Promise<GraderVersion> {
  if (kindOfBundledGrader(versionOrName) === undefined) return requireGrader(trx, versionOrName);
  const grader = await loadBundledGrader(versionOrName);
  const stored = await store.listGraderVersions(trx);
  // The bundled grader is saved only if it is not stored yet. Saving it again would mark it as the
  // newest version, ahead of those that the course has published since.
  if (stored.every(({ version }) => version !== grader.version)) {
    await store.saveGraderVersion(trx, storedFormOf(grader));
  }
  return requireGrader(trx, grader.version);
}
