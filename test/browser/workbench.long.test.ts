/** What a student does in the workbench. Each test has a student of its own. */
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { installedPath } from "#installation";
import { describeWith } from "../support/programs.ts";
import { sampleBytes, sampleText } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, card, downloadOf, expectAccessible, field, follow } from "./browser.ts";
import { press, submitDialog, textOf, useBrowser } from "./browser.ts";
import { ALL_PASS, editorOf, headOf, openWorkbench, replaceText } from "./workbench-page.ts";
import { rowOf, saveStatusOf, upload, verdictOf } from "./workbench-page.ts";

const SWITCH = sampleText("pa1/correct/local-flag.ts");
/** No step is counted inside a regular expression, so only a backstop or Stop ends this. */
const BACKTRACKS = `/(a+)+b/.test("a".repeat(80));`;

const SMALL_LAPTOP = { width: 1366, height: 660 };

const panelOf = (page) => textOf(page.getByRole("tabpanel"));
const openTab = (page, name) => page.getByRole("tab", { name }).click();

async function writeProgram(page, body) {
  await submitDialog(page, "New file", { Name: "mine.ts" });
  await replaceText(page, "mine.ts", `export function Main(): void { ${body} }\n`);
}

describeWith(CHROMIUM, "the workbench", () => {
  const browser = useBrowser();
  let server;
  let students = 0;

  async function openAsNewStudent(assignment, options = {}) {
    const login = `student${++students}`;
    await server.admin.addPerson({ body: { login, role: "student" } });
    const { path } = await server.admin.createSignInLink({ params: { login } });
    const link = server.url + path.replace("#", `?workbench=${assignment}#`);
    const page = await browser.open(link, options);
    onTestFinished(() => page.close());
    return page;
  }

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
    for (const name of ["pa2", "pa3-road"])
      await server.admin.createAssignment({ body: { name, graderVersion: name } });
  });
  afterAll(() => server?.stop());

  it("runs an exercise by keyboard in the dark, and completes, explains and checks what is typed", async () => {
    const page = await openAsNewStudent("pa1", { colorScheme: "dark" });
    await press(page, "pa1a.ts");
    await panelOf(page).toContain("Questions");
    await editorOf(page, "pa1a.ts").press("ControlOrMeta+Enter");
    await textOf(page.getByRole("log")).toContain("I am the child, my pid is 2");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    expect(await page.evaluate("document.activeElement.textContent")).toBe("Run");

    await editorOf(page, "pa1a.ts").press("ControlOrMeta+End");
    await page.keyboard.type("Yie");
    await page.getByRole("option", { name: "Yield", exact: true }).click();
    await textOf(page.locator(".cm-panel.cm-explanation")).toContain("lets process p run");
    await page.keyboard.type("(nobody);");
    await textOf(page.locator(".cm-lintRange-error")).toBe("nobody");
    await submitDialog(page, "Reset this file");
    await textOf(editorOf(page, "pa1a.ts")).not.toContain("nobody");
  });

  it("halts an endless loop, and warns before the skeleton is turned in", async () => {
    const page = await openAsNewStudent("pa1");
    await writeProgram(page, "for (;;) {}");
    await press(page, "Run mine.ts");
    await panelOf(page).toContain("The run was halted");
    await press(page, "Turn in");
    await textOf(page.getByRole("dialog")).toMatch(
      /mykernel1\.ts would score zero.*Turn in anyway/,
    );
  });

  // The road allows a run 20 seconds before its backstop, so these runaways wait for Stop.
  it("takes typing during a runaway, and lets Stop end a run and the tests", async () => {
    const page = await openAsNewStudent("pa3-road");
    await writeProgram(page, BACKTRACKS);
    await press(page, "Run mine.ts");
    await replaceText(page, "mine.ts", "export function Main(): void {}\n");
    await press(page, "Stop");
    await panelOf(page).toContain("You pressed Stop");
    await press(page, "Run mine.ts");
    await textOf(page.getByRole("log")).toContain("Umix");

    const road = sampleText("pa3-road/correct/dispatcher-lets-cars-in.ts");
    await press(page, "pa3d.ts");
    await openTab(page, "Tests");
    await replaceText(page, "pa3d.ts", road.replace("shm.mutex = ", `${BACKTRACKS} $&`));
    await press(page, "Stop");
    await verdictOf(page).toContain("The tests were stopped");
    await replaceText(page, "pa3d.ts", road);
    await verdictOf(page).toMatch(ALL_PASS);
  });

  it("takes a student through the tutorial, and then tries generated tests", async () => {
    const page = await openAsNewStudent("pa1", { viewport: SMALL_LAPTOP });
    const tutorial = readFileSync(installedPath("docs/tutorial-student.md"), "utf8");
    const blocks = [...tutorial.matchAll(/```(\w+)\n([^`]*)```/g)];
    expect(blocks.length).toBeGreaterThan(0);
    for (const [, language, text] of blocks) {
      if (language === "ts") {
        await replaceText(page, "mykernel1.ts", text);
        await press(page, "Details");
      } else {
        for (const line of text.trimEnd().split("\n")) await panelOf(page).toContain(line);
      }
    }
    await press(page, "Open it in the viewer");
    await textOf(page.locator(".viewer-caption")).toMatch(/A rule is broken.*RestoreContext\(2\)/);
    await page.keyboard.press("ArrowLeft");
    await textOf(page.locator(".viewer-caption")).toContain("RestoreContext(2) is called");
    const line = await page.locator(".line[aria-current]").boundingBox();
    const panels = await page.locator(".viewer-panels").boundingBox();
    expect(line.y).toBeGreaterThan(panels.y);
    expect(panels.y + panels.height).toBeLessThanOrEqual(SMALL_LAPTOP.height);
    await page.keyboard.press("Escape");
    await expectAccessible(page);
    await replaceText(page, "mykernel1.ts", SWITCH);
    await verdictOf(page).toMatch(ALL_PASS);
    await press(page, "Try generated tests");
    await textOf(card(page, "Each test")).toContain("generated");
    await verdictOf(page).toMatch(ALL_PASS);
  });

  it("says that a later change is not turned in, and keeps it when the turn-in is opened", async () => {
    const changed = `${SWITCH}// Later\n`;
    const page = await openAsNewStudent("pa1");
    await replaceText(page, "mykernel1.ts", SWITCH);
    await submitDialog(page, "Turn in");
    await press(page, "Done");
    await headOf(page).toContain("Turned in as #1");
    await replaceText(page, "mykernel1.ts", changed);
    await headOf(page).toContain("Your changes are not turned in");
    await saveStatusOf(page).toBe("Draft saved");
    await follow(page, "Your assignments");
    await textOf(rowOf(page, "pa1")).toContain("Your draft of mykernel1.ts is not turned in");
    await openWorkbench(page, "pa1");
    await press(page, "Earlier turn-ins");
    await press(page, "Open #1");
    await headOf(page).toContain("Turned in as #1");
    const { bytes } = await downloadOf(page, () => press(page, "Download all files"));
    const files = unzipSync(bytes);
    expect(strFromU8(files["mykernel1.ts"])).toBe(SWITCH);
    expect(strFromU8(files["mykernel1-1.ts"])).toBe(changed);
  });

  it("takes an upload in UTF-16 under any name, and refuses another assignment's", async () => {
    const page = await openAsNewStudent("pa2");
    await upload(page, "mykernel3.ts", sampleBytes("pa3/correct/ring-per-semaphore.ts"));
    await textOf(page.locator(".bench-notices")).toMatch(/was not uploaded.*solution to pa3/);
    const text = sampleText("pa2/correct/stride.ts");
    await upload(page, "scheduler (1).ts", Buffer.from(`\ufeff${text}`, "utf16le"));
    await verdictOf(page).toMatch(ALL_PASS);
    const { bytes } = await downloadOf(page, () => press(page, "Download this file"));
    expect(bytes.toString()).toBe(text);
  });

  it("plays a workload, and lists every rule that it breaks", async () => {
    const page = await openAsNewStudent("pa2");
    const text = sampleText("pa2/wrong/fifo-by-lowest-pid.ts");
    await replaceText(page, "mykernel2.ts", text);
    await openTab(page, "Run");
    await field(page, "Workload").fill("fifo fork run:5");
    await press(page, "Run the workload");
    await panelOf(page).toContain("The run broke none of the assignment's rules");
    const twiceWrong = text
      .replace("if (GetSchedPolicy() === NOSCHEDPOLICY) ", "")
      .replace("return oldest()", "return youngest()");
    await replaceText(page, "mykernel2.ts", twiceWrong);
    await press(page, "Run the workload");
    await panelOf(page).toMatch(/broke a rule \(replaces-the-policy\).*broke a rule \([\w-]+\)/);
  });

  it("finds a race among all schedules, and keeps it as a test, on a tablet", async () => {
    const page = await openAsNewStudent("pa3-road", { viewport: { width: 820, height: 1100 } });
    await replaceText(page, "pa3d.ts", sampleText("pa3-road/wrong/counts-outside-the-lock.ts"));
    await openTab(page, "Run");
    await field(page, "Workload").fill("0W60 0W70");
    await press(page, "Test every interleaving");
    await verdictOf(page).toContain("fails the workload that you typed");
    await press(page, "Keep it as a test");
    await textOf(editorOf(page, "failure-1.workload")).toContain("0W60 0W70");
    await expectAccessible(page);
  });
});
