import { Option, type Command } from "commander";
import { DEFAULT_KIND } from "#kinds";
import { examples, repeatable, wholeNumber } from "../../options.ts";
import type { GradeOptions } from "./grade.ts";
import type { GraderCheckFlags } from "./grader-check.ts";
import type { SimilarOptions } from "./similar.ts";
import type { WorkbenchOptions } from "./workbench.ts";

const MAX_JOBS = 256;

const seedOption = (): Option =>
  new Option("--seed <secret>", "the secret seed of the generated tests").env("UMIX_SEED");

function addGradeCommand(program: Command): void {
  program
    .command("grade")
    .description("Grade kernels with all tests, without a server.")
    .argument("<path...>", "kernels, or folders and zip archives in which to find them")
    .option(
      "--grader <grader>",
      "a grader's folder, or a bundled grader such as pa2 (default: chosen for each file)",
    )
    .addOption(seedOption())
    .option(
      "--jobs <n>",
      "how many files to grade at once (default: one per core)",
      wholeNumber(1, MAX_JOBS),
    )
    .addOption(
      new Option("--format <format>", "the format of the results")
        .choices(["text", "json", "csv", "gradescope"])
        .default("text"),
    )
    .addOption(new Option("--json", "print one JSON object per line").conflicts("format"))
    .option(
      "--verbose",
      "show full reports, and where each failed test first differs from the expected result",
    )
    .option(
      "--no-causes",
      "do not search for the line that causes a failure (saves a few seconds per failing file)",
    )
    .option("--failures <dir>", "save each mistake's smallest failing program in this folder")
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
    .option(
      "--against <path>",
      "also compare with these files of earlier terms; may be repeated",
      repeatable,
    )
    .option(
      "-a, --assignment <name>",
      "compare the turn-ins that count for this assignment on the server, instead of files",
    )
    .option("--include-earlier", "with --assignment, also compare each student's earlier turn-ins")
    .option("--json", "print one JSON object per line")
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
    .option("--from <grader>", "the grader to copy", DEFAULT_KIND.grader)
    .addHelpText("after", examples("umix grader new my-pa1", "umix grader new my-pa2 --from pa2"))
    .action(async (folder: string, options: { from: string }) => {
      const { newGrader } = await import("./grader-new.ts");
      await newGrader(folder, options);
    });
  grader
    .command("check")
    .description(
      "Validate a grader, list the cases that its tests cover, and check that they catch faulty variants (mutants) of a correct solution.",
    )
    .argument("<dir>", "the grader's folder")
    .option("--kernel <file>", "a correct solution, whose mutants the tests must catch")
    .addOption(seedOption())
    .option("--json", "print the result as JSON")
    .addHelpText("after", examples("umix grader check my-pa1 --kernel solution.ts"))
    .action(async (folder: string, options: GraderCheckFlags) => {
      const { checkGrader } = await import("./grader-check.ts");
      await checkGrader(folder, options);
    });
}

function addWorkbenchCommand(program: Command): void {
  program
    .command("workbench")
    .description(
      "Build the workbench, where students edit and test in a browser, as a static site. Students cannot turn in from this copy.",
    )
    .requiredOption("--output <dir>", "a folder that is new, empty or an earlier workbench")
    .option(
      "--grader <grader>",
      "a grader's folder, or a bundled grader such as pa2; may be repeated (default: all bundled graders)",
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
