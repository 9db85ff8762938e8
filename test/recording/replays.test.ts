import { expect, it } from "vitest";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";

const replay = (sample, workload) =>
  run("umix", ["run", "--workload", workload, "--kernel", samplePath(sample)]);

it("a preemption that no longer applies is warned of, and the exit status stays", async () => {
  const sample = "pa3-road/correct/dispatcher-lets-cars-in.ts";
  const unused = await replay(sample, "0W60 0W70 1@9999:2");
  expect(unused).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("1@9999:2 never happened"),
  });
  expect((await replay(sample, "0W60 0W70 1@24:2")).stderr).not.toContain("never happened");
});

it("a call that another process makes in place of a blocked one is explained", async () => {
  const { stderr } = await replay("pa3/correct/ring-per-semaphore.ts", "wait:0@3 signal:0@3");
  expect(stderr).toContain("Process 3 is blocked in Wait, so process 4 makes the call instead.");
});
