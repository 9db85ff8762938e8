/** Creating and mending an assignment, importing a download, and comparing the files. */
import { zipSync } from "fflate";
import { beforeEach, expect, it } from "vitest";
import { describeWith } from "../support/programs.ts";
import { sampleBytes } from "../support/samples.ts";
import {
  CHROMIUM,
  card,
  eventually,
  expectAccessible,
  field,
  follow,
  goToTab,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";
import { useNewCourse } from "./new-course.ts";

const SEMAPHORES = sampleBytes("pa3/correct/ring-per-semaphore.ts");
const ROAD = sampleBytes("pa3-road/correct/dispatcher-lets-cars-in.ts");
const SCHEDULER = sampleBytes("pa2/correct/stride.ts");

describeWith(CHROMIUM, "a class's files", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);
  let page;

  beforeEach(async () => {
    for (const login of ["ana", "bo", "cy"])
      await course.admin.addPerson({ body: { login, role: "student" } });
    await course.admin.addPerson({ body: { login: "ida", role: "instructor" } });
    for (const name of ["pa3", "pa3-road"]) {
      await course.admin.createAssignment({ body: { name, graderVersion: name } });
    }
    page = await browser.openAs(course, "ida");
  });

  const importCard = () => card(page, "Import turn-ins");
  async function match(files) {
    const archive = {
      name: "a.zip",
      mimeType: "application/zip",
      buffer: Buffer.from(zipSync(files)),
    };
    await field(page, "Zip archive of turn-ins").setInputFiles(archive);
    await press(page, "Match to students");
  }

  it("proposes the bundled grader of a new assignment's name", async () => {
    await page.goto(`${course.url}/assignments/pa1/settings`);
    await press(page, "New assignment");
    const dialog = page.getByRole("dialog");
    await field(dialog, "Name").fill("pa4");
    await eventually(() => field(dialog, "Grader version").inputValue()).toBe("pa4");
  });

  it("mends an assignment of the wrong kind that has a turn-in", async () => {
    const params = { assignment: "pa2" };
    await course.admin.createAssignment({ body: { name: "pa2", graderVersion: "pa1" } });
    const file = { name: "mykernel2.ts", bytes: SCHEDULER };
    await course.admin.turnInForStudent({ params: { ...params, login: "ana" }, query: {}, file });
    await page.goto(`${course.url}/assignments/pa2/settings`);
    await press(page, "Replace wrong grader");
    await eventually(() => field(page, "Grader version").inputValue()).toBe("pa2");
    await press(page, "Change");
    await press(page, "Go ahead");
    await page.getByText("The grader was changed.").waitFor();
    expect((await course.admin.getAssignment({ params })).kind).toBe("scheduler");
  });

  it("refuses a download for another assignment", async () => {
    await page.goto(`${course.url}/assignments/pa3/grades`);
    await match({ "ana.ts": SCHEDULER });
    await textOf(importCard()).toContain("these files are for pa2");
  });

  it("says what happened to each file of an import that breaks off, and of its repeat", async () => {
    await page.goto(`${course.url}/assignments/pa3/grades`);
    const long = "a-name-that-is-far-too-long-to-fit-".repeat(4);
    await match({
      [`ana/${long}.ts`]: SEMAPHORES,
      "ana/road.ts": ROAD,
      "bo/mykernel3.ts": SEMAPHORES,
      "cy/mykernel3.ts": SEMAPHORES,
    });
    await textOf(importCard()).toContain("ana pa3-road ana/road.ts Ready.");
    const table = importCard().getByRole("group", { name: "Files" });
    expect(await table.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);

    const isBosUpload = ({ pathname, search }) =>
      pathname.endsWith("/bo/submissions") && !search.includes("dryRun=true");
    await page.route(isBosUpload, (route) => route.abort());
    await press(page, "Import 4 files");
    await textOf(importCard()).toContain("The import was interrupted. 2 files were imported.");
    await textOf(importCard()).toContain("cy/mykernel3.ts Not sent, because");
    await browser.expectFailedRequest(/ERR_FAILED/);

    await page.unroute(isBosUpload);
    await press(page, "Import 4 files");
    await textOf(importCard()).toContain("2 files were imported. 2 files were already imported.");
    await textOf(importCard()).toContain("ana/road.ts Imported before");
    await expectAccessible(page);
  });

  it("keeps a comparison and its chosen pair on going back", async () => {
    for (const login of ["ana", "bo", "cy"])
      await course.turnIn(login, "pa3/correct/ring-per-semaphore.ts", "pa3");
    await page.goto(`${course.url}/assignments/pa3`);
    await goToTab(page, "Similarity");
    await press(page, "Compare");
    await textOf(card(page, "What was compared")).toContain("3 turn-ins of 3 students");
    await field(page, "Pair").selectOption({ label: "100%: bo and cy" });
    await follow(card(page, "cy (cy)"), "Report");
    await page.waitForURL(/submissions/);
    await page.goBack();
    await card(page, "bo (bo)").waitFor();
    await card(page, "cy (cy)").waitFor();
    await expectAccessible(page);
  });
});
