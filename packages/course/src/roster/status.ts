/** Interprets the status column of a roster file, to tell whether a student is enrolled. */
import { headingKey, SUSPENDED_HEADINGS } from "./headings.ts";

const NOT_ENROLLED =
  /drop|withdr[ae]w|cancel|delet|remov|suspend|denied|reject|disabled|\b(not |non|un|de|dis|in)-?(enrol|regist|activ|availab)|^(d[a-z]?|w[a-z]?|left)$|abgemeldet|exmatrikuliert|gesperrt|désinscrit|inactif|baja|ritirat/i;
const WAITLISTED = /wait/i;
const ENROLLED =
  /^\W*(web |re-?)?(enrol|regist|activ|actif|add|current|confirm|availab|angemeldet|zugelassen|inscrit)|^(e|en|r|re|rw|a|ok)$/i;
/** In an exported grade book, these statuses describe a submission and say nothing of enrolment. */
const SUBMISSION_STATUS = /^(graded|ungraded|missing|error|no submission|submitted|draft)/i;
const YES = /^(y|yes|true|1|ja|oui|s[iíì]|sim)$/i;
const NO = /^(n|no|false|0|nein|nee|non|não)$/i;
/** Headings under which "No" means that the student is not in the course. */
const ASKS_IF_ENROLLED = /^(availability|status)$|enrol|regist|activ/;

export function readStatus(
  value: string,
  heading: string,
): "enrolled" | "not-enrolled" | "unknown" {
  const key = headingKey(heading);
  if (value === "" || SUBMISSION_STATUS.test(value)) return "enrolled";
  if (YES.test(value) || NO.test(value)) {
    if (SUSPENDED_HEADINGS.includes(key) || NOT_ENROLLED.test(heading))
      return YES.test(value) ? "not-enrolled" : "enrolled";
    if (ASKS_IF_ENROLLED.test(key)) return NO.test(value) ? "not-enrolled" : "enrolled";
  }
  if (NOT_ENROLLED.test(value)) return "not-enrolled";
  if (ENROLLED.test(value)) return "enrolled";
  return WAITLISTED.test(value) ? "not-enrolled" : "unknown";
}
