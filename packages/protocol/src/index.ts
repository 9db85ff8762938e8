/**
 * What the server and its clients agree on. Each route is described once, with its roles and zod
 * schemas. The typed client, the server's validation and the OpenAPI document follow from that.
 */
export * from "./recording.ts";
export * from "./report-cause.ts";
export * from "./report-chart.ts";
export * from "./report-score.ts";
export * from "./report-timeline.ts";
export * from "./report.ts";
export * from "./client.ts";
export * from "./email.ts";
export * from "./engine-files.ts";
export * from "./max-score.ts";
export * from "./staff-comments.ts";
export * from "./input-problems.ts";
export * from "./pasted-receipt.ts";
export * from "./person-search.ts";
export * from "./route.ts";
export * from "./routes/index.ts";
export * from "./schemas/assignments.ts";
export * from "./schemas/course-site.ts";
export * from "./schemas/devices.ts";
export * from "./schemas/drafts.ts";
// What a change by staff does to grades.
export * from "./schemas/effects.ts";
export * from "./schemas/grades.ts";
export * from "./schemas/lateness.ts";
export * from "./schemas/marks.ts";
export * from "./schemas/news.ts";
export * from "./schemas/operations.ts";
export * from "./schemas/people.ts";
export * from "./schemas/regrades.ts";
export * from "./schemas/roster.ts";
export * from "./schemas/submissions.ts";
export * from "./schemas/term.ts";
// Links between people and their accounts at the campus or at a course site.
export * from "./schemas/account-links.ts";
export * from "./schemas/values.ts";
export * from "./sections.ts";
export * from "./secure-url.ts";
// Detection of conflicting edits.
export * from "./seen.ts";
export * from "./settings.ts";
export * from "./student-tools.ts";
