import { requirementOf, toHundredths } from "#protocol";
import * as z from "zod";
import { required } from "#umix";
import type { Judge, Rubric, TestDefinition } from "../judge.ts";
import { KIT_FOLDER, KIT_TEXT_FOLDER, buildKit } from "../kit/build-kit.ts";
import { TemplateError } from "../kit/template.ts";
import { safeLine } from "../text.ts";
import { jsonProblems } from "./json-problems.ts";
import { MANIFEST_FILE, manifestSchemaOf, type Manifest } from "./manifest.ts";

/**
 * The text of a grader's files, by their paths in its folder: the manifest, the programs that it
 * names, and the students' kit.
 */
export type GraderFiles = Record<string, string>;

export interface Grader extends Rubric {
  name: string;
  title: string;
  /** A hash of `files`. */
  version: string;
  maxScore: number;
  files: GraderFiles;
  manifest: Manifest;
  /** The grading logic for this kind of assignment. The rest of a grader is data. */
  judge: Judge;
}

/** An error in the grader's own files, and not in a student's. */
export class GraderError extends Error {
  override readonly name = "GraderError";
  readonly problems: string[];

  constructor(problems: readonly string[]) {
    const lines = problems.map(safeLine);
    super(["The grader cannot be used:", ...lines].join("\n  "));
    this.problems = lines;
  }
}

/**
 * Throws if the manifest has a syntax error or a repeated key. Only new graders must pass this
 * check, since a grader that is already stored must go on working even with a repeated key.
 */
export function requireStrictJson(manifest: string): void {
  const problems = jsonProblems(manifest).map((problem) => `${MANIFEST_FILE}, ${problem}`);
  if (problems.length > 0) throw new GraderError(problems);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    requireStrictJson(text);
    throw new GraderError([`${MANIFEST_FILE} is not JSON: ${(error as SyntaxError).message}`]);
  }
}

type ManifestTest = Manifest["rubric"][number]["tests"][number];
type Judges = readonly [Judge, ...Judge[]];

/**
 * A watch is a test that runs nothing, and fails if another test's run had a certain mistake. The
 * manifest names that mistake in `generator.kind`. Returns the total points for each such name.
 */
function watchPointsByMistake(
  { rubric }: Manifest,
  { watches = [] }: Judge,
): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const { generator, points } of rubric.flatMap(({ tests }) => tests)) {
    if (generator === undefined || !watches.includes(generator.kind)) continue;
    totals[generator.kind] = toHundredths((totals[generator.kind] ?? 0) + points);
  }
  return totals;
}

/**
 * Parses grader.json. It also returns the judge of the manifest's kind, and the terms, which are
 * the rules and limits that students may know.
 */
export function parseManifest(
  text: string | undefined,
  judges: Judges,
): Pick<Grader, "manifest" | "judge" | "terms"> {
  if (text === undefined) throw new GraderError([`${MANIFEST_FILE} is missing.`]);
  const json = parseJson(text);
  const kindName = z.object({ kind: z.unknown() }).safeParse(json).data?.kind;
  const judge =
    kindName === undefined ? judges[0] : judges.find(({ kind }) => kind.name === kindName);
  if (judge === undefined) {
    throw new GraderError([
      `${MANIFEST_FILE}: kind: must be one of ${judges.map(({ kind }) => kind.name).join(", ")}`,
    ]);
  }
  const parsed = manifestSchemaOf(judge).safeParse(json, { error: requirementOf });
  if (parsed.success) {
    const manifest = parsed.data;
    const publicTestList = manifest.rubric.flatMap(({ visibility, tests }) =>
      visibility === "public" ? tests : [],
    );
    const publicTests = Object.fromEntries(
      publicTestList.map(({ name, workloads }) => [name, workloads]),
    );
    const watches = watchPointsByMistake(manifest, judge);
    const terms = judge.termsSchema.parse({ ...manifest, publicTests, watches });
    return { manifest, judge, terms };
  }
  throw new GraderError(
    parsed.error.issues.map(({ path, message }) =>
      [MANIFEST_FILE, z.core.toDotPath(path), message].filter(Boolean).join(": "),
    ),
  );
}

export function programPathsOf({ rubric }: Manifest): string[] {
  const paths = rubric.flatMap(({ tests }) => tests.flatMap(({ program }) => program ?? []));
  return [...new Set(paths)];
}

/**
 * Returns the paths of the kit's files. The kit is written into students' folders, so this throws
 * for a path that could lead out of a folder.
 */
function kitPathsOf(files: GraderFiles): string[] {
  const paths = Object.keys(files).filter((path) =>
    [KIT_FOLDER, KIT_TEXT_FOLDER].some((folder) => path.startsWith(`${folder}/`)),
  );
  const isSafeName = (name: string): boolean => /^[\w. -]+$/.test(name) && !/^[. ]+$/.test(name);
  const unsafePaths = paths.filter((path) => !path.split("/").every(isSafeName));
  if (unsafePaths.length === 0) return paths;
  throw new GraderError(
    unsafePaths.map((path) => `${path}: use only letters, digits, spaces and . _ - in names.`),
  );
}

/** Returns the kit's files as students get them, by their paths in the grader's folder. */
function builtKitFiles(grader: Parameters<typeof buildKit>[0]): Map<string, string> {
  try {
    return new Map([...buildKit(grader)].map(([path, text]) => [`${KIT_FOLDER}/${path}`, text]));
  } catch (error) {
    throw error instanceof TemplateError ? new GraderError([error.message]) : error;
  }
}

/**
 * Parses a grader's folder. It keeps only the manifest, the programs that the manifest names and
 * the kit, so that a solution in the folder is never stored.
 */
export function parseGrader(given: GraderFiles, judges: Judges): Omit<Grader, "version"> {
  const { manifest, judge, terms } = parseManifest(given[MANIFEST_FILE], judges);
  const paths = programPathsOf(manifest);
  const missing = paths.filter((path) => given[path] === undefined);
  if (missing.length > 0) {
    throw new GraderError(missing.map((path) => `${path} is in the rubric, but is missing.`));
  }
  const textOf = (path: string): string => required(given[path], path);
  const files = Object.fromEntries(
    [MANIFEST_FILE, ...paths, ...kitPathsOf(given)].sort().map((path) => [path, textOf(path)]),
  );
  // A test program that is also in the kit is run with the text that students have, so that a
  // report's line numbers match their copy.
  const kit = builtKitFiles({ manifest, judge, terms, files });
  function sourceOf({ program, workloads, generator }: ManifestTest): TestDefinition["source"] {
    if (generator) return { generator };
    if (workloads) return { workloads };
    const name = required(program, "the program of a test that has no generator or workloads");
    return { file: { name, text: kit.get(name) ?? textOf(name) } };
  }
  const tests = manifest.rubric.flatMap(({ heading, visibility, tests }) =>
    tests.map((test): TestDefinition => {
      const { name, points } = test;
      return { name, heading, visibility, points, source: sourceOf(test) };
    }),
  );
  const total = tests.reduce((sum, test) => sum + test.points, manifest.efficiencyPoints);
  return {
    name: manifest.name,
    title: manifest.title,
    maxScore: toHundredths(total),
    files,
    manifest,
    judge,
    terms,
    tests,
  };
}
