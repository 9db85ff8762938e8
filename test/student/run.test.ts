import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { kitFolder } from "./student-machine.ts";

const cwd = kitFolder();

function runMain(body, ...args) {
  const text = `import { Fork, Printf, Yield } from "umix/user";\nexport function Main() {\n${body}\n}`;
  writeFileSync(join(cwd, "mine.ts"), text);
  return run("umix", ["run", "mine.ts", ...args], { cwd });
}

test("output goes to standard output exactly, and debug output to standard error", async () => {
  expect(await runMain(`Printf("a%c\\n", 27); console.log("aside");`)).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^Umix.*\n\na.\n\nSystem exiting \(normal\)\n$/),
    stderr: "aside\n",
  });
});

test("a compile error names the file, the line and the cause", async () => {
  const { status, stdout, stderr } = await runMain("Printf(“hello”);");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^mine\.ts:3:8 .*curly quote.*\n +3 \| Printf/);
});

test("a runaway program stops at the chosen limit, and keeps what it printed", async () => {
  const outcome = await runMain(`Printf("so far\\n");\nfor (;;);`, "--limit", "stepsPerRun=999");
  expect(outcome.status).toBe(1);
  expect(outcome.stdout).toMatch(/so far\n\nKernel Panic! .*999 steps[^]*\(abnormal\)\n$/);
  expect(outcome.stderr).toContain("4 | for (;;);");
});

test("the size limit is named, and can be raised", async () => {
  const comment = `// ${"x".repeat(300_000)}`;
  expect((await runMain(comment)).stderr).toContain("256 KiB");
  expect((await runMain(comment, "--limit", "sourceBytes=400000")).status).toBe(0);
});

test("a huge file is refused without being read", async () => {
  writeFileSync(join(cwd, "huge.txt"), "");
  truncateSync(join(cwd, "huge.txt"), 2 ** 33);
  expect((await run("umix", ["run", "huge.txt"], { cwd })).stderr).toContain("256 KiB");
});

writeFileSync(join(cwd, "pa1b"), "#!/bin/sh\nexec umix run pa1b.ts\n");

test.each([
  ["pala.ts", "Did you mean pa1a.ts?"],
  ["pa1b", "Did you mean pa1b.ts?"],
  ["mykernel1.ts", "is a kernel"],
  [".", "is a folder"],
])("umix run %s names the slip", async (name, slip) => {
  const outcome = await run("umix", ["run", name], { cwd });
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(slip) });
});

describe("--trace", () => {
  const trace = (kernel, body, ...args) =>
    runMain(body, "--kernel", samplePath(kernel), "--trace", ...args);

  test("shows each statement, and the second return with what has changed since the first", async () => {
    const { stdout } = await trace("pa1/correct/local-flag.ts", "if (Fork()) Yield(2);");
    const story = [
      /├──○ +Process 1 forks process 2\./,
      /◇ +┆ +SaveContext saves process 1, and returns for the first time\./,
      /magic is 0\n/,
      /magic = 1; +magic: 0 → 1\n/,
      /╰─►╮ +RestoreContext\(2\)/,
      /┆ +× +Process 2 exits\./,
      /◆ +SaveContext returns a second time, in process 1\.\n.* magic is 1\n/,
      /Process 1 resumes, and its Yield returns 2\./,
    ];
    expect(stdout).toMatch(new RegExp(story.map(({ source }) => source).join("[^]*")));
  });

  test("folds the later turns of a long loop", async () => {
    const { stdout } = await runMain("let n = 0;\nwhile (n < 50)\nn++;", "--trace");
    expect(stdout).toMatch(/n: 0 → 1\n[^]*… and \d+ more statements on those lines/);
    expect(stdout).not.toContain("n: 30 → 31");
  });

  test("with --json prints the whole run and nothing else, over as many windows as it takes", async () => {
    const body = 'let n = 0;\nwhile (n < 12000)\nn++;\nPrintf("done");';
    const { stdout, status } = await runMain(body, "--trace", "--json");
    const entries = stdout.trimEnd().split("\n").map(JSON.parse);
    const counted = entries.flatMap(({ changes }) => changes).slice(1);
    expect(status).toBe(0);
    expect(counted).toHaveLength(12_000);
    expect(counted.filter(({ after }, index) => after !== String(index + 1))).toEqual([]);
    expect(counted.at(-1)).toEqual({ name: "n", before: "11999", after: "12000" });
  });

  test("marks where a kernel departs from the built-in switch", async () => {
    const { stdout } = await trace("pa1/wrong/pid-in-a-local.ts", "if (Fork()) Yield(2);");
    expect(stdout).toMatch(
      /Yield returns 1\.\n.*differs from the expected run.*Yield returns 2\.\n/,
    );
  });

  test("draws a window of a long run, and says how to see the next", async () => {
    const body = "const other = Fork() || 1;\nfor (let i = 0; i < 9999; i++) Yield(other);";
    const window = ["--trace-from", "5000", "--trace-length", "10"];
    const { stdout } = await trace("pa1/correct/local-flag.ts", body, ...window);
    expect(stdout.match(/calls Yield/g)).toHaveLength(5);
    expect(stdout).toContain("returns a second time");
    expect(stdout).toContain("--trace-from 5010");
  });

  test("escapes what a program prints", async () => {
    const { stdout } = await runMain(`Printf("\\x1b[2J");`, "--trace");
    expect(stdout).toContain(`Output: "\\u001b[2J"`);
  });
});

test("a mistyped setting is answered with the values that it takes", async () => {
  const { stderr } = await runMain("", "--grader", "pa2", "--set", "policy=fif");
  expect(stderr).toContain("ARBITRARY, FIFO, LIFO, ROUNDROBIN, PROPORTIONAL.");
});
