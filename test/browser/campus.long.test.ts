import { afterAll, beforeAll, expect, it } from "vitest";
import { startCampus } from "../support/campus.ts";
import { run, start } from "../support/commands.ts";
import { freePort } from "../support/free-port.ts";
import { describeWith } from "../support/programs.ts";
import { startServer, type TestServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import {
  card,
  CHROMIUM,
  expectAccessible,
  field,
  follow,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const PHONE = { viewport: { width: 360, height: 740 } };

describeWith(CHROMIUM, "with a campus's provider", () => {
  const browser = useBrowser();
  let server: TestServer;
  let campus: Awaited<ReturnType<typeof startCampus>>;

  beforeAll(async () => {
    const port = await freePort();
    const UMIX_PUBLIC_URL = `http://127.0.0.1:${port}`;
    campus = await startCampus(UMIX_PUBLIC_URL);
    const env = {
      UMIX_PUBLIC_URL,
      UMIX_OIDC_ISSUER: campus.settings.issuer,
      UMIX_OIDC_CLIENT_ID: campus.settings.clientId,
      UMIX_OIDC_CLIENT_SECRET: campus.settings.clientSecret,
      UMIX_LOG_LEVEL: "debug",
    };
    server = await startServer({ workers: 0, args: [`--port=${port}`], env });
    for (const [login, role] of Object.entries({ ana: "student", tess: "ta", uma: "ta" })) {
      const details = { name: `${login} Example`, email: `${login}@example.edu` };
      await server.admin.addPerson({ body: { login, role, ...details } });
      campus.accounts.set(login, { ...details, email_verified: true });
    }
  });
  afterAll(async () => {
    campus?.stop();
    expect((await server.stop()).stderr).not.toMatch(/the-clients-secret|umix_[0-9a-f]{48}/);
  });

  const heading = (page) => textOf(page.getByRole("heading", { level: 1 }));

  async function comeAs(user: string, address = server.url) {
    const page = await browser.open(address, PHONE);
    await expectAccessible(page);
    await follow(page, "Sign in with your campus account");
    await field(page, "User").fill(user);
    await press(page, "Go");
    return page;
  }

  it("a student logs a command in with no token, and later revokes it", async () => {
    const env = { HOME: temporaryFolder() };
    const login = start("umix", ["login", server.url], { env });
    const [, address, code] = await login.waitFor(/open +(\S+)\n.*code +(\S+)\n/);
    const page = await comeAs("ana", address);
    await field(page, "Code").fill(code.toLowerCase());
    await expectAccessible(page);
    await press(page, "Continue");
    await textOf(page.getByRole("main")).toContain("ana Example (ana)");
    await expectAccessible(page);
    await press(page, "Approve");
    expect((await login.ended).stdout).toContain("as ana Example");
    expect((await run("umix", ["devices"], { env })).stdout).toContain("(this one)");

    await follow(page, "your account");
    await textOf(card(page, "Your account")).toContain("ana@example.edu");
    await expectAccessible(page);
    await submitDialog(page, "Revoke");
    await textOf(card(page, "Your devices")).not.toContain("Logged in");
    expect((await run("umix", ["status"], { env })).status).toBe(1);
    await Promise.all([page.waitForResponse("**/session"), press(page, "Sign out")]);
    await follow(page, "Sign in with your campus account");
    await field(page, "User").waitFor();
    await page.goto(server.url);
    await follow(page, "sign out of your campus account");
    await heading(page).toBe("Sign out of the campus?");
    await page.close();
  });

  it("a stranger is told whom to ask", async () => {
    const page = await comeAs("nobody");
    await heading(page).toBe("We could not find you on the roster");
    await browser.expectFailedRequest(/403/);
    await textOf(page.getByRole("main")).toContain("ask the course's instructor");
    await expectAccessible(page);
    await page.close();
  });

  it("a TA confirms their own account with a token", async () => {
    const { token } = await server.admin.rotateToken({ params: { login: "uma" } });
    const page = await comeAs("uma", `${server.url}/people`);
    await browser.expectFailedRequest(/403/);
    await follow(page, /link this account/);
    await field(page, "Token").fill(token);
    await press(page, "Sign in");
    await textOf(page.getByRole("main")).toContain("uma@example.edu");
    await expectAccessible(page);
    await press(page, "Link this account");
    await heading(page).toBe("People");
    await page.close();
  });

  it("an instructor confirms a TA's account, and removes it by command", async () => {
    const ta = await comeAs("tess");
    await browser.expectFailedRequest(/403/);
    const page = await browser.openAs(server, "admin", PHONE);
    await goToTab(page, "People");
    await textOf(card(page, "Accounts to confirm")).toContain("tess@example.edu");
    await expectAccessible(page);
    await submitDialog(page, "Confirm");
    await card(page, "Accounts to confirm").waitFor({ state: "detached" });
    await press(page, "Manage tess Example");
    await textOf(page.getByRole("dialog")).toContain(campus.settings.issuer);
    await expectAccessible(page);

    await ta.goto(`${server.url}/auth/oidc/login?next=/account`);
    await heading(ta).toBe("tess Example");
    await Promise.all([ta.close(), page.close()]);

    const umix = (...args) => run("umix", ["account", ...args], { env: server.env });
    const { id, basis } = JSON.parse((await umix("list", "tess", "--json")).stdout);
    expect(basis).toBe("instructor");
    expect((await umix("remove", "tess", String(id))).status).toBe(0);
    expect((await umix("confirm", "tess", String(id))).stderr).toContain("has no account");
  });
});
