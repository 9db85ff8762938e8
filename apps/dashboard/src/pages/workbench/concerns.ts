/** What a student must be told before a file is turned in. `turninprogram` tells them the same. */
import type { Engine } from "#browser";
import { wrongAssignment } from "#kinds";
import { api } from "../../server/api.ts";
import { testForZero } from "../../workbench/engine/jobs.ts";
import type { Folder } from "../../workbench/files/folder.ts";

/** The deadline may be seconds away, so what is not known in time never stands in the way. */
const LONGEST_CHECK_MS = 8000;
const LONGEST_QUESTION_MS = 2000;

/** Returns why the solution would score zero, or null if it would not or that cannot be found out. */
export async function reasonForZero(engine: Engine, folder: Folder): Promise<string | null> {
  const { part, solution } = folder;
  const explain = (reason: string): string =>
    `As it stands, ${solution.name} would score zero. ${reason}`;
  if (solution.text.trim() === "") return explain("It is empty.");
  const misplaced = wrongAssignment(solution, part.kind);
  if (misplaced !== null) return explain(misplaced.message);
  const signal = AbortSignal.timeout(LONGEST_CHECK_MS);
  const result = await engine.test(testForZero(folder), { signal }).catch(() => null);
  const finding = result?.findings.find(({ consequence }) => consequence === "zero");
  if (finding === undefined) return null;
  return explain(
    finding.line === null ? finding.message : `Line ${finding.line}: ${finding.message}`,
  );
}

/** Returns what turning in now would cost, or null if it is on time or the server does not say. */
export async function lateCostOf({ part }: Folder, login: string): Promise<string | null> {
  const params = { assignment: part.name, login };
  const signal = AbortSignal.timeout(LONGEST_QUESTION_MS);
  const standing = await api.getStanding({ params, signal }).catch(() => null);
  return standing?.lateCost ?? null;
}
