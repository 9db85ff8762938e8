import { afterAll, beforeAll, expect, it } from "vitest";
import { describeWith } from "../support/programs.ts";
import { startServer, type TestServer } from "../support/server.ts";
import {
  card,
  CHROMIUM,
  eventually,
  expectAccessible,
  field,
  follow,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const params = { assignment: "pa1" };

describeWith(CHROMIUM, "a tired instructor", () => {
  const browser = useBrowser();
  let server: TestServer;

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
    await server.admin.addPerson({ body: { login: "ana", name: "Ana", role: "student" } });
  });
  afterAll(() => server?.stop());

  it("still sees the tokens after pressing twice, however soon the server answers", async () => {
    const page = await browser.openAs(server, "admin");
    let requests = 0;
    page.on("request", (request) => request.url().endsWith("/roster/tokens") && requests++);
    await goToTab(page, "People");
    await press(page, "Issue tokens");
    await page.evaluate(
      `for (const _ of [1, 2]) document.querySelector("dialog form").requestSubmit()`,
    );
    await textOf(page.getByRole("dialog")).toContain("1 token is in tokens.csv");
    expect(requests).toBe(1);

    await page.getByRole("button", { name: "Done" }).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    expect(await page.getByRole("dialog").count()).toBe(1);
    await page.close();
  });

  it("is not shown the refusal of one file beside the next", async () => {
    const page = await browser.openAs(server, "admin");
    await goToTab(page, "People");
    await follow(page, "Import a roster");
    await field(page, "Roster").setInputFiles("fixtures/kernels/correct/local-flag.ts");
    await press(page, "Preview");
    await page.getByRole("alert").waitFor();
    await browser.expectFailedRequest(/400/);
    await field(page, "Roster").setInputFiles("fixtures/rosters/plain.csv");
    await page.getByRole("alert").waitFor({ state: "detached" });
    await page.close();
  });

  it("is told of a deadline in a year gone by, and in UTC", async () => {
    const page = await browser.openAs(server, "admin", { timezoneId: "America/Los_Angeles" });
    await goToTab(page, "Settings");
    await field(page, "Due").fill("2020-01-17 22:00");
    await press(page, "Save");
    const policy = card(page, "Deadline and policy");
    await textOf(policy).toMatch(/deadline has passed.* zone is UTC.* 14:00:00 PST/);
    await expectAccessible(page);
    await field(page, "Time zone").fill("America/Los_Angeles");
    await press(page, "Save");
    await textOf(policy).not.toContain("zone is UTC");
    await page.close();
  });

  it("keeps an edit while a colleague changes another setting, and saves both", async () => {
    const page = await browser.openAs(server, "admin");
    await goToTab(page, "Settings");
    await field(page, "Grace, in minutes").fill("15");
    await server.admin.updateAssignment({ params, body: { title: "Renamed" } });
    await eventually(() => field(page, "Title").inputValue()).toBe("Renamed");
    await press(page, "Save");
    await page.getByText("The settings were saved.").waitFor();
    expect(await server.admin.getAssignment({ params })).toMatchObject({
      title: "Renamed",
      graceMinutes: 15,
    });
    await page.close();
  });

  it("sees that an override is above full marks", async () => {
    const page = await browser.openAs(server, "admin");
    await page.goto(`${server.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Override", { Grade: "850", Comment: "Meant 85." });
    await textOf(card(page, "Adjustments")).toContain("850 More than full marks");
    await page.close();
  });
});
