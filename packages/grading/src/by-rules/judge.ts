/** A Judge for a kind that has no single right run. */
import * as z from "zod";
import { Random, STRAY_INDEX, grouped, isLimit, strayIndexIn, wordsOf } from "#umix";
import type { RunOptions, Violation } from "#umix";
import { GraderError } from "../grader/grader.ts";
import {
  allowancesShape,
  limitsSchema,
  maxDeductionSchema,
  numbersShape,
  points,
  type Terms,
} from "../grader/terms.ts";
import type { Examination, Judge, OwnTests, Player, Practice, Subject, Suite } from "../judge.ts";
import type { Rubric, TestDefinition } from "../judge.ts";
import { passed, runsOf } from "../rules/findings.ts";
import { C_ALLOWANCES, TYPESCRIPT_ALLOWANCES, USUAL_DEDUCTIONS } from "../rules/rules.ts";
import type { Allowances, CodeRules } from "../rules/rules.ts";
import { quote } from "../text.ts";
import { explain, safeCharts } from "./explain.ts";
import type { Rulebook } from "./rulebook.ts";
import {
  differenceOf,
  skip,
  runTests,
  workloadTest,
  type Test,
  type RuleOutcome,
} from "./run-tests.ts";

interface RuleTerms extends Terms {
  parameters: Record<string, unknown>;
  rules: Terms["rules"] &
    Partial<Pick<CodeRules, "deductions" | "freeSteps"> & Record<"typescript" | "c", Allowances>>;
}

const DEDUCTIONS = { ...USUAL_DEDUCTIONS, "floating-point": 5 };

/** In TypeScript all numbers are floating, so these only do what C's integers do by themselves. */
const INTEGER_ARITHMETIC = ["floor", "trunc", "ceil", "min", "max", "abs"].map(
  (name) => `Math.${name}`,
);

const ALLOWANCES = {
  ...TYPESCRIPT_ALLOWANCES,
  freeRoutines: [...TYPESCRIPT_ALLOWANCES.freeRoutines, ...INTEGER_ARITHMETIC],
};

function termsSchemaOf({
  kind,
  codeRules,
  parametersSchema = z.strictObject({}),
}: Rulebook): Judge<RuleTerms>["termsSchema"] {
  const ofCode = codeRules && {
    deductions: z.strictObject(numbersShape(DEDUCTIONS, points)).prefault({}),
    freeSteps: z
      .strictObject(numbersShape(codeRules.freeSteps, z.number().positive()))
      .prefault({}),
    typescript: z
      .strictObject(allowancesShape({ ...ALLOWANCES, ...codeRules.typescript }))
      .prefault({}),
    c: z.strictObject(allowancesShape({ ...C_ALLOWANCES, ...codeRules.c })).prefault({}),
  };
  return z.object({
    kind: z.literal(kind.name).default(kind.name),
    rules: z.strictObject({ maxDeduction: maxDeductionSchema, ...ofCode }).prefault({}),
    limits: limitsSchema,
    parameters: parametersSchema.prefault({}),
    publicTests: z.record(z.string(), z.array(z.string())).optional(),
  }) as Judge<RuleTerms>["termsSchema"];
}

function optionsUnder(
  { parameters, rules }: RuleTerms,
  settings: Record<string, string> = {},
): RunOptions {
  return { settings: { ...parameters, freeSteps: rules.freeSteps, ...settings } };
}

function playerOf(rulebook: Rulebook): Player {
  return {
    settings: rulebook.runSettings ?? {},
    problemWith(workload) {
      try {
        const odd = wordsOf(workload).find((word) => !rulebook.word.test(word));
        return odd === undefined
          ? null
          : `${quote(odd)} is not a word of a workload. ${rulebook.grammar}`;
      } catch (error) {
        if (error instanceof RangeError) return error.message;
        throw error;
      }
    },
    optionsUnder,
    charts: (run, from, length) => safeCharts(rulebook.charts(run, from, length)),
  };
}

/** Fails if an index strayed in any run. It is not passed by a file that passes nothing else. */
function strayIndexOutcome(test: Test, outcomes: readonly RuleOutcome[]): RuleOutcome {
  const run = runsOf(outcomes).find(strayIndexIn);
  const stray = run && strayIndexIn(run);
  if (!run || !stray)
    return outcomes.some(passed) ? { ...skip(test), status: "passed", share: 1 } : skip(test);
  const line = stray.position?.line ?? null;
  const violation: Violation = {
    rule: STRAY_INDEX,
    expected: "every index is inside its array",
    actual: stray.message,
    line,
    at: 0,
    workload: "",
    facts: {},
  };
  return {
    ...skip(test),
    status: "failed",
    run,
    violation,
    difference: differenceOf(violation, run),
  };
}

