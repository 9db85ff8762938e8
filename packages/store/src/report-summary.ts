/**
 * Computes the columns of `gradings` that copy parts of the reports, so that a class's grades can
 * be computed without reading any report.
 */
import type { PublicReport, Report } from "#protocol";
import type { Updateable } from "kysely";
import type { DatabaseTables } from "./tables.ts";

type Columns = Updateable<DatabaseTables["gradings"]>;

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
