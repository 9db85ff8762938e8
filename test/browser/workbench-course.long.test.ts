/** One student does the whole course in the workbench. Each test goes on from the last. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, expect, it } from "vitest";
import { installedPath } from "#installation";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import {
  CHROMIUM,
  card,
  downloadOf,
  expectAccessible,
  field,
  follow,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";
import { editorOf, replaceText, saveStatusOf, upload, verdictOf } from "./workbench-page.ts";

const SWITCH = sampleText("pa1/correct/local-flag.ts");
const ALL_PASS = /passes (\d+) of \1 tests\. Details$/;
const RUNAWAY = "export function Main(): void {\n  for (;;) {}\n}\n";

describeWith(CHROMIUM, "the whole course in a browser", () => {
  const browser = useBrowser();
  let server, page;

  const head = () => textOf(page.locator(".bench-head"));
  const panel = () => textOf(page.getByRole("tabpanel"));
  const dialog = () => page.getByRole("dialog");
  const rowOf = (name) =>
    page.getByRole("listitem").filter({ has: page.locator(`h2 a[href="/assignments/${name}"]`) });

  async function openWorkbench(name) {
    await follow(page, "Your assignments");
    await follow(rowOf(name), "Open the workbench");
  }

  /** `texts` has what each receipt must be for, by assignment. */
  async function expectReceipts(texts) {
    const buttons = dialog().getByRole("button", { name: "Receipt" });
    for (const [index, [assignment, text]] of Object.entries<string>(texts).entries()) {
      const { bytes } = await downloadOf(page, () => buttons.nth(index).click());
      const receipt = JSON.parse(bytes.toString());
      const sha256 = createHash("sha256").update(text).digest("hex");
      expect(receipt).toMatchObject({ login: "ana", assignment, sha256 });
      expect(await server.admin.verifyReceipt({ body: receipt })).toEqual({
        valid: true,
        stored: true,
      });
    }
    await press(dialog(), "Done");
  }

  async function turnIn(texts) {
    await press(page, "Turn in");
    await press(dialog(), "Turn in");
    await expectReceipts(texts);
  }

  beforeAll(async () => {
    // Practice needs no worker, and neither does a receipt.
    server = await startServer({ workers: 0 });
    for (const name of ["pa2", "pa3", "pa3-road", "pa4"]) {
      const dates = {
        pa2: { due: new Date(Date.now() - 3_600_000).toISOString() },
        pa4: { opens: "2099-01-01 00:00" },
      };
      await server.admin.createAssignment({ body: { name, graderVersion: name, ...dates[name] } });
    }
    await server.admin.addPerson({ body: { login: "ana", role: "student", name: "Ana Sample" } });
  });
  afterAll(() => server?.stop());

  it("she signs in, reads an exercise, and runs it by keyboard", async () => {
    const { token } = await server.admin.rotateToken({ params: { login: "ana" } });
    page = await browser.open(server.url, { colorScheme: "dark" });
    await field(page, "Token").fill(token);
    await press(page, "Sign in");
    await textOf(rowOf("pa4")).toMatch(/Not open yet$/);
    await openWorkbench("pa1");
    await press(page, "pa1a.ts");
    await panel().toContain("Questions");
    await editorOf(page, "pa1a.ts").press("ControlOrMeta+Enter");
    await textOf(page.getByRole("log")).toContain("I am the child, my pid is 2");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    expect(await page.evaluate("document.activeElement.textContent")).toBe("Run");
  });

  it("a call is completed, imported and explained, and an error is marked", async () => {
    await editorOf(page, "pa1a.ts").press("ControlOrMeta+End");
    await page.keyboard.type("Yie");
    await page.getByRole("option", { name: "Yield", exact: true }).click();
    await textOf(page.locator(".cm-panel.cm-explanation")).toContain("lets process p run");
    await page.keyboard.type("(nobody);");
    await textOf(page.locator(".cm-lintRange-error")).toBe("nobody");
    await press(page, "Reset this file");
    await press(dialog(), "Reset");
    await textOf(editorOf(page, "pa1a.ts")).not.toContain("nobody");
  });

  it("a program of her own that runs away is halted", async () => {
    await press(page, "New file");
    await field(dialog(), "Name").fill("mine.ts");
    await press(dialog(), "Create");
    await replaceText(page, "mine.ts", RUNAWAY);
    await press(page, "Run mine.ts");
    await panel().toContain("The run was halted");
    await press(page, "Delete this file");
    await press(dialog(), "Delete");
  });

  it("the skeleton is not sent without a warning", async () => {
    await press(page, "Turn in");
    await textOf(dialog()).toMatch(/mykernel1\.ts would score zero.*Turn in anyway/);
    await press(dialog(), "Cancel");
  });

  it("the tutorial's attempts get the reports that it quotes", async () => {
    const tutorial = readFileSync(installedPath("docs/tutorial-student.md"), "utf8");
    const blocks = [...tutorial.matchAll(/```(\w+)\n([^`]*)```/g)];
    expect(blocks.length).toBeGreaterThan(0);
    await page.getByRole("tab", { name: "Tests" }).click();
    for (const [, language, text] of blocks) {
      if (language === "ts") await replaceText(page, "mykernel1.ts", text);
      else for (const line of text.trimEnd().split("\n")) await panel().toContain(line);
    }
  });

  it("pa1: a mistake is named as she types, and opens in the viewer at its step", async () => {
    await replaceText(page, "mykernel1.ts", sampleText("pa1/wrong/pid-in-a-local.ts"));
    await press(page, "Details");
    await panel().toContain("Keeps the pid in a local");
    await press(page, "Open it in the viewer");
    await textOf(page.locator(".viewer-caption")).toContain("This is wrong");
    await page.keyboard.press("Escape");
    await expectAccessible(page);
    await replaceText(page, "mykernel1.ts", SWITCH);
    await verdictOf(page).toMatch(ALL_PASS);
    await press(page, "Try generated tests");
    await textOf(card(page, "Each test")).toContain("generated");
    await verdictOf(page).toMatch(ALL_PASS);
    await turnIn({ pa1: SWITCH });
    await head().toContain("Turned in as #1");
  });

  it("a later change is plainly not turned in, and opening the turn-in keeps it", async () => {
    const changed = `${SWITCH}// Later\n`;
    await replaceText(page, "mykernel1.ts", changed);
    await head().toContain("Your changes are not turned in");
    await saveStatusOf(page).toBe("Draft saved");
    await follow(page, "Your assignments");
    await textOf(rowOf("pa1")).toContain("Your draft of mykernel1.ts is not turned in");
    await openWorkbench("pa1");
    await press(page, "Turn-ins");
    await press(dialog(), "Open #1");
    await head().toContain("Turned in as #1");
    const files = unzipSync(
      (await downloadOf(page, () => press(page, "Download all files"))).bytes,
    );
    expect(strFromU8(files["mykernel1.ts"])).toBe(SWITCH);
    expect(strFromU8(files["mykernel1-1.ts"])).toBe(changed);
  });

  it("pa2: she uploads a file in UTF-16, plays a workload, and is told that she is late", async () => {
    const text = sampleText("pa2/correct/stride.ts");
    await openWorkbench("pa2");
    await upload(
      page,
      "mykernel3.ts",
      Buffer.from(sampleText("pa3/correct/ring-per-semaphore.ts")),
    );
    await textOf(page.locator(".bench-notices")).toMatch(/was not uploaded.*for pa3/);
    await upload(page, "scheduler (1).ts", Buffer.from(`\ufeff${text}`, "utf16le"));
    await verdictOf(page).toMatch(ALL_PASS);
    await page.getByRole("tab", { name: "Run" }).click();
    await field(page, "Workload").fill("lifo fork run:5 exit run:5");
    await press(page, "Run it");
    await panel().toContain("No rule is broken");
    await press(page, "Turn in");
    await textOf(dialog()).toContain("A turn-in now is 1 day late");
    await press(dialog(), "Turn in anyway");
    await expectReceipts({ pa2: text });
  });

  it("pa3, on a tablet: every schedule finds a race, and both files are sent", async () => {
    const kernel = sampleText("pa3/correct/ring-per-semaphore.ts");
    const road = sampleText("pa3-road/correct/dispatcher-lets-cars-in.ts");
    await page.setViewportSize({ width: 820, height: 1100 });
    await openWorkbench("pa3");
    await replaceText(page, "mykernel3.ts", kernel);
    await verdictOf(page).toMatch(ALL_PASS);
    await follow(page, "Part 2: road");
    await head().toContain("Your draft of mykernel3.ts is not turned in");
    await replaceText(page, "pa3d.ts", sampleText("pa3-road/wrong/counts-outside-the-lock.ts"));
    await page.getByRole("tab", { name: "Run" }).click();
    await field(page, "Workload").fill("0W60 0W70");
    await press(page, "Try every schedule");
    await verdictOf(page).toContain("fails the workload that you typed");
    await press(page, "Keep it as a test");
    await textOf(editorOf(page, "failure-1.workload")).toContain("0W60 0W70");
    await press(page, "pa3d.ts");
    await replaceText(page, "pa3d.ts", road);
    await verdictOf(page).toMatch(ALL_PASS);
    await expectAccessible(page);
    await turnIn({ pa3: kernel, "pa3-road": road });
  });

  it("pa4, in C: it is kept from her until it opens", async () => {
    const text = sampleText("pa4/correct/growing-array-loop.c");
    await page.goto(`${server.url}/assignments/pa4/workbench`);
    await textOf(page.getByRole("alert")).toContain("2099");
    await server.admin.updateAssignment({ params: { assignment: "pa4" }, body: { opens: null } });
    await press(page, "Try again");
    await replaceText(page, "mythreads.c", text);
    await verdictOf(page).toMatch(ALL_PASS);
    await turnIn({ pa4: text });
    await browser.expectFailedRequest(/403/);
  });
});
