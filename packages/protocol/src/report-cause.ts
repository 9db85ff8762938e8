/** Puts a diagnosis into words. The command-line tool and the web pages share this wording. */
import type { Diagnosis, ReportedRepair } from "./report.ts";

/**
 * Returns sentences that say whether the line named in the diagnosis has been shown to cause the
 * failure. Returns null if the diagnosis names no line.
 */
export function describeLine({ line, isCause, reason, suspects }: Diagnosis): string | null {
  if (line === null) return null;
  if (isCause) return [`Line ${line} is the cause.`, reason].filter(Boolean).join(" ");
  if (suspects?.[0]?.line === line)
    return `Line ${line} is the likeliest suspect. It has not been shown to be the cause.`;
  return `The failure showed up at line ${line}. The mistake itself may be on another line.`;
}

export function describeRepair({ score }: ReportedRepair): string {
  return score === null
    ? "For staff only: this edit fixes the failure in the public tests."
    : `For staff only: with this edit, the file would score ${score}.`;
}

/**
 * Returns the diagnosis's title, followed by the scheduling policies under which the mistake occurs
 * or, if it lists none, by the rule that was broken.
 */
export function titleOf({ title, policies = [], rule }: Diagnosis): string {
  if (policies.length > 0) {
    const under = `under ${new Intl.ListFormat("en-GB").format(policies)}`;
    return title.endsWith(under) ? title : `${title} (${under})`;
  }
  return rule === undefined ? title : `${title} (rule: ${rule})`;
}
