/** The page that `umix run --record` saves, opened from the disk with no server. */
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import {
  CHROMIUM,
  eventually,
  expectAccessible,
  field,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";

const MARKUP = "</script><img src=x onerror=alert(1)>";
const PHONE_IN_THE_DARK = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };

describeWith(CHROMIUM, "a saved recording", () => {
  const browser = useBrowser();

  async function open(sample, workload, options) {
    const cwd = temporaryFolder();
    const text = `${sampleText(sample)}// ${MARKUP}\n`;
    writeFileSync(join(cwd, basename(sample)), text);
    const args = [
      "run",
      "--workload",
      workload,
      "--kernel",
      basename(sample),
      "--record",
      "a.html",
    ];
    const { status, stderr } = await run("umix", args, { cwd });
    expect(status, stderr).toBe(1);
    const page = await browser.open(pathToFileURL(join(cwd, "a.html")).href, options);
    const described = () => eventually(() => page.getByRole("img").getAttribute("aria-label"));
    return { page, described, caption: page.locator(".viewer-caption") };
  }

  it("leads from a stranded car to the update that was lost, by clicks on a variable", async () => {
    const sample = "pa3-road/wrong/counts-outside-the-lock.ts";
    const { page, described, caption } = await open(sample, "0W60 0W70 1@24:2");
    await textOf(caption).toContain(
      "A rule is broken: every remaining car is blocked: car 2 waits",
    );
    await described().toContain("Car 2 waits at the west end");
    await textOf(page.getByRole("group", { name: "The source" })).toContain(MARKUP);
    await expectAccessible(page);

    const count = page.locator("dt:text-is('waiting') + dd .value").first();
    await count.click();
    await textOf(caption).toMatch(/Car 1 resumes line 29.* shm\.waiting\[0\]: 2 → 0/);
    await count.click();
    await textOf(caption).toMatch(/Car 2 runs line 50.* shm\.waiting\[0\]: 1 → 2/);
    await textOf(page.getByRole("group", { name: "Stacks" })).toContain("Car 1 letIn:29");

    await press(page, "Play");
    await textOf(caption).toContain("A rule is broken");
    await page.getByRole("button", { name: "Play" }).waitFor();
  });

  it("shows the Signal that wakes nobody, on a phone and in the dark", async () => {
    const sample = "pa3/wrong/last-waiter-never-woken.ts";
    const { page, described, caption } = await open(
      sample,
      "wait:0@2 signal:0@1",
      PHONE_IN_THE_DARK,
    );
    await field(page, "Run to line").fill("37");
    await page.keyboard.press("Enter");
    await textOf(caption).toMatch(/in MySignal.* semtab\[0\]\.value: -1 → 0/);
    await textOf(page.locator(".value.changed")).toBe("-10");
    await described().toContain("Semaphore 0 has the value 0. Process 2 is blocked on it.");
    await expectAccessible(page);
  });

  it("opens a long run of a scheduler at its failure, with the passes that explain it", async () => {
    const sample = "pa2/wrong/newcomer-starts-at-zero.ts";
    const { page, described, caption } = await open(sample, "proportional run:3000 fork run:200");
    await textOf(caption).toContain("A rule is broken");
    // The run goes on past unfairness, to the end of its workload.
    await textOf(page.locator(".viewer-window")).toMatch(/from tick [\d,]+ to 3,200/);
    await described().toContain("Process 1 has had 0% of the time, and should get 50%.");
    await textOf(page.getByRole("group", { name: "Variables" })).toContain("pid share stride pass");
    await expectAccessible(page);
  });

  it("shows two threads on one stack", async () => {
    const { page, described } = await open("pa4/wrong/one-stack-for-all.c", "create*2 sched*2");
    await described().toMatch(/Thread 1 uses the bytes ([\d,]+) .* Thread 2 uses the bytes \1 /);
    await page.keyboard.press("ArrowLeft");
    await textOf(page.locator(".line[aria-current]")).not.toBe("");
    await expectAccessible(page);
  });
});
