/** From an empty server to grades in the grade book, with no token or file passed by hand. */
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { run, start } from "../support/commands.ts";
import { freePort } from "../support/free-port.ts";
import { CONTEXT, learner, startPlatform } from "../support/platform.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import {
  CHROMIUM,
  card,
  eventually,
  expectAccessible,
  field,
  follow,
  goToTab,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";

const LTI = "https://purl.imsglobal.org/spec/lti";
const teacher = learner(9000, "tess", { role: "Instructor" });
const students = Array.from({ length: 200 }, (_, n) => learner(n, `s${n}`));

describeWith(CHROMIUM, "a course site", () => {
  const browser = useBrowser();
  let server, site, options;

  async function startBoth() {
    const port = await freePort();
    options = {
      args: [`--port=${port}`],
      env: { UMIX_PUBLIC_URL: `http://127.0.0.1:${port}`, UMIX_LOG_LEVEL: "debug" },
    };
    server = await startServer(options);
    site = await startPlatform("moodle");
    site.trust(server.url);
    site.members = [teacher, ...students];
  }

  async function stopBoth() {
    await browser.closePages();
    site?.close();
    await server?.stop();
  }

  afterEach(() => browser.closePages());

  const umix = (line) => run("umix", line.split(" "), { env: server.env });
  const loginUrl = (member, changes, target = "launch") =>
    `${server.url}/lti/login?${new URLSearchParams({ iss: site.url, login_hint: JSON.stringify({ member, changes }), target_link_uri: `${server.url}/lti/${target}` })}`;
  /** Under another name, so that the frame is another site's. */
  async function openFramed(url) {
    const page = await browser.open(`${server.url}/`);
    await page.goto(
      `${site.url.replace("127.0.0.1", "localhost")}/course?${new URLSearchParams({ frame: url })}`,
    );
    return [page, page.frameLocator("iframe")];
  }

  it("is registered by one address, and linked by an instructor who came from it", async () => {
    await startBoth();
    onTestFinished(stopBoth);
    const staff = await browser.openAs(server, "admin");
    const [address] = /http\S+/.exec((await umix("lti register")).stdout);
    const [, frame] = await openFramed(
      `${address}&openid_configuration=${site.url}/configuration&registration_token=registration`,
    );
    await frame.getByText("Umix Grader is registered").waitFor();

    await staff.goto(loginUrl(teacher));
    await follow(staff, /and link it/);
    await browser.expectFailedRequest(/403/);
    await card(staff, "Link this course?").getByRole("checkbox").check();
    await expectAccessible(staff);
    await press(staff, "Link the course");
    await textOf(card(staff, "Course")).toContain("Operating <Systems>");
    expect(
      (await server.admin.listTiedAccounts({ params: { login: "admin" } })).accounts,
    ).toHaveLength(1);
  });

  describe("that is linked", () => {
    const params = { assignment: "pa1" };
    beforeAll(async () => {
      await startBoth();
      const { id } = await server.admin.addPlatform({ body: site.registration() });
      await server.admin.linkCourse({ body: { platformId: id, contextId: CONTEXT } });
    });
    afterAll(stopBoth);

    /** Publishes a grade of 100 for s0, and waits until the site has it. */
    async function publishOneGrade() {
      await umix("lti sync");
      await server.admin.setOverride({
        params: { ...params, login: "s0" },
        body: { score: 100, comment: "Agreed." },
      });
      await server.admin.publishGrades({ params, body: { force: true } });
      await eventually(() => site.grades.get("0")?.score).toBe(100);
    }

    it("lets a teacher pick an assignment inside a frame", async () => {
      const changes = {
        [`${LTI}/claim/message_type`]: "LtiDeepLinkingRequest",
        [`${LTI}-dl/claim/deep_linking_settings`]: { deep_link_return_url: `${site.url}/picked` },
      };
      const [, frame] = await openFramed(loginUrl(teacher, changes, "pick"));
      await frame.getByRole("button", { name: /^pa1/ }).click();
      await frame.getByRole("heading", { name: "pa1: Context switching" }).waitFor();
    });

    it("gives its roster, with a preview", async () => {
      const staff = await browser.openAs(server, "admin");
      await goToTab(staff, "Course site");
      await press(staff, "Preview a sync");
      await press(staff, "Make 200 changes");
      await eventually(async () => (await umix("lti sync --dry-run")).stdout).toContain(
        "200 unchanged",
      );
    });

    it("takes a student from a frame to a turn-in by command", async () => {
      await umix("lti sync");
      const [page, frame] = await openFramed(loginUrl(students[0]));
      const [tab] = await Promise.all([
        page.waitForEvent("popup"),
        frame.getByRole("link").click(),
      ]);
      await tab.waitForURL("**/assignments/pa1/workbench");

      const env = { HOME: temporaryFolder() };
      const login = start("umix", ["login", server.url], { env });
      const [code] = await login.waitFor(/\b[A-Z]{4}-[A-Z]{4}\b/);
      await tab.goto(`${server.url}/device`);
      await field(tab, "Code").fill(code);
      await tab.keyboard.press("Enter");
      await press(tab, "Approve");
      expect((await login.ended).status).toBe(0);
      expect(
        (await run("turninprogram1", [samplePath("pa1/correct/local-flag.ts")], { env })).stdout,
      ).toContain("turn-in 1 for pa1 (login s0)");
    });

    it("gets each grade once, even if the server is killed while it sends them", async () => {
      await publishOneGrade();
      const killed = Promise.withResolvers();
      site.interfere = async () =>
        void (site.posts.length === 80 && killed.resolve(await server.stop("SIGKILL")));
      await server.admin.pushGrades({ params, body: { sendsZeros: true } });
      const { stderr } = await killed.promise;
      expect(stderr).not.toMatch(/for-score|eyJ/);
      site.interfere = async () => undefined;

      server = await startServer({
        ...options,
        env: { ...options.env, DATABASE_URL: server.databaseUrl },
      });
      await eventually(() => site.grades.size).toBe(200);
      expect(await umix("lti push pa1")).toMatchObject({
        status: 0,
        stdout: "Grades of pa1. Sent: 200.\n",
      });
      expect(site.posts).toHaveLength(200);
    });

    it("shows a grade that was changed there, and sends ours when told to", async () => {
      await publishOneGrade();
      site.grades.set("0", { score: 55 });
      expect(await umix("lti push pa1")).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("set to 55"),
      });
      const page = await browser.openAs(server, "admin");
      await goToTab(page, "Grades");
      await page.getByText("Changed at course site", { exact: true }).waitFor();
      await page.getByRole("cell", { name: "s0", exact: true }).waitFor();
      await expectAccessible(page);
      await press(page, "Overwrite with Umix's grade");
      await eventually(() => site.grades.get("0").score).toBe(100);
    });
  });
});
