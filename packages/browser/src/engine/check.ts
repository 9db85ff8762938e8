import type { Judge } from "#grading";
import { checkFile, isWorkloadName, workloadIn } from "#student";
import type { Diagnostic, Runner } from "#umix";
import type { Checked, CheckJob } from "../jobs.ts";
import { judgeOf } from "./assignment.ts";
import { readText } from "./read.ts";

function diagnosticsOf(code: Diagnostic["code"], message: string | null): Diagnostic[] {
  return message === null ? [] : [{ code, message, hint: null, position: null, length: 0 }];
}

function checkWorkload({ kind, player }: Judge, workload: string): Checked {
  const problem = player ? player.problemWith(workload) : `${kind.grader} has no workloads.`;
  const flaw = player && problem === null ? player.flawIn(workload) : null;
  return {
    errors: diagnosticsOf("syntax-error", problem),
    warnings: diagnosticsOf("dead-code", flaw),
  };
}

export async function check(runner: Runner, job: CheckJob): Promise<Checked> {
  const { judge } = judgeOf(job.assignment);
  const source = readText(job.file);
  if (!source.ok) return { errors: source.errors, warnings: [] };
  const { file } = source;
  return isWorkloadName(file.name)
    ? checkWorkload(judge, workloadIn(file))
    : checkFile(runner, file, judge.kind);
}
