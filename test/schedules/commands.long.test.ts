/** What a student or an instructor is told of a search. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { run } from "../support/commands.ts";
import { samplePath, sampleSource } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { countDeviations, play, roadOf } from "./roads.ts";

const RIGHT = "pa3-road/correct/dispatcher-lets-cars-in.ts";
const cwd = samplePath("");

const runCars = (workload: string, kernel: string, ...flags: string[]) =>
  run("umix", ["run", "--workload", workload, "--kernel", kernel, ...flags], { cwd });

describe("umix run with explore:all", () => {
  it("says that it tried every schedule", async () => {
    const { status, stdout } = await runCars("0W60 0W70 explore:all", RIGHT);
    expect(stdout).toContain("Every schedule of these cars was checked. No rule was broken.");
    expect(status).toBe(0);
  });

  it("gives a replay that breaks the same rule", async () => {
    const kernel = "pa3-road/wrong/counts-outside-the-lock.ts";
    const searched = await runCars("0W60 0W70 explore:all", kernel);
    const [, replay] = /Replay it: umix run --workload '(.*)'/.exec(searched.stdout);
    const replayed = await runCars(replay, kernel);
    expect(replay).not.toContain("explore");
    for (const { status, stdout } of [searched, replayed]) {
      expect(stdout).toContain('The rule "deadlock" is broken.');
      expect(stdout).not.toMatch(/every schedule/i);
      expect(status).toBe(1);
    }
  });

  it("names the limit at which it was cut off, and claims no more", async () => {
    const { status, stdout } = await runCars("0W60*6 explore:all", RIGHT, "--limit=memoryMiB=16");
    expect(stdout).toMatch(
      /The search was cut off after [\d,]+ states, because it reached its limit of/,
    );
    expect(stdout).toContain("--limit memoryMiB=64");
    expect(stdout).not.toMatch(/every schedule/i);
    expect(status).toBe(0);
  });
});

describe("a search of many cars", () => {
  it("reports its progress towards its limit", () => {
    const reports = [];
    const onSearchProgress = (progress) => reports.push(progress);
    play(roadOf(sampleSource(RIGHT)), "0W60*4 explore:all", { onSearchProgress });
    expect(reports[0]).toEqual({ states: 1000, maxStates: 256_000 });
    expect(reports.at(-1).states).toBeGreaterThan(1000);
  });

  it("finds a failure even where it cannot tell which has the fewest deviations", () => {
    const road = roadOf(sampleSource("pa3-road/wrong/wake-up-lost-behind-a-car.c"));
    const { violation, search } = play(road, "0W60*6 explore:all");
    expect(search.sampledRuns).toBe(0);
    expect(countDeviations(violation.workload)).toBeLessThan(5);
    expect(play(road, violation.workload).violation.rule).toBe("deadlock");
  });
});

describe("a car that calls Regshm when it has left the road", () => {
  const { name, text } = sampleSource("pa3-road/correct/doors-and-a-turnstile.c");
  const calling = (call: string) =>
    roadOf({ name, text: `${text.trimEnd().slice(0, -1)}${call}}` });

  it.each(["Regshm ((char *) &shm, sizeof shm);", "Regshm ((char *) -8, 0); Signal (-1);"])(
    "is sampled, and breaks no rule with %s",
    (call) => {
      const { violation, search } = play(calling(call), "0W70 0W110 explore:all");
      expect(violation).toBeNull();
      expect(search).toMatchObject({ finished: 0, cutOff: { reason: "model" } });
    },
  );
});

describe("a report", () => {
  async function grade(text: string): Promise<string> {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "pa3d.ts"), text);
    return (await run("umix", ["grade", "pa3d.ts"], { cwd: folder })).stdout;
  }

  it("says what was shown of a right road", async () => {
    const report = await grade(sampleSource(RIGHT).text);
    expect(report).toMatch(
      /Every schedule of these \d+ scenarios was checked\. No rule was broken\./,
    );
    expect(report).toContain("100 / 100");
  });

  it("gives full marks to a right road whose states do not merge, and says where it was cut off", async () => {
    const withDiary = sampleSource(RIGHT)
      .text.replace("mutex: 0,", "mutex: 0, moves: 0,")
      .replace("ProceedRoad();", "ProceedRoad(); diary.push(shm.moves++);");
    const report = await grade(`${withDiary}\nconst diary: number[] = [];`);
    expect(report).toMatch(
      /The search was cut off in \d+ of \d+ scenarios\. In the first of them, "0W60 /,
    );
    expect(report).not.toContain("Every schedule of");
    expect(report).toContain("100 / 100");
  });
});
