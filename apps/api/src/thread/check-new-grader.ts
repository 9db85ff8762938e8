import {
  createEngine,
  GraderError,
  loadGrader,
  type GraderFiles,
  type GraderLimits,
} from "#engine";
import type { NewGraderVersion } from "#store";
import { storedFormOf } from "../assignments/graders.ts";
import { Refusal } from "../refusal.ts";

interface NewGrader {
  files: GraderFiles;
  limits: Partial<GraderLimits>;
}

interface CheckedGrader {
  grader: NewGraderVersion;
  warnings: string[];
}

/**
 * Validates an uploaded grader in a temporary sandbox. Returns the record to store and any
 * warnings, or throws a Refusal (an HTTP error) if the grader is invalid.
 */
export async function checkNewGrader({ files, limits }: NewGrader): Promise<CheckedGrader> {
  const engine = createEngine({ processes: 1 });
  try {
    const grader = loadGrader(files);
    const { problems, warnings } = await engine.checkGrader(grader, { limits });
    if (problems.length === 0) return { grader: storedFormOf(grader), warnings };
    throw new Refusal("invalid", "The grader fails its check, and was not stored.", {
      details: problems,
    });
  } catch (error) {
    if (!(error instanceof GraderError)) throw error;
    throw new Refusal("invalid", "The grader cannot be used.", { details: error.problems });
  } finally {
    await engine.close();
  }
}
