import { Option, type Command } from "commander";
import { DEFAULT_KIND } from "#kinds";
import { examples, repeatable, wholeNumber } from "../../options.ts";
import type { GradeOptions } from "./grade.ts";
import type { CheckOptions } from "./grader-check.ts";
import type { SimilarOptions } from "./similar.ts";
import type { WorkbenchOptions } from "./workbench.ts";

const MOST_JOBS = 256;

const seedOption = (): Option =>
  new Option("--seed <secret>", "the secret from which generated tests are made").env("UMIX_SEED");

function addGradeCommand(program: Command): void {
  program
    .command("grade")
    .description("Grade kernels with all tests, without a server.")
    .argument("<path...>", "kernels, or folders and zip archives in which to find them")
    .option(
      "--grader <grader>",
      "its folder, or a bundled one's name (default: the one that each file is for)",
    )
    .addOption(seedOption())
    .option(
      "--jobs <n>",
      "how many to grade at once (default: one a core)",
      wholeNumber(1, MOST_JOBS),
    )
    .addOption(
      new Option("--format <format>", "how to give the results")
        .choices(["text", "json", "csv", "gradescope"])
        .default("text"),
    )
    .addOption(new Option("--json", "one JSON object a line").conflicts("format"))
    .option("--verbose", "show whole reports, and every test's first difference")
    .option(
      "--no-causes",
      "skip the search for the line to change, which takes seconds a failing file",
    )
    .option("--failures <dir>", "save each mistake's smallest failing program there")
    .option("--output <file>", "where --format gradescope writes (default: results.json)")
    .addHelpText(
      "after",
      examples(
        "umix grade mykernel1.ts",
        "umix grade submissions/ --seed $SECRET --format csv > scores.csv",
      ),
    )
    .action(async (paths: string[], options: GradeOptions) => {
      const { grade } = await import("./grade.ts");
      await grade(paths, options);
    });
}

function addSimilarCommand(program: Command): void {
  program
    .command("similar")
    .description("List pairs of solutions that are alike, the most alike first.")
    .argument("[path...]", "files, or folders and zip archives in which to find them")
    .option("--against <path>", "earlier terms' files; may be repeated", repeatable)
    .option("-a, --assignment <name>", "the server's turn-ins that count, in place of files")
    .option("--include-earlier", "with --assignment: also the turn-ins that were replaced")
    .option("--json", "one JSON object a line")
    .addHelpText(
      "after",
      examples(
        "umix similar pa2-submissions.zip --against last-year/",
        "umix similar --assignment pa2",
      ),
    )
    .action(async (paths: string[], options: SimilarOptions) => {
      const { similar } = await import("./similar.ts");
      await similar(paths, options);
    });
}

function addGraderCommands(program: Command): void {
  const grader = program
    .command("grader")
    .description("Write, check and publish graders: an assignment's tests and rules.")
    .addHelpText("after", examples("umix grader new my-pa1", "umix grader check my-pa1"));
  grader
    .command("new")
    .description("Start a grader from a copy of a bundled one.")
    .argument("<dir>", "a folder that is new or empty")
    .option("--from <grader>", "the one to copy", DEFAULT_KIND.grader)
    .addHelpText("after", examples("umix grader new my-pa1", "umix grader new my-pa2 --from pa2"))
    .action(async (folder: string, options: { from: string }) => {
      const { newGrader } = await import("./grader-new.ts");
      await newGrader(folder, options);
    });
  grader
    .command("check")
    .description("Validate a grader, show what its programs reach, and test it with mutants.")
    .argument("<dir>", "the grader's folder")
    .option("--kernel <file>", "a correct solution, whose mutants the tests must catch")
    .addOption(seedOption())
    .option("--json", "print the result as JSON")
    .addHelpText("after", examples("umix grader check my-pa1 --kernel solution.ts"))
    .action(async (folder: string, options: CheckOptions) => {
      const { checkGrader } = await import("./grader-check.ts");
      await checkGrader(folder, options);
    });
}

function addWorkbenchCommand(program: Command): void {
  program
    .command("workbench")
    .description("Build the students' workbench as static files, with no turning in.")
    .requiredOption("--output <dir>", "a folder that is new, empty or an earlier workbench")
    .option(
      "--grader <grader>",
      "its folder, or a bundled one's name; may be repeated (default: all bundled ones)",
      repeatable,
    )
    .addHelpText(
      "after",
      examples("umix workbench --output site", "umix workbench --output site --grader my-pa2"),
    )
    .action(async (options: WorkbenchOptions) => {
      const { buildWorkbench } = await import("./workbench.ts");
      await buildWorkbench(options);
    });
}

export function addGradingCommands(program: Command): void {
  addGradeCommand(program);
  addSimilarCommand(program);
  addGraderCommands(program);
  addWorkbenchCommand(program);
}
