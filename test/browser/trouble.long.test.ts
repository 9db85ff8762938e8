import { beforeEach, expect, it } from "vitest";
import { describeWith } from "../support/programs.ts";
import { sampleBytes } from "../support/samples.ts";
import {
  CHROMIUM,
  card,
  downloadOf,
  field,
  follow,
  goToAssignment,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";
import { useNewCourse } from "./new-course.ts";

const KERNEL = {
  name: "mykernel1.ts",
  mimeType: "text/plain",
  buffer: sampleBytes("pa1/correct/local-flag.ts"),
};

describeWith(CHROMIUM, "a course with no worker, on a bad network", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);

  beforeEach(() => enrol(5));

  function enrol(count: number) {
    const rows = Array.from(
      { length: count },
      (_, n) => `s${n},Sámple ${n},${String(n).padStart(7, "0")}`,
    );
    const bytes = Buffer.from(["login,name,student id", ...rows].join("\n"));
    return course.admin.importRoster({ file: { name: "roster.csv", bytes } });
  }

  it("draws a page of students at a time, and keeps search and order in the address", async () => {
    await enrol(5000);
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "Students");
    await press(page, "Next");
    await page.getByText("101–200 of 5,000").waitFor();
    expect(await page.locator("tbody tr").count()).toBe(100);

    await page.keyboard.press("/");
    await page.keyboard.type("sample 000499");
    await press(page, "Name");
    await textOf(page.locator("tbody tr").first()).toMatch(/^Sámple 4999 /);
    await page.reload();
    await textOf(page.locator("tbody tr").first()).toMatch(/^Sámple 4999 /);
    await page.getByText("11 of 5,000 students").waitFor();
    expect(await page.getByRole("searchbox").inputValue()).toBe("sample 000499");
  });

  it("stores a turn-in once when its answer is lost and the student tries again", async () => {
    const page = await browser.openAs(course, "s1");
    await goToAssignment(page);
    await page.route(
      "**/submissions",
      async (route) => {
        // Playwright does not pass an upload's bytes on, so the same file is sent in its place.
        const sent = Object.entries(route.request().headers());
        const headers = Object.fromEntries(sent.filter(([name]) => !name.startsWith("content-")));
        await page.request.post(route.request().url(), { headers, multipart: { file: KERNEL } });
        await route.abort();
      },
      { times: 1 },
    );
    await field(page, "Your kernel").setInputFiles(KERNEL);
    await press(page, "Turn in");
    await textOf(page.getByRole("alert")).toContain("may NOT have been received");
    await browser.expectFailedRequest(/ERR_FAILED/);
    await textOf(card(page, "History")).toContain("#1");
    await press(page, "Turn in");
    await page.getByText("Received as turn-in #1", { exact: true }).waitFor();
    await page.getByText("so no new turn-in was made").waitFor();
  });

  it("tells a student whose session has ended that their file was not turned in", async () => {
    const page = await browser.openAs(course, "s4");
    await goToAssignment(page);
    await field(page, "Your kernel").setInputFiles(KERNEL);
    await page.route("**/submissions", async (route) => {
      await course.admin.revokeTokens({ params: { login: "s4" } });
      await route.continue();
    });
    await press(page, "Turn in");
    await page.getByText("your last action was NOT carried out").waitFor();
    await field(page, "Token").waitFor();
    await browser.expectFailedRequest(/401/);
  });

  it("refuses a file over the limit by naming the limit", async () => {
    const page = await browser.openAs(course, "s2");
    await goToAssignment(page);
    await field(page, "Your kernel").setInputFiles({
      ...KERNEL,
      buffer: Buffer.alloc(300_000, " "),
    });
    await press(page, "Turn in");
    await textOf(page.getByRole("alert")).toContain(
      "the limit is 262,144 bytes. It was not turned in.",
    );
  });

  it("makes staff say when a file was turned in, once the deadline has passed", async () => {
    await course.admin.updateAssignment({
      params: { assignment: "pa1" },
      body: { due: "2020-01-17 22:00" },
    });
    const page = await browser.openAs(course, "admin");
    await page.goto(`${course.url}/assignments/pa1/students/s3`);
    await press(page, "Turn in for this student");
    await field(page, "Their kernel").setInputFiles(KERNEL);
    expect(await page.locator("dialog select:invalid").count()).toBe(1);
    await field(page, "Count as received at").selectOption({
      label: "The deadline (counts as on time)",
    });
    await press(page, "Turn in");
    await textOf(card(page, "History")).toContain("Jan 17, 22:00:00 UTC Queued By staff");
  });

  it("shows gradings in error, warns of them in an export, and retries them", async () => {
    for (const login of ["s1", "s3"]) await course.turnIn(login, "pa1/correct/local-flag.ts");
    await course.failUnfinished();
    const page = await browser.openAs(course, "admin");
    await follow(page, /^Grading failed 2 /);
    await page.getByText("2 of 5 students").waitFor();
    await goToTab(page, "Grades");
    await downloadOf(page, () => submitDialog(page, "Export CSV"));
    await textOf(page.getByRole("alert")).toMatch(/s1, s3/);

    await goToTab(page, "Operations");
    await textOf(card(page, "Failed gradings")).toContain("sandbox died");
    await textOf(card(page, "Workers")).toContain("No worker is running");
    await press(page, "Retry all");
    await textOf(page.locator(".figures")).toMatch(/^Queued 2 .* Failed 0$/);
  });

  it("says when the server is gone, and catches up when it is back", async () => {
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "Settings");
    await field(page, "Title").fill("Half typed");
    await page.context().setOffline(true);
    await page.getByText("The server is not responding").waitFor();
    await course.admin.createAssignment({ body: { name: "makeup" } });
    await page.context().setOffline(false);
    await textOf(field(page, "Assignment")).toContain("makeup");
    expect(await field(page, "Title").inputValue()).toBe("Half typed");
    await browser.expectFailedRequest(/ERR_INTERNET_DISCONNECTED/);
  });
});
