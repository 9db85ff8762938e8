/**
 * The PostgreSQL storage layer for a course's data. Each file has the queries for one subject, as
 * functions that take a connection or a transaction. tables.ts describes the tables, and
 * migrations/ creates them. account-links.ts stores links to external accounts, pushes.ts the
 * grades sent to a course site, and grade-changes.ts the changes to grades. dry-runs.ts makes dry
 * runs.
 */
export * from "./adjustments.ts";
export * from "./assignments.ts";
export * from "./audit.ts";
export * from "./cause-searches.ts";
export * from "./class-results.ts";
export * from "./class-turn-ins.ts";
export * from "./comments.ts";
export * from "./connection.ts";
export * from "./course-site.ts";
export * from "./course.ts";
export * from "./database.ts";
export * from "./devices.ts";
export * from "./drafts.ts";
export * from "./extensions.ts";
export * from "./failures.ts";
export * from "./grade-changes.ts";
export * from "./graders.ts";
export * from "./idempotency-keys.ts";
export * from "./known-solutions.ts";
export * from "./late-days.ts";
export * from "./withheld-grades.ts";
export * from "./locks.ts";
export * from "./migrate.ts";
export * from "./next-term.ts";
export * from "./system-status.ts";
export * from "./people.ts";
export * from "./pushes.ts";
export * from "./regrade-records.ts";
export * from "./regrade-steps.ts";
export * from "./regrades.ts";
export * from "./dry-runs.ts";
export * from "./report-summary.ts";
export * from "./reports.ts";
export * from "./requests.ts";
export * from "./seen-news.ts";
export * from "./server-checks.ts";
export * from "./submissions.ts";
export * from "./account-links.ts";
export * from "./tokens.ts";
export * from "./transactions.ts";
export * from "./turn-ins.ts";
