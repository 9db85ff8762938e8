/** What the tests of the workbench do to it, as a student would. */
import type { Page } from "playwright-core";
import { eventually, follow, textOf } from "./browser.ts";

export const ALL_PASS = /passes (\d+) of \1 tests\. Details$/;

export const headOf = (page: Page) => textOf(page.locator(".bench-head"));

/** An assignment's row on the home page. */
export const rowOf = (page: Page, name: string) =>
  page.getByRole("listitem").filter({ has: page.locator(`h2 a[href="/assignments/${name}"]`) });

export async function openWorkbench(page: Page, name: string) {
  await follow(page, "Your assignments");
  await follow(rowOf(page, name), "Open the workbench");
}

export const editorOf = (page: Page, name: string) =>
  page.getByRole("textbox", { name, exact: true });

export const verdictOf = (page: Page) => textOf(page.locator("[data-verdict]"));

export const saveStatusOf = (page: Page) =>
  eventually(async () => (await page.locator(".save-status").innerText()).trim());

export async function replaceText(page: Page, name: string, text: string) {
  await editorOf(page, name).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function upload(page: Page, name: string, buffer: Buffer) {
  await page.locator("input[type=file]").setInputFiles({ name, buffer, mimeType: "text/plain" });
}
