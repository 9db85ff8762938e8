/** The schema of grader.json. docs/graders.md explains each field. */
import * as z from "zod";
import { generatorSchema } from "../generators/generate.ts";
import { points, termsSchema } from "./terms.ts";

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

const testSchema = z
  .strictObject({
    name: label,
    points,
    program: programPath.optional(),
    generator: generatorSchema.optional(),
  })
  .refine((test) => (test.program === undefined) !== (test.generator === undefined), {
    message: 'needs either "program" or "generator"',
  });

const headingSchema = z
  .strictObject({
    heading: label,
    visibility: z.enum(["public", "hidden"]).default("hidden"),
    tests: z.array(testSchema).min(1).max(200),
  })
  .refine(({ visibility, tests }) => visibility === "hidden" || tests.every((t) => t.program), {
    message: "a generated test cannot be public: it is made from the course's secret",
  });

export const manifestSchema = z
  .strictObject({
    format: z.literal(1),
    name: label,
    title: label,
    ...termsSchema.shape,
    /** The share of a test's points for right switches with wrong return values. */
    partialCredit: z.number().min(0).max(1),
    efficiencyPoints: points,
    rubric: z.array(headingSchema).min(1).max(50),
  })
  .superRefine(({ rubric }, context) => {
    const names = new Set<string>();
    for (const { name } of rubric.flatMap((heading) => heading.tests)) {
      if (names.has(name)) context.addIssue(`two tests are named "${name}"`);
      names.add(name);
    }
  });
export type Manifest = z.infer<typeof manifestSchema>;
