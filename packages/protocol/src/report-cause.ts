/** The wording of a diagnosis that the commands and the pages share. */
import type { Diagnosis, ReportedRepair } from "./report.ts";

/** Says whether the diagnosis's line is the cause. It is null if the diagnosis has no line. */
export function describeLine({ line, isCause, reason, suspects }: Diagnosis): string | null {
  if (line === null) return null;
  if (isCause) return [`Line ${line} is the cause.`, reason].filter(Boolean).join(" ");
  if (suspects?.[0]?.line === line)
    return `Line ${line} is the likeliest suspect. It has not been shown to be the cause.`;
  return `Line ${line} is where the run went wrong. It has not been shown to be the cause.`;
}

export function describeRepair({ score }: ReportedRepair): string {
  return score === null
    ? "For staff only: this edit mends the failure in the public tests."
    : `For staff only: with this edit, the file would score ${score}.`;
}

/** The diagnosis's title, with the policies under which the mistake shows, or else with its rule. */
export function titleOf({ title, policies = [], rule }: Diagnosis): string {
  if (policies.length > 0) {
    const under = `under ${new Intl.ListFormat("en-GB").format(policies)}`;
    return title.endsWith(under) ? title : `${title} (${under})`;
  }
  return rule === undefined ? title : `${title} (rule: ${rule})`;
}
