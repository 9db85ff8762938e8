/** The schema of grader.json. docs/graders.md explains each field. */
import * as z from "zod";
import type { Judge } from "../judge.ts";
import { pointsSchema } from "./terms.ts";

export const MANIFEST_FILE = "grader.json";

const label = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "must have no control characters");

const programPath = z
  .string()
  .regex(
    /^([\w-][\w. -]*\/)*[\w-][\w. -]*\.(ts|c)$/,
    "must be a .ts or .c file inside the grader's folder, with / between folders",
  );

interface Test {
  name: string;
  points: number;
  program?: string | undefined;
  workloads?: string[] | undefined;
  generator?: { kind: string } | undefined;
}

interface RubricSection {
  heading: string;
  visibility: "public" | "hidden";
  tests: Test[];
}

/**
 * The fields that every manifest has. A parsed manifest also has fields that are specific to its
 * kind of assignment: public ones (the terms), which students get, and private ones.
 */
export interface Manifest {
  name: string;
  title: string;
  efficiencyPoints: number;
  rubric: RubricSection[];
}

/**
 * Returns the schema of one test. A test that is not generated has `workloads` if the kind of
 * assignment uses workloads, and otherwise a `program`.
 */
function testSchemaOf({ generatorSchema, workloadTools }: Judge): z.ZodType<Test> {
  const workload = z.string().superRefine((text, context) => {
    const problem = workloadTools?.errorIn(text);
    if (problem) context.addIssue(problem);
  });
  const handWrittenTestFields = workloadTools
    ? { workloads: z.array(workload).min(1).max(1000).optional() }
    : { program: programPath.optional() };
  const [key = ""] = Object.keys(handWrittenTestFields);
  return z
    .strictObject({ name: label, points: pointsSchema, generator: generatorSchema.optional() })
    .extend(handWrittenTestFields as { program: z.ZodOptional<z.ZodString> })
    .refine((test) => key in test !== "generator" in test, {
      message: `needs exactly one of "${key}" and "generator"`,
    });
}

export function manifestSchemaOf(judge: Judge): z.ZodType<Manifest> {
  const sectionSchema = z
    .strictObject({
      heading: label,
      visibility: z.enum(["public", "hidden"]).default("hidden"),
      tests: z.array(testSchemaOf(judge)).min(1).max(200),
    })
    .refine(
      ({ visibility, tests }) => visibility === "hidden" || tests.every((test) => !test.generator),
      {
        message: "a generated test cannot be public: it is made from the course's secret",
      },
    );
  return z
    .strictObject({
      format: z.literal(1),
      kind: z.string().optional(),
      name: label,
      title: label,
      ...(judge.termsSchema.shape as object),
      // These two fields are derived from the rubric, so a manifest may not set them. `watches`
      // holds the points of each watch, which is a test that checks other tests' runs for a
      // mistake.
      publicTests: z.never().optional(),
      watches: z.never().optional(),
      ...(judge.privateShape as object),
      efficiencyPoints: pointsSchema,
      rubric: z.array(sectionSchema).min(1).max(50),
    })
    .superRefine(({ rubric }, context) => {
      const names = new Set<string>();
      for (const { name } of rubric.flatMap((section) => section.tests)) {
        if (names.has(name)) context.addIssue(`two tests are named "${name}"`);
        names.add(name);
      }
    });
}
