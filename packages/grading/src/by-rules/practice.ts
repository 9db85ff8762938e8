/** `umix test` for a kind with a rulebook: the public workloads, and the student's own tests. */
import { isLimit, parseWorkload, printWorkload } from "#umix";
import { NOTHING_TO_EXPLAIN, explain } from "../explaining/explain.ts";
import type { Examination, OwnTests, Practice, Subject } from "../judge.ts";
import { passed } from "../rules/findings.ts";
import { investigatorOf } from "./investigator.ts";
import type { Rulebook } from "./rulebook.ts";
import { runTest, workloadTest, type RuleOutcome, type Test } from "./run-tests.ts";
import { optionsUnder, type RuleTerms } from "./terms.ts";

/** A program can say how it is to be run, in a comment such as `// umix: policy=FIFO`. */
export function settingsIn(source: string): Record<string, string> {
  const line = /^[ \t]*\/[/*][ \t]*umix:(.*)/m.exec(source)?.[1] ?? "";
  return Object.fromEntries(
    [...line.matchAll(/\b(\w+)=(\w+)/g)].map(([, name = "", value = ""]) => [name, value]),
  );
}

function withAdditions(rulebook: Rulebook, workload: string): string {
  const { grammar } = rulebook;
  const additions = rulebook.practiceAdditions?.(parseWorkload(grammar, workload)) ?? [];
  return additions.length === 0 ? workload : `${workload} ${printWorkload(grammar, additions)}`;
}

export function practiceOf(rulebook: Rulebook, terms: RuleTerms, own: OwnTests): Practice {
  const options = optionsUnder(terms);
  const explored = (workloads: readonly string[]): string[] =>
    workloads.map((one) => withAdditions(rulebook, one));
  const tests: Test[] = [
    ...Object.entries((own.withPublicTests && terms.publicTests) || {}).map(([name, workloads]) =>
      workloadTest(name, explored(workloads), options),
    ),
    ...own.workloads.map((workload) => workloadTest(workload, explored([workload]), options)),
    ...own.programs.map((file): Test => ({
      name: file.name,
      program: { kind: "file", file },
      options: optionsUnder(terms, settingsIn(file.text)),
    })),
  ];
  const brokenPrograms: Practice["brokenPrograms"] = [];
  function examine(subject: Subject): Examination {
    const outcomes: RuleOutcome[] = [];
    return {
      async runPublic() {
        for (const [done, test] of tests.entries()) {
          own.onProgress?.(done, tests.length);
          const outcome = await runTest(subject.session, test);
          const ending = passed(outcome) ? outcome.run?.halt : undefined;
          const halt =
            ending && (isLimit(ending) || ending.cause === "no-programs") ? ending : null;
          if (test.program.kind === "file" && (halt || outcome.errors.length > 0)) {
            brokenPrograms.push({ file: test.program.file, errors: outcome.errors, halt });
          } else outcomes.push(outcome);
        }
        return outcomes;
      },
      runHidden: () => Promise.resolve(outcomes),
      explain: async () =>
        (await explain(investigatorOf(rulebook, outcomes), subject)) ?? NOTHING_TO_EXPLAIN,
    };
  }
  return { examine, brokenPrograms, situations: [] };
}
