/** The columns of a grading that repeat its reports, so that a class's grades need no report. */
import type { PublicReport, Report } from "#protocol";
import type { Updateable } from "kysely";
import type { Tables } from "./tables.ts";

type Columns = Updateable<Tables["gradings"]>;

export function summarizePublicReport({ status, tests }: PublicReport): Columns {
  return {
    public_status: status,
    public_passed: tests.filter((test) => test.status === "passed").length,
    public_total: tests.length,
  };
}

export function summarizeReport(report: Report): Columns {
  return {
    status: report.status,
    score: report.score,
    max_score: report.maxScore,
    diagnosis_id: report.diagnosis?.id ?? null,
    diagnosis_title: report.diagnosis?.title ?? null,
    unpassed_tests: report.tests.filter((test) => test.status !== "passed").map(({ name }) => name),
  };
}
