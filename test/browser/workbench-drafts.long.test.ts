/** Work in the workbench is never lost, and is never shown to another person. */
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { createClient } from "#protocol";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, eventually, field, press, textOf, useBrowser } from "./browser.ts";
import { editorOf, replaceText, saveStatusOf } from "./workbench-page.ts";

const KERNEL = "mykernel1.ts";
const SAVES = "**/drafts/*";

describeWith(CHROMIUM, "drafts in the workbench", () => {
  const browser = useBrowser();
  let server;

  const shownIn = (tab) => textOf(editorOf(tab, KERNEL));

  /** Adds a student with no drafts, and returns their token. */
  async function addStudent(login) {
    await server.admin.addPerson({ body: { login, role: "student", name: `${login} Sample` } });
    return (await server.admin.rotateToken({ params: { login } })).token;
  }

  const draftsOf = (token) =>
    eventually(async () => {
      const client = createClient({ url: server.url, token });
      const { drafts } = await client.listDrafts({ params: { assignment: "pa1" } });
      return Object.fromEntries(drafts.map(({ name, text }) => [name, text]));
    });

  async function signIn(tab, token) {
    await field(tab, "Token").fill(token);
    await press(tab, "Sign in");
    await editorOf(tab, KERNEL).waitFor();
  }

  async function openDevice(token) {
    const tab = await browser.open(`${server.url}/assignments/pa1/workbench`);
    onTestFinished(() => tab.close());
    await signIn(tab, token);
    return tab;
  }

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
  });
  afterAll(() => server?.stop());

  it("outlive a reload while the server cannot be reached, and are sent once it can", async () => {
    const ana = await addStudent("ana");
    const page = await openDevice(ana);
    await page.route(SAVES, (route) => route.abort());
    await replaceText(page, KERNEL, "// one");
    await saveStatusOf(page).toBe("Saved in this browser only");
    // A page tries to save as it is left, and Playwright's route may miss that last request.
    await page.evaluate("void (window.fetch = () => Promise.reject(new TypeError('No network')))");
    await page.reload();
    await shownIn(page).toBe("// one");
    await draftsOf(ana).toEqual({});
    await page.unroute(SAVES);
    await editorOf(page, KERNEL).press("ControlOrMeta+s");
    await draftsOf(ana).toEqual({ [KERNEL]: "// one" });
    await browser.expectFailedRequest(/ERR_FAILED/);
  });

  it("reach a second device, and both texts are kept when the two differ", async () => {
    const cy = await addStudent("cy");
    const page = await openDevice(cy);
    await replaceText(page, KERNEL, "// one");
    await draftsOf(cy).toEqual({ [KERNEL]: "// one" });
    const other = await openDevice(cy);
    await shownIn(other).toBe("// one");
    await replaceText(other, KERNEL, "// theirs");
    await editorOf(other, KERNEL).press("ControlOrMeta+s");
    await draftsOf(cy).toEqual({ [KERNEL]: "// theirs" });
    await other.close();

    await replaceText(page, KERNEL, "// mine");
    await textOf(page.getByRole("alert")).toContain("also changed in another tab");
    await press(page, "Keep this tab's version");
    await draftsOf(cy).toEqual({ [KERNEL]: "// mine", "mykernel1-1.ts": "// theirs" });
  });

  it("outlive a lost session, hidden from the next person at the machine", async () => {
    const dee = await addStudent("dee");
    const ben = await addStudent("ben");
    const page = await openDevice(dee);
    await page.route(SAVES, (route) => route.abort());
    await replaceText(page, KERNEL, "// private");
    await page.context().clearCookies();
    await page.unroute(SAVES);
    await signIn(page, ben);
    await shownIn(page).toContain("MySwitchContext");
    await shownIn(page).not.toContain("private");
    const stored = await page.evaluate(
      "JSON.stringify([{ ...localStorage }, { ...sessionStorage }])",
    );
    expect(stored).not.toContain("private");
    await draftsOf(ben).toEqual({});

    await page.context().clearCookies();
    await page.reload();
    await signIn(page, dee);
    await shownIn(page).toBe("// private");
    await draftsOf(dee).toMatchObject({ [KERNEL]: "// private" });
    await browser.expectFailedRequest(/401|ERR_FAILED/);
  });
});
