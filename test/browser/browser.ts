import axe from "axe-core";
import { readFile } from "node:fs/promises";
import { chromium, type BrowserContextOptions, type Locator, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { findProgram } from "../support/programs.ts";
import type { TestServer } from "../support/server.ts";

/** The headless shell is tried first. It has no windows or toolbars, and opens a page with a quarter of the CPU time. */
export const CHROMIUM = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
];

const TIMEOUT_MS = 60_000;

/** Starts Chromium for a group of tests, each of which fails if a page logs an error. */
export function useBrowser() {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  const errors: string[] = [];

  beforeAll(async () => {
    // The whole browser gives each site a process of its own by default, and the shell does not.
    const args = ["--site-per-process"];
    browser = await chromium.launch({ executablePath: findProgram(...CHROMIUM), args });
  });
  afterEach(() => expect(errors.splice(0).join("\n")).toBe(""));
  afterAll(() => browser?.close());

  async function open(address: string, options: BrowserContextOptions = {}): Promise<Page> {
    const page = await browser.newPage({
      viewport: { width: 1280, height: 800 },
      reducedMotion: "reduce",
      ...options,
    });
    page.setDefaultTimeout(TIMEOUT_MS);
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(address);
    await page.getByRole("heading", { level: 1 }).waitFor();
    return page;
  }

  return {
    open,
    async openAs(server: TestServer, login: string, options?: BrowserContextOptions) {
      const { path } = await server.admin.createSignInLink({ params: { login } });
      return open(server.url + path, options);
    },
    closePages: () => Promise.all(browser.contexts().map((context) => context.close())),
    /** Chromium itself logs each request that fails. A test that provokes one says so here. */
    async expectFailedRequest(pattern: RegExp) {
      const isExpected = (error: string) =>
        error.startsWith("Failed to load resource") && pattern.test(error);
      await eventually(() => errors.some(isExpected)).toBe(true);
      errors.splice(0, errors.length, ...errors.filter((error) => !isExpected(error)));
    },
  };
}

export function eventually<Value>(read: () => Value) {
  return expect.poll(read, { timeout: TIMEOUT_MS, interval: 100 });
}

export const textOf = (locator: Locator) =>
  eventually(async () => (await locator.innerText()).replace(/\s+/g, " "));

type Scope = Page | Locator;

export const press = (scope: Scope, name: string) =>
  scope.getByRole("button", { name, exact: true }).click();
export const follow = (scope: Scope, name: string | RegExp) =>
  scope.getByRole("link", { name, exact: true }).click();
export const field = (scope: Scope, label: string) => scope.getByLabel(label, { exact: true });
export const card = (page: Page, name: string) => page.getByRole("region", { name, exact: true });
export const goToTab = (page: Page, name: string) =>
  follow(page.getByRole("navigation", { name: "Main" }), name);

/** Goes from a student's home page to their page of one assignment. */
export async function goToAssignment(page: Page, name = "pa1") {
  await page.locator(`h2 a[href="/assignments/${name}"]`).click();
  await card(page, "Deadline").waitFor();
}

/** Opens a dialog by its button, fills in its fields by their labels, and submits it. */
export async function submitDialog(
  page: Page,
  button: string,
  values: Record<string, string> = {},
) {
  await press(page, button);
  const dialog = page.getByRole("dialog").last();
  for (const [label, value] of Object.entries(values)) await field(dialog, label).fill(value);
  await dialog.locator(".loading").waitFor({ state: "detached" });
  await dialog.locator("button.primary, button.danger").click();
}

export async function downloadOf(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** No violation of any of axe's rules, and no scrolling sideways. */
export async function expectAccessible(page: Page) {
  await page.locator(".loading").first().waitFor({ state: "detached" });
  if (await page.evaluate("!window.axe")) await page.evaluate(axe.source);
  const violations = await page.evaluate<axe.Result[]>(
    "axe.run({ resultTypes: ['violations'] }).then((results) => results.violations)",
  );
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
    [],
  );
  const width = await page.evaluate<number>("document.documentElement.scrollWidth");
  expect(width).toBeLessThanOrEqual(page.viewportSize()?.width ?? 0);
}

/** Agrees to a change that the server has held back, once the question has said `reason`. */
export async function goAhead(page: Page, reason: string) {
  const question = page.getByRole("dialog", { name: "Make this change?" });
  await textOf(question).toContain(reason);
  await press(question, "Go ahead");
}
