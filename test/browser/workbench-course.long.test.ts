import { createHash } from "node:crypto";
import { expect, it, onTestFinished } from "vitest";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, downloadOf, field, follow, press, textOf, useBrowser } from "./browser.ts";
import {
  ALL_PASS,
  headOf,
  openWorkbench,
  replaceText,
  rowOf,
  verdictOf,
} from "./workbench-page.ts";

const SWITCH = sampleText("pa1/correct/local-flag.ts");
const SCHEDULER = sampleText("pa2/correct/stride.ts");
const SEMAPHORES = sampleText("pa3/correct/ring-per-semaphore.ts");
const ROAD = sampleText("pa3-road/correct/dispatcher-lets-cars-in.ts");
const THREADS = sampleText("pa4/correct/growing-array-loop.c");

/** A course in which pa2 is an hour past its deadline, and pa4 has not opened. */
async function startCourse() {
  // Practice needs no worker, and neither does a receipt.
  const server = await startServer({ workers: 0 });
  onTestFinished(() => server.stop());
  const dates = {
    pa2: { due: new Date(Date.now() - 3_600_000).toISOString() },
    pa4: { opens: "2099-01-01 00:00" },
  };
  for (const name of ["pa2", "pa3", "pa3-road", "pa4"])
    await server.admin.createAssignment({ body: { name, graderVersion: name, ...dates[name] } });
  await server.admin.addPerson({ body: { login: "ana", role: "student", name: "Ana Sample" } });
  return server;
}

async function solve(page, name, text) {
  await replaceText(page, name, text);
  await verdictOf(page).toMatch(ALL_PASS);
}

/** Confirms the open dialog. `texts` has the text that each receipt must be for, by assignment. */
async function confirmTurnIn(server, page, button, texts) {
  const dialog = page.getByRole("dialog");
  await press(dialog, button);
  const buttons = dialog.getByRole("button", { name: "Receipt" });
  for (const [index, [assignment, text]] of Object.entries<string>(texts).entries()) {
    const { bytes } = await downloadOf(page, () => buttons.nth(index).click());
    const receipt = JSON.parse(bytes.toString());
    const sha256 = createHash("sha256").update(text).digest("hex");
    expect(receipt).toMatchObject({ login: "ana", assignment, sha256 });
    const verified = await server.admin.verifyReceipt({ body: receipt });
    expect(verified).toEqual({ valid: true, stored: true });
  }
  await press(dialog, "Done");
}

describeWith(CHROMIUM, "the whole course in a browser", () => {
  const browser = useBrowser();

  it("takes a student from signing in to a receipt for each assignment", async () => {
    const server = await startCourse();
    const { token } = await server.admin.rotateToken({ params: { login: "ana" } });
    const page = await browser.open(server.url);
    await field(page, "Token").fill(token);
    await press(page, "Sign in");
    await textOf(rowOf(page, "pa4")).toMatch(/Not open yet$/);

    await openWorkbench(page, "pa1");
    await solve(page, "mykernel1.ts", SWITCH);
    await press(page, "Turn in");
    await confirmTurnIn(server, page, "Turn in", { pa1: SWITCH });

    await openWorkbench(page, "pa2");
    await solve(page, "mykernel2.ts", SCHEDULER);
    await press(page, "Turn in");
    await textOf(page.getByRole("dialog")).toContain("A turn-in now is 1 day late");
    await confirmTurnIn(server, page, "Turn in anyway", { pa2: SCHEDULER });

    await openWorkbench(page, "pa3");
    await solve(page, "mykernel3.ts", SEMAPHORES);
    await follow(page, "Part 2: road");
    await headOf(page).toContain("Your draft of mykernel3.ts is not turned in");
    await solve(page, "pa3d.ts", ROAD);
    await press(page, "Turn in");
    await confirmTurnIn(server, page, "Turn in", { pa3: SEMAPHORES, "pa3-road": ROAD });

    await page.goto(`${server.url}/assignments/pa4/workbench`);
    await textOf(page.getByRole("alert")).toContain("2099");
    await browser.expectFailedRequest(/403/);
    await server.admin.updateAssignment({ params: { assignment: "pa4" }, body: { opens: null } });
    await press(page, "Try again");
    await solve(page, "mythreads.c", THREADS);
    await press(page, "Turn in");
    await confirmTurnIn(server, page, "Turn in", { pa4: THREADS });
    await page.close();
  });
});
