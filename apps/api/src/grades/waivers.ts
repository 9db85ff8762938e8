import { scoreOf, type Adjustments } from "#protocol";
import { readScorables, type Database } from "#store";

export const waivedRulesOf = ({ waivers }: Adjustments): string[] =>
  waivers.map(({ rule }) => rule);

/** The score of one grading, as it is after these rules are waived. */
type Rescore = (gradingId: string, rules: readonly string[]) => number | null;

/** Reads the reports of these gradings. Others, and those without a report, have no score. */
export async function prepareRescore(db: Database, gradingIds: string[]): Promise<Rescore> {
  const reports = await readScorables(db, gradingIds);
  return (gradingId, rules) => {
    const report = reports.get(gradingId);
    return report === undefined ? null : scoreOf(report, rules);
  };
}
