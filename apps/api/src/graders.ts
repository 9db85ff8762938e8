import { kitOf, type Grader } from "#engine";
import type { NewGraderVersion } from "#store";

export function storedFormOf({ version, name, title, maxScore, files }: Grader): NewGraderVersion {
  return { version, name, title, maxScore, files, kitVersion: kitOf(files).version };
}
