import { execFileSync } from "node:child_process";
import { installedPath } from "#installation";
import { SYSTEM_PATH } from "../test/student/student-machine.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { type Benchmark, ms, percentile, timeEach } from "./benchmark.ts";

/** Times `umix run` as a student has it: from the students' package, on the system's own Node. */
export const studentRun: Benchmark = async ({ scaled }) => {
  const cwd = temporaryFolder();
  execFileSync("tar", ["xzf", installedPath("dist/umix-student.tgz")], { cwd });
  const medianOf = async (...args: string[]): Promise<number> => {
    const once = (): unknown => execFileSync("node", args, { cwd, env: { PATH: SYSTEM_PATH } });
    return percentile(await timeEach(scaled(31), () => Promise.resolve(once())), 50);
  };
  const exercise = installedPath("graders/pa1/kit/pa1a.ts");
  const median = await medianOf("package/bin/umix.js", "run", exercise);
  const bare = await medianOf("--eval", "0");
  return [
    {
      what: "umix run pa1a.ts",
      measured: `median ${ms(median)}`,
      baseline: `Node starting and doing nothing, ${ms(bare)}`,
      target: "under 4 times that",
      holds: median < 4 * bare,
    },
  ];
};
