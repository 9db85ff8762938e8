/**
 * The rules of a course, as pure functions: deadlines, which turn-in counts, late days, rosters and
 * exports. The API reads the facts from the store and passes them in, so nothing here does I/O.
 */
export { CourseError } from "./course-error.ts";
export { getOrThrow } from "./get-or-throw.ts";
export { breakdownOf } from "./exports/breakdown.ts";
export { findColumns } from "./exports/canvas-column.ts";
export { exportCanvas } from "./exports/canvas.ts";
export { tokensCsv } from "./exports/csv.ts";
export { exportBookAsCsv, exportBookForCanvas, type GradeColumn } from "./exports/grade-book.ts";
export { staysExcused } from "./exports/grade-rows.ts";
export { exportCsv } from "./exports/grades-csv.ts";
export { missingWorkStatus, withNotDue } from "./exports/missing-work.ts";
export {
  changePolicy,
  DEFAULT_POLICY,
  makeExtension,
  shiftPolicy,
  mergeExtensions,
} from "./policy/changes.ts";
export { chargeOf } from "./policy/charge.ts";
export {
  warningsAboutLostLateDayChance,
  warningsAboutUnusableLateDays,
  loginsLosingLateDayChance,
} from "./policy/lost-late-days.ts";
export {
  checkPublishable,
  deadlineOf,
  endOfExtension,
  isExtensionRunning,
  hasRunningExtensionAndIsNotExcused,
  latenessOf,
  regradeRequestDeadline,
  whyClosed,
  whyNotYetOpen,
} from "./policy/deadline.ts";
export { describeLateCost, describeLateDayRule } from "./policy/late-cost.ts";
export {
  changeMarks,
  requireItem,
  unmarkedItems,
  warningsAboutMarks,
  warningsAboutUnmarked,
} from "./policy/marks.ts";
export { cautionsAbout, gradeChangesBetween } from "./policy/grade-changes.ts";
export { weightedPercent } from "./policy/percent.ts";
export { warningsAboutOrderOfPublishing } from "./policy/publishing-order.ts";
export { gradesChangedSinceRelease110 } from "./policy/released-order.ts";
export * from "./policy/side-effects.ts";
export { byDeadline } from "./policy/spending-order.ts";
export { adjustmentsInForce, extensionInForce } from "./policy/standing-extension.ts";
export { gradeTerm, maxUsableLateDays, type TermGrades } from "./policy/term.ts";
export { formatTime } from "./policy/time.ts";
export { parseTime } from "./policy/typed-time.ts";
export {
  asSeenBy,
  gradedTurnInBeforeRejected,
  seesHiddenResults,
  studentStatus,
} from "./policy/visibility.ts";
export * from "./policy/warnings.ts";
export { NO_ADJUSTMENTS, type AssignmentWork } from "./policy/work.ts";
export { mergeCanvasColumns } from "./roster/canvas-columns.ts";
export { describeDuplicateEmailOrId } from "./roster/match.ts";
export type { CanvasColumn, CanvasIdentity, Member } from "./roster/member.ts";
export { planImport } from "./roster/plan.ts";
export { readRosterFile } from "./roster/read-file.ts";
export { ROSTER_LIMITS } from "./roster/read.ts";
export { count, formatTruncatedList } from "./wording.ts";
