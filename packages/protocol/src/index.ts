export * from "./report-score.ts";
export * from "./report-timeline.ts";
export * from "./report.ts";
