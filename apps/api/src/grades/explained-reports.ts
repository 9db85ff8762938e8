/** A submission's reports, with what the search for the cause has found in them. */
import { withoutRepairs } from "#protocol";
import type { Explanation, PublicReport, Report, Role, SearchScope, Submission } from "#protocol";
import { findPublicReport, findReport, findSearch } from "#store";
import type { Database, SearchKey, StoredSubmission } from "#store";

interface ExplainedReports extends Pick<Submission, "publicReport" | "report"> {
  /** The search that the viewer's report still lacks. */
  awaited: SearchKey | null;
}

/** The search runs the file again, so one part of its explanation never stands beside an older one. */
function withExplanation<Shown extends PublicReport | Report>(
  report: Shown,
  found: Explanation,
): Shown {
  // A later release may find no fault where an earlier one did. The report then stays as it was.
  if (found.diagnosis === null) return report;
  return { ...report, furtherDiagnoses: undefined, charts: undefined, ...found };
}

async function explained<Shown extends PublicReport | Report>(
  db: Database,
  report: Shown | null,
  key: SearchKey,
  role: Role,
): Promise<{ shown: Shown | null; awaited: SearchKey | null }> {
  const hasFailure = report?.status === "graded" && report.tests.some(isFailed);
  if (!hasFailure) return { shown: report, awaited: null };
  const search = await findSearch(db, key);
  if (!search?.explanation) return { shown: report, awaited: search?.isGivenUp ? null : key };
  const found = role === "student" ? withoutRepairs(search.explanation) : search.explanation;
  return { shown: withExplanation(report, found), awaited: null };
}

const isFailed = ({ status }: { status: string }): boolean => status === "failed";

/** With the scope `public`, nothing is read that the hidden tests have had a part in. */
export async function readExplainedReports(
  db: Database,
  { gradingId, publicStatus }: StoredSubmission,
  scope: SearchScope,
  role: Role,
): Promise<ExplainedReports> {
  const key = { gradingId, scope };
  const publicReport = publicStatus && (await findPublicReport(db, gradingId));
  if (scope === "public") {
    const { shown, awaited } = await explained(db, publicReport, key, role);
    return { publicReport: shown, awaited };
  }
  const { shown, awaited } = await explained(db, await findReport(db, gradingId), key, role);
  return { publicReport, report: shown ?? undefined, awaited };
}
