/** Defines the students' commands that need no server: run, test and check. */
import { Option, type Command } from "commander";
import { examples, repeatable, verboseOption, wholeNumber } from "../../../options.ts";
import type { CheckFlags } from "./check.ts";
import { describeLimits, limitOption } from "./limit-option.ts";
import type { RunFlags } from "./run-flags.ts";
import type { RealmType } from "./runner.ts";
import type { TestFlags } from "./test-kernel.ts";

export function addLocalCommands(program: Command, realm: RealmType): void {
  program
    .command("run")
    .description("Run a program on Umix")
    .argument("[program]", "a file that has Main, or a .workload file")
    .option("-k, --kernel <file>", "your solution (default: Umix's built-in one)")
    .option(
      "--grader <name>",
      "the grader whose rules apply, named after its assignment, such as pa2 (default: the one that the kernel or this folder is for)",
    )
    .option(
      "--workload <words>",
      "run a workload (a short text that describes a test; see README.md) instead of a program",
    )
    .option(
      "--set <name=value>",
      "change a setting of the run, such as policy=FIFO; may be repeated",
      repeatable,
    )
    .option("-t, --trace", "list each statement that is run, and what it changes")
    .addOption(
      traceOption(
        "--trace-from <time>",
        "start the trace at this time, in the assignment's unit: events, ticks, calls or seconds",
        0,
      ),
    )
    .addOption(traceOption("--trace-length <count>", "trace this much time, in the same unit", 1))
    .addOption(
      new Option("--json", "print the trace as JSON, one entry per line").implies({ trace: true }),
    )
    .option(
      "--record <file>",
      "save the run as a page that you can step through, forwards and back",
    )
    .addOption(limitOption())
    .addHelpText("after", describeLimits())
    .addHelpText(
      "after",
      examples(
        "umix run pa1a.ts",
        "umix run pa1c.ts --kernel mykernel1.ts --trace",
        "umix run pa1c.ts --kernel mykernel1.ts --record run.html",
        "umix run --workload '0W40 122E40' --kernel pa3d.ts",
      ),
    )
    .action(async (path: string | undefined, options: RunFlags) => {
      const { run } = await import("./run.ts");
      await run(realm, path, options);
    });

  program
    .command("test")
    .description("Test your work as the grader does, on the public tests and on your own tests")
    .argument(
      "[programs...]",
      "the programs to run (default: the exercises and your own programs in the kernel's folder)",
    )
    .option("-k, --kernel <file>", "the solution to test (default: every solution in this folder)")
    .option(
      "--workload <words>",
      "test with a workload (a short text that describes a test; see README.md); may be repeated",
      repeatable,
    )
    .option("--no-causes", "do not search for the line that causes a failure (saves a few seconds)")
    .option("--random", "also run randomly generated tests; if one fails, save it to this folder")
    .addOption(
      new Option(
        "--seed <text>",
        "repeat the generated tests of an earlier --random run, which printed this seed",
      ).implies({
        random: true,
      }),
    )
    .option("-w, --watch", "test again whenever you save")
    .addOption(verboseOption())
    .option("--json", "print the result as JSON")
    .addOption(limitOption())
    .addHelpText("after", describeLimits())
    .addHelpText(
      "after",
      examples("umix test", "umix test --random", "umix test mytest.ts --watch"),
    )
    .action(async (paths: string[], options: TestFlags) => {
      const { test } = await import("./test-kernel.ts");
      await test(realm, paths, options);
    });

  program
    .command("check")
    .description("Check that your kernel and programs compile")
    .argument(
      "[files...]",
      "the files to check (default: your kernel and every program in its folder)",
    )
    .addOption(limitOption())
    .addHelpText("after", describeLimits())
    .addHelpText("after", examples("umix check", "umix check pa1a.ts mykernel1.ts"))
    .action(async (paths: string[], options: CheckFlags) => {
      const { check } = await import("./check.ts");
      await check(realm, paths, options);
    });
}

function traceOption(flags: string, description: string, min: number): Option {
  return new Option(flags, description).argParser(wholeNumber(min)).implies({ trace: true });
}
