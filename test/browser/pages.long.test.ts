import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { variantsOf } from "../support/thorough.ts";
import {
  card,
  CHROMIUM,
  expectAccessible,
  field,
  follow,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";

const MARKUP = `<img src=x onerror="document.title='ran'">`;
const LOGIN = "ada.o'example@example.edu";
const ASSIGNMENT = "/assignments/pa1";

const LOOKS = {
  "in the light": {},
  "in the dark": { colorScheme: "dark" },
  "on a phone": { viewport: { width: 360, height: 740 }, hasTouch: true },
} as const;

describeWith(CHROMIUM, "every page", () => {
  const browser = useBrowser();
  let server: TestServer;
  const reports: Record<string, string> = {};
  let staffPaths: string[];

  beforeAll(async () => {
    server = await startServer();
    const { admin } = server;
    await admin.addPerson({
      body: { login: LOGIN, role: "student", name: MARKUP, section: "A01" },
    });
    await admin.addPerson({ body: { login: "ta", role: "ta" } });
    const { graderVersion } = await admin.updateAssignment({
      params: { assignment: "pa1" },
      body: { due: "2077-01-17 22:00" },
    });

    const files = {
      "rejected.ts": sampleText("pa1/zero/syntax-error.ts"),
      "deducted.ts": `// ${MARKUP} \u202e\n${sampleText("pa1/deducted/library-routine.ts")}`,
      "wrong.c": sampleText("pa1/wrong/pid-in-a-local.c"),
      [`${MARKUP}.ts`]: sampleText("pa1/wrong/table-one-short.ts"),
    };
    const params = { assignment: "pa1", login: LOGIN };
    for (const [name, text] of Object.entries(files)) {
      const { id } = await admin.turnInForStudent({
        params,
        file: { name, bytes: Buffer.from(text) },
      });
      reports[name] = `${ASSIGNMENT}/submissions/${id}`;
    }
    const isGraded = async () =>
      (await admin.getStanding({ params })).submissions.every(({ score }) => score !== undefined);
    await vi.waitUntil(isGraded, { timeout: 100_000, interval: 200 });
    const regrade = await admin.startRegrade({ params });

    const tabs = [
      "",
      "/students",
      `/students/${encodeURIComponent(LOGIN)}`,
      "/grades",
      "/regrades",
      `/regrades/${regrade.id}`,
      "/settings",
    ];
    staffPaths = [
      ...tabs.map((tab) => ASSIGNMENT + tab),
      ...Object.values(reports),
      ...[
        "/people",
        "/people/import",
        "/graders",
        `/graders/${graderVersion}`,
        "/operations",
        "/audit",
        "/account",
        "/nowhere",
      ],
    ];
  });
  afterAll(() => server?.stop());

  /** As a link would go there, without loading the whole dashboard again. */
  async function show(page: Page, path: string) {
    const heading = await page.getByRole("heading", { level: 1 }).elementHandle();
    await page.evaluate(`history.pushState(null, "", ${JSON.stringify(path)})`);
    await heading?.waitForElementState("hidden");
    await page.getByRole("heading", { level: 1 }).waitFor();
  }

  it.each(variantsOf(Object.entries(LOOKS)))("is accessible to staff %s", async (_, look) => {
    const page = await browser.openAs(server, "admin", look);
    for (const path of staffPaths.toReversed()) {
      await show(page, path);
      await expectAccessible(page);
      expect(await page.locator("main img").count()).toBe(0);
    }
    await show(page, "/people");
    await press(page, "Add a person");
    await expectAccessible(page);
    await page.close();
  });

  it.each(Object.entries(LOOKS))("is accessible to a student %s", async (_, look) => {
    const page = await browser.openAs(server, LOGIN, look);
    await expectAccessible(page);
    await show(page, reports["wrong.c"] ?? "");
    await expectAccessible(page);
    await follow(page, /^Account/);
    await press(page, "Sign out");
    await field(page, "Token").waitFor();
    await expectAccessible(page);
    await page.close();
  });

  it("is held to a check that can fail", async () => {
    const page = await browser.open(server.url);
    await page.evaluate("document.querySelector('label').remove()");
    await expect(expectAccessible(page)).rejects.toThrow();
    await page.close();
  });

  it("shows names and source as text, and what is invisible by its code", async () => {
    const page = await browser.openAs(server, "ta");
    await page.goto(`${server.url}${ASSIGNMENT}/students/${LOGIN}`);
    await textOf(page.getByRole("heading", { level: 1 })).toBe(MARKUP);
    await follow(page, /deducted\.ts/);
    await textOf(card(page, "Source")).toContain(`// ${MARKUP} ‹U+202E›`);
    await page.close();
  });

  it("keeps a student's file name out of the command that staff copy", async () => {
    const page = await browser.openAs(server, "ta");
    await show(page, reports[`${MARKUP}.ts`] ?? "");
    await textOf(page.locator(".copyable")).toMatch(/--kernel KERNEL$/);
    await page.close();
  });

  it("shows the recording of a kernel in C", async () => {
    const page = await browser.openAs(server, "ta");
    await show(page, reports["wrong.c"] ?? "");
    await textOf(page.locator(".line[aria-current] .tok-keyword").last()).toBe("return");
    await page.close();
  });

  it("offers nobody what their role may not do", async () => {
    const ta = await browser.openAs(server, "ta");
    await show(ta, `${ASSIGNMENT}/settings`);
    expect(await field(ta, "Due").isDisabled()).toBe(true);
    await show(ta, "/people");
    await ta.getByRole("table").waitFor();
    expect(await ta.getByRole("button", { name: /Manage|Add|Issue/ }).count()).toBe(0);

    const student = await browser.openAs(server, LOGIN);
    await show(student, "/people");
    await textOf(student.getByRole("heading", { level: 1 })).toBe("Not found");
  });

  it("signs in by a link only once, and takes its code out of the address", async () => {
    const { path } = await server.admin.createSignInLink({ params: { login: "ta" } });
    const first = await browser.open(server.url + path);
    expect(first.url()).toBe(server.url + ASSIGNMENT);
    const second = await browser.open(server.url + path);
    await field(second, "Token").waitFor();
    await browser.expectFailedRequest(/401/);
  });
});
