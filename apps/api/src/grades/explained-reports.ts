/**
 * Reads a submission's reports. After grading, a worker searches for the lines that caused the
 * failed tests. The result of that search, called an explanation, is merged into the reports here.
 */
import { withoutSuggestedFixes } from "#protocol";
import type {
  Explanation,
  PublicReport,
  Report,
  Role,
  CauseSearchScope,
  Submission,
} from "#protocol";
import { findPublicReport, findReport, findSearch } from "#store";
import type { Database, SearchKey, StoredSubmission } from "#store";

interface ExplainedReports extends Pick<Submission, "publicReport" | "report"> {
  /**
   * The key of the unfinished search whose result will be added to the returned report, or null if
   * none is pending.
   */
  pendingSearch: SearchKey | null;
}

/**
 * Replaces the report's whole explanation with the search's. The search ran the student's file
 * again, so parts of the two explanations must not be mixed.
 */
function withExplanation<Shown extends PublicReport | Report>(
  report: Shown,
  found: Explanation,
): Shown {
  // The search may run under a later release of this software, and find no fault where the grading
  // found one. The report then stays as it was.
  if (found.diagnosis === null) return report;
  return { ...report, furtherDiagnoses: undefined, charts: undefined, ...found };
}

async function addSearchResult<Shown extends PublicReport | Report>(
  db: Database,
  report: Shown | null,
  key: SearchKey,
  role: Role,
): Promise<{ shown: Shown | null; pendingSearch: SearchKey | null }> {
  const hasFailure = report?.status === "graded" && report.tests.some(isFailed);
  if (!hasFailure) return { shown: report, pendingSearch: null };
  const search = await findSearch(db, key);
  if (!search?.explanation) return { shown: report, pendingSearch: search?.isGivenUp ? null : key };
  // Only staff may see the edits that would fix the student's file.
  const found = role === "student" ? withoutSuggestedFixes(search.explanation) : search.explanation;
  return { shown: withExplanation(report, found), pendingSearch: null };
}

const isFailed = ({ status }: { status: string }): boolean => status === "failed";

/** With the scope `public`, this reads nothing that depends on the hidden tests. */
export async function readExplainedReports(
  db: Database,
  { gradingId, publicStatus }: StoredSubmission,
  scope: CauseSearchScope,
  role: Role,
): Promise<ExplainedReports> {
  const key = { gradingId, scope };
  const publicReport = publicStatus && (await findPublicReport(db, gradingId));
  if (scope === "public") {
    const { shown, pendingSearch } = await addSearchResult(db, publicReport, key, role);
    return { publicReport: shown, pendingSearch };
  }
  const { shown, pendingSearch } = await addSearchResult(
    db,
    await findReport(db, gradingId),
    key,
    role,
  );
  return { publicReport, report: shown ?? undefined, pendingSearch };
}
