import { afterAll, beforeAll, expect, it } from "vitest";
import { query } from "../support/database.ts";
import { describeWith } from "../support/programs.ts";
import { sampleBytes } from "../support/samples.ts";
import { startServer, type TestServer } from "../support/server.ts";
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

const KERNEL = {
  name: "mykernel1.ts",
  mimeType: "text/plain",
  buffer: sampleBytes("pa1/correct/local-flag.ts"),
};

describeWith(CHROMIUM, "a large class with no worker, on a bad network", () => {
  const browser = useBrowser();
  let server: TestServer;

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
    const rows = Array.from(
      { length: 5000 },
      (_, n) => `s${n},Sámple ${n},${String(n).padStart(7, "0")}`,
    );
    const bytes = Buffer.from(["login,name,student id", ...rows].join("\n"));
    await server.admin.importRoster({ file: { name: "roster.csv", bytes } });
  });
  afterAll(() => server?.stop());

  it("draws a page of students at a time, and keeps search and order in the address", async () => {
    const page = await browser.openAs(server, "admin");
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
    await page.close();
  });

  it("stores a turn-in once when its answer is lost and the student tries again", async () => {
    const page = await browser.openAs(server, "s1");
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
    await page.getByText("Received as turn-in #1").waitFor();
    await page.close();
  });

  it("tells a student whose session has ended that their file was not turned in", async () => {
    const page = await browser.openAs(server, "s4");
    await goToAssignment(page);
    await field(page, "Your kernel").setInputFiles(KERNEL);
    await page.route("**/submissions", async (route) => {
      await server.admin.revokeTokens({ params: { login: "s4" } });
      await route.continue();
    });
    await press(page, "Turn in");
    await page.getByText("that was NOT done").waitFor();
    await field(page, "Token").waitFor();
    await browser.expectFailedRequest(/401/);
    await page.close();
  });

  it("refuses a file over the limit by naming the limit", async () => {
    const page = await browser.openAs(server, "s2");
    await goToAssignment(page);
    await field(page, "Your kernel").setInputFiles({
      ...KERNEL,
      buffer: Buffer.alloc(300_000, " "),
    });
    await press(page, "Turn in");
    await textOf(page.getByRole("alert")).toContain(
      "the limit is 262,144 bytes. It was not turned in.",
    );
    await page.close();
  });

  it("makes staff say when a file was turned in, once the deadline has passed", async () => {
    await server.admin.updateAssignment({
      params: { assignment: "pa1" },
      body: { due: "2020-01-17 22:00" },
    });
    const page = await browser.openAs(server, "admin");
    await page.goto(`${server.url}/assignments/pa1/students/s3`);
    await press(page, "Turn in for them");
    await field(page, "Their kernel").setInputFiles(KERNEL);
    expect(await page.locator("dialog select:invalid").count()).toBe(1);
    await field(page, "As of").selectOption({ label: "The deadline, so on time" });
    await press(page, "Turn in");
    await textOf(card(page, "History")).toContain("Jan 17, 22:00:00 UTC Queued By staff");
    await page.close();
  });

  it("shows gradings in error, warns of them in an export, and retries them", async () => {
    await query(
      server.databaseUrl,
      "update gradings set status = 'error', error = 'The disk was full.', finished_at = now()",
    );
    const page = await browser.openAs(server, "admin");
    await follow(page, /^In error 2 /);
    await page.getByText("2 of 5,000 students").waitFor();
    await goToTab(page, "Grades");
    await downloadOf(page, () => submitDialog(page, "Export CSV"));
    await textOf(page.getByRole("alert")).toMatch(/s1, s3/);

    await goToTab(page, "Operations");
    await textOf(card(page, "Gradings in error")).toContain("The disk was full.");
    await textOf(card(page, "Workers")).toContain("No worker is running");
    await press(page, "Retry all");
    await textOf(page.locator(".figures")).toMatch(/^Waiting 2 .* In error 0$/);
    await page.close();
  });

  it("says when the server is gone, and catches up when it is back", async () => {
    const page = await browser.openAs(server, "admin");
    await goToTab(page, "Settings");
    await field(page, "Title").fill("Half typed");
    await page.context().setOffline(true);
    await page.getByText("The server does not answer").waitFor();
    await server.admin.createAssignment({ body: { name: "makeup" } });
    await page.context().setOffline(false);
    await textOf(field(page, "Assignment")).toContain("makeup");
    expect(await field(page, "Title").inputValue()).toBe("Half typed");
    await browser.expectFailedRequest(/ERR_INTERNET_DISCONNECTED/);
  });
});
