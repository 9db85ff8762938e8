import type { Adjustments } from "./schemas/grades.ts";
import { commentsOnMarks } from "./schemas/marks.ts";

/** Returns a line for each comment that staff wrote on an adjustment of a student's grade. */
export function commentsOnAdjustments(adjustments: Adjustments | undefined): string[] {
  if (adjustments === undefined) return [];
  const { extension, override, excusal, pin, waivers, marks } = adjustments;
  const subjects = [
    { subject: "the extension", comment: extension?.comment },
    { subject: "the grade that was set by hand", comment: override?.comment },
    { subject: "the excusal", comment: excusal?.comment },
    { subject: "staff's choice of which turn-in counts", comment: pin?.comment },
    ...waivers.map(({ rule, comment }) => ({ subject: `the waived rule ${rule}`, comment })),
  ];
  const lines = subjects.flatMap(({ subject, comment }) =>
    comment ? `On ${subject}: ${comment}` : [],
  );
  return [...lines, ...commentsOnMarks(marks)];
}