function workloadsOf(rulebook: Rulebook, { name, source }: TestDefinition, seed: string): string[] {
  if (!("generator" in source)) return "workloads" in source ? source.workloads : [];
  const { kind, variant = "" } = source.generator as { kind: string; variant?: string };
  const workloads = rulebook.generators[kind]?.(new Random(`${seed}\n${name}`), variant) ?? [];
  const problem = playerOf(rulebook).problemWith(workloads[0] ?? "");
  if (problem !== null) throw new GraderError([`${name}: ${problem}`]);
  return workloads;
}

function suiteOf(rulebook: Rulebook, rubric: Rubric, seed: string): Suite {
  const options = optionsUnder(rubric.terms as RuleTerms);
  const testsFor = (secret: string): (Test & TestDefinition & { workloads: number })[] =>
    rubric.tests.map((definition) => {
      const workloads = workloadsOf(rulebook, definition, secret);
      return {
        ...definition,
        ...workloadTest(definition.name, workloads, options),
        workloads: workloads.length,
      };
    });
  const all = testsFor(seed);
  const played = all.filter(({ workloads }) => workloads > 0);
  const isPublic = ({ visibility }: TestDefinition): boolean => visibility === "public";
  return {
    examine(subject) {
      const outcomes: RuleOutcome[] = [];
      return {
        async runPublic() {
          outcomes.push(...(await runTests(subject.session, played.filter(isPublic))));
          return [...outcomes];
        },
        async runHidden() {
          const hidden = played.filter((test) => !isPublic(test));
          // A file that runs away while loading would fail each test alike, and slowly.
          const isHopeless = runsOf(outcomes).some(({ halt }) => halt.cause === "load-step-limit");
          outcomes.push(
            ...(isHopeless ? hidden.map(skip) : await runTests(subject.session, hidden)),
          );
          outcomes.push(
            ...all
              .filter(({ workloads }) => workloads === 0)
              .map((test) => strayIndexOutcome(test, outcomes)),
          );
          return outcomes;
        },
        explain: () => explain(subject, rulebook, outcomes),
      };
    },
    coverage() {
      const used = rubric.tests.map(({ source }) =>
        "generator" in source ? source.generator.kind : "",
      );
      const unused = Object.keys(rulebook.generators).filter((name) => !used.includes(name));
      const workloads = played.reduce((sum, test) => sum + test.workloads, 0);
      return {
        lines: [`${grouped(workloads)} workloads, in ${played.length} tests`],
        gaps: unused.map((name) => `No test uses the generator ${name}.`),
        details: { workloads, unusedGenerators: unused },
      };
    },
    async passesSecondOpinion({ session }) {
      const further = testsFor(`${seed}\nsecond opinion`).filter(
        ({ source, workloads }) => "generator" in source && workloads > 0,
      );
      return (await runTests(session, further)).every(passed);
    },
  };
}

function practiceOf(rulebook: Rulebook, terms: RuleTerms, own: OwnTests): Practice {
  const options = optionsUnder(terms);
  const explored = (workloads: readonly string[]): string[] =>
    workloads.map((one) => rulebook.practise?.(one) ?? one);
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
          const [outcome = skip(test)] = await runTests(subject.session, [test]);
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
      explain: () => explain(subject, rulebook, outcomes),
    };
  }
  return { examine, brokenPrograms, situations: [] };
}

/** A program can say how it is to be run, in a comment such as `// umix: policy=FIFO`. */
export function settingsIn(source: string): Record<string, string> {
  const line = /^[ \t]*\/[/*][ \t]*umix:(.*)/m.exec(source)?.[1] ?? "";
  return Object.fromEntries(
    [...line.matchAll(/\b(\w+)=(\w+)/g)].map(([, name = "", value = ""]) => [name, value]),
  );
}

export function judgeByRules<Id extends string>(rulebook: Rulebook<Id>): Judge<RuleTerms> {
  const generators = [...Object.keys(rulebook.generators), STRAY_INDEX];
  return {
    kind: rulebook.kind,
    termsSchema: termsSchemaOf(rulebook),
    generatorSchema: z.strictObject({ kind: z.enum(generators), variant: z.string().optional() }),
    codeRules({ rules }, { language }) {
      const { deductions, freeSteps, [language]: allowances } = rules;
      if (!deductions || !freeSteps || !allowances) return null;
      return {
        ...allowances,
        deductions,
        freeSteps,
        freeGrowthBytes: allowances.freeStaticBytes,
        callsNoun: "calls",
      };
    },
    prepare: (_, rubric, seed) =>
      new Promise((resolve) => resolve(suiteOf(rulebook, rubric, seed))),
    practise: (_, terms, tests) => Promise.resolve(practiceOf(rulebook, terms, tests)),
    player: playerOf(rulebook),
  };
}
