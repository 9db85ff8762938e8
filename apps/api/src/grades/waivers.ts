import { scoreOf, type Adjustments } from "#protocol";
import { readReportsForScoring, type Database } from "#store";

export const waivedRulesOf = ({ waivers }: Adjustments): string[] =>
  waivers.map(({ rule }) => rule);

type Rescore = (gradingId: string, rules: readonly string[]) => number | null;

/**
 * Loads these gradings' reports, and returns a function that computes a grading's score with some
 * rules waived. That function returns null for a grading that was not loaded or has no report.
 */
export async function prepareRescore(db: Database, gradingIds: string[]): Promise<Rescore> {
  const reports = await readReportsForScoring(db, gradingIds);
  return (gradingId, rules) => {
    const report = reports.get(gradingId);
    return report === undefined ? null : scoreOf(report, rules);
  };
}
