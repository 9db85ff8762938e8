import type { Judge } from "#grading";
import { checkFile, isWorkloadName, workloadIn } from "#student";
import type { Diagnostic, Runner } from "#umix";
import type { CheckResult, CheckJob } from "../jobs.ts";
import { judgeAndTermsOf } from "./assignment.ts";
import { normaliseFile } from "./decode-file.ts";

function diagnosticsOf(code: Diagnostic["code"], message: string | null): Diagnostic[] {
  return message === null ? [] : [{ code, message, hint: null, position: null, length: 0 }];
}

/**
 * Reports an error if the workload cannot be run, and otherwise any warning about it.
 * `workloadTools` is null if the assignment does not use workloads.
 */
function checkWorkload({ kind, workloadTools }: Judge, workload: string): CheckResult {
  const error = workloadTools
    ? workloadTools.errorIn(workload)
    : `${kind.grader} does not use workloads. Write a program instead.`;
  const warning = workloadTools && error === null ? workloadTools.warningAbout(workload) : null;
  return {
    errors: diagnosticsOf("syntax-error", error),
    warnings: diagnosticsOf("dead-code", warning),
  };
}

export async function check(runner: Runner, job: CheckJob): Promise<CheckResult> {
  const { judge } = judgeAndTermsOf(job.assignment);
  const source = normaliseFile(job.file);
  if (!source.ok) return { errors: source.errors, warnings: [] };
  const { file } = source;
  return isWorkloadName(file.name)
    ? checkWorkload(judge, workloadIn(file))
    : checkFile(runner, file, judge.kind);
}
