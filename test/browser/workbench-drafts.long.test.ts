/** Work in the workbench is never lost, and is never shown to another person. */
import { afterAll, beforeAll, expect, it } from "vitest";
import { createClient } from "#protocol";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, eventually, field, press, textOf, useBrowser } from "./browser.ts";
import { editorOf, replaceText, saveStatusOf } from "./workbench-page.ts";

const KERNEL = "mykernel1.ts";
const SAVES = "**/drafts/*";

describeWith(CHROMIUM, "drafts in the workbench", () => {
  const browser = useBrowser();
  const tokens = {};
  let server, page;

  const shownIn = (tab) => textOf(editorOf(tab, KERNEL));

  const draftsOf = (login) =>
    eventually(async () => {
      const client = createClient({ url: server.url, token: tokens[login] });
      const { drafts } = await client.listDrafts({ params: { assignment: "pa1" } });
      return Object.fromEntries(drafts.map(({ name, text }) => [name, text]));
    });

  async function signIn(tab, login) {
    await field(tab, "Token").fill(tokens[login]);
    await press(tab, "Sign in");
    await editorOf(tab, KERNEL).waitFor();
  }

  async function openDevice() {
    const tab = await browser.open(`${server.url}/assignments/pa1/workbench`);
    await signIn(tab, "ana");
    return tab;
  }

  beforeAll(async () => {
    server = await startServer({ workers: 0 });
    for (const login of ["ana", "ben"]) {
      await server.admin.addPerson({ body: { login, role: "student", name: `${login} Sample` } });
      tokens[login] = (await server.admin.rotateToken({ params: { login } })).token;
    }
    page = await openDevice();
  });
  afterAll(() => server?.stop());

  it("outlive a reload while the server cannot be reached, and are sent once it can", async () => {
    await page.route(SAVES, (route) => route.abort());
    await replaceText(page, KERNEL, "// one");
    await saveStatusOf(page).toBe("Saved in this browser only");
    // A page tries to save as it is left, and Playwright's route may miss that last request.
    await page.evaluate("void (window.fetch = () => Promise.reject(new TypeError('No network')))");
    await page.reload();
    await shownIn(page).toBe("// one");
    await draftsOf("ana").toEqual({});
    await page.unroute(SAVES);
    await editorOf(page, KERNEL).press("ControlOrMeta+s");
    await draftsOf("ana").toEqual({ [KERNEL]: "// one" });
    await browser.expectFailedRequest(/ERR_FAILED/);
  });

  it("reach a second device, and both texts are kept when the two differ", async () => {
    const other = await openDevice();
    await shownIn(other).toBe("// one");
    await replaceText(other, KERNEL, "// theirs");
    await editorOf(other, KERNEL).press("ControlOrMeta+s");
    await draftsOf("ana").toEqual({ [KERNEL]: "// theirs" });
    await other.close();

    await replaceText(page, KERNEL, "// mine");
    await textOf(page.getByRole("alert")).toContain("also changed in another tab");
    await press(page, "Use this text");
    await draftsOf("ana").toEqual({ [KERNEL]: "// mine", "mykernel1-1.ts": "// theirs" });
  });

  it("outlive a lost session, hidden from the next person at the machine", async () => {
    await saveStatusOf(page).toBe("Draft saved");
    await page.route(SAVES, (route) => route.abort());
    await replaceText(page, KERNEL, "// private");
    await page.context().clearCookies();
    await page.unroute(SAVES);
    await signIn(page, "ben");
    await shownIn(page).toContain("MySwitchContext");
    await shownIn(page).not.toContain("private");
    const stored = await page.evaluate(
      "JSON.stringify([{ ...localStorage }, { ...sessionStorage }])",
    );
    expect(stored).not.toContain("private");
    await draftsOf("ben").toEqual({});

    await page.context().clearCookies();
    await page.reload();
    await signIn(page, "ana");
    await shownIn(page).toBe("// private");
    await draftsOf("ana").toMatchObject({ [KERNEL]: "// private" });
    await browser.expectFailedRequest(/401|ERR_FAILED/);
  });
});
