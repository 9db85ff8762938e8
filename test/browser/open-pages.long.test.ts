/** Pages that stay open while the course moves on, the network fails or the session changes. */
import { once } from "node:events";
import { createServer, request } from "node:http";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import {
  card,
  CHROMIUM,
  expectAccessible,
  field,
  follow,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";
import { useNewCourse } from "./new-course.ts";

const pa1 = { assignment: "pa1" };
const WRONG = sampleText("pa1/wrong/pid-in-a-local.ts");
const UPLOAD = { name: "pa3d.ts", mimeType: "text/plain", buffer: Buffer.from("// A road\n") };

describeWith(CHROMIUM, "a page that stays open", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);
  let people, turnIns;

  beforeEach(async () => {
    people = {};
    for (const [login, role] of Object.entries({ ana: "student", ben: "student", tess: "ta" })) {
      people[login] = await course.addPerson(login, role, { name: `${login} Sample` });
    }
    turnIns = [];
    for (const idempotencyKey of ["1", "2"])
      turnIns.push(await people.ana.send(WRONG, { idempotencyKey }));
    await course.work();
    await course.admin.publishGrades({ params: pa1, body: { force: true } });
  });

  const createRoad = () =>
    course.admin.createAssignment({ body: { name: "road", graderVersion: "pa3-road" } });

  /** The page's clock can be moved on, so that no test waits for a time-out. */
  async function openAt(login: string, path: string) {
    const page = await browser.openAs(course, login);
    await page.clock.install();
    await page.goto(course.url + path);
    return page;
  }

  async function openRequestAs(login: string) {
    const { id } = await people.ana.openRequest({ params: pa1, body: { text: "Why?" } });
    const page = await openAt(login, `/assignments/pa1/requests/${id}`);
    const answer = (by: string, body) => people[by].answerRequest({ params: { id }, body });
    const read = () => course.admin.getRequest({ params: { id } });
    return { page, answer, read };
  }

  const toast = (page) => page.locator(".toasts");
  const countOf = async (login: string) =>
    (await course.admin.getStanding({ params: { assignment: "road", login } })).submissions.length;

  it("turns in nothing for someone who signed in from another window, and forgets the error after a success", async () => {
    await createRoad();
    const page = await openAt("ana", "/assignments/road");
    await field(page, "Your road").setInputFiles(UPLOAD);
    // The cookie changes after the page has last asked who is signed in.
    await page.route(
      "**/submissions",
      async (route) => {
        const data = { token: people.ben.token };
        await page.request.post(`${course.url}/api/v1/session`, { data });
        const sent = Object.entries(route.request().headers());
        const headers = Object.fromEntries(sent.filter(([name]) => name.startsWith("x-")));
        const multipart = { file: UPLOAD };
        await route.fulfill({
          response: await page.request.post(route.request().url(), { headers, multipart }),
        });
      },
      { times: 1 },
    );
    await press(page, "Turn in");
    await textOf(page.getByRole("alert")).toContain("ben Sample has signed in from another window");
    await textOf(toast(page)).toContain("NOT carried out");
    expect([await countOf("ana"), await countOf("ben")]).toEqual([0, 0]);
    await expectAccessible(page);

    await field(page, "Token").fill(people.ana.token);
    await press(page, "Sign in");
    await field(page, "Your road").setInputFiles(UPLOAD);
    await textOf(toast(page)).toContain("NOT carried out");
    await press(page, "Turn in");
    await textOf(card(page, "Turn in")).toMatch(/Received as turn-in #1.* pa3d\.ts/);
    expect(await toast(page).innerText()).not.toContain("NOT");
    await browser.expectFailedRequest(/401/);
  });

  it("shows an upload that hangs, and gives up on it without claiming to know its fate", async () => {
    await createRoad();
    const page = await openAt("ben", "/assignments/road");
    await page.route("**/submissions", () => {}, { times: 1 });
    await field(page, "Your road").setInputFiles(UPLOAD);
    await press(page, "Turn in");
    await textOf(card(page, "Turn in")).toContain("Sending pa3d.ts");
    expect(await field(page, "Your road").isDisabled()).toBe(true);
    await page.clock.fastForward(20_000);
    await textOf(page.getByRole("alert")).toContain("pa3d.ts may NOT have been received");
    await press(page, "Turn in");
    await page.getByText("Received as turn-in #1").waitFor();
  });

  it("stores a message once when its answer is lost and it is sent again after a reload", async () => {
    const { page, read } = await openRequestAs("tess");
    const code = "  if (a)\n    b();";
    await page.route("**/messages", (route) => route.fetch().then(() => route.abort()), {
      times: 1,
    });
    await field(page, "Reply").fill(code);
    await press(page, "Send");
    await textOf(page.getByRole("alert")).toContain("may NOT have arrived");
    await browser.expectFailedRequest(/ERR_FAILED/);
    await page.reload();
    await press(page, "Send");
    await textOf(toast(page)).toContain("had arrived already");
    expect((await read()).messages.map(({ text }) => text)).toEqual(["Why?", code]);
    expect(await card(page, "Messages").locator("p.prose").last().innerText()).toBe(code);
    expect(await field(page, "Reply").inputValue()).toBe("");
  });

  it("stores a command's message once when its answer is lost", async () => {
    const { id } = await people.ana.openRequest({ params: pa1, body: { text: "Why?" } });
    let tries = 0;
    const proxy = createServer((incoming, outgoing) => {
      const { method, headers, url } = incoming;
      const isLost = url.endsWith("/messages") && ++tries === 1;
      const forwarded = request(course.url + url, { method, headers }, (answer) => {
        if (isLost) outgoing.destroy();
        else answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      });
      incoming.pipe(forwarded);
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void proxy.close());

    const env = { ...course.env, UMIX_URL: `http://127.0.0.1:${proxy.address().port}` };
    const { status } = await run("umix", ["requests", "reply", `${id}`, "--text", "No."], { env });
    const { messages } = await course.admin.getRequest({ params: { id } });
    expect([status, tries, messages.map(({ text }) => text)]).toEqual([0, 2, ["Why?", "No."]]);
  });

  it("keeps a TA's draft through the report and a lost session, and tells of what the student wrote meanwhile", async () => {
    const { page, answer, read } = await openRequestAs("tess");
    await field(page, "Reply").fill("The grade stands.");
    await follow(page, "Turn-in #2, mykernel1.ts");
    await card(page, "Comments").waitFor();
    await page.goBack();
    await page.context().clearCookies();
    await field(page, "Token").fill(people.tess.token);
    await press(page, "Sign in");
    expect(await field(page, "Reply").inputValue()).toBe("The grade stands.");
    await browser.expectFailedRequest(/401/);

    await answer("ana", { text: "One more thing" });
    await page.getByText("ana Sample wrote while you were typing").waitFor();
    await expectAccessible(page);
    await field(page, "Mark the request as resolved").check();
    await press(page, "Send");
    await textOf(toast(page)).toContain("NOT resolved");
    expect((await read()).isOpen).toBe(true);
  });

  it("shows a student a new answer beside the new grade, and whose failure it shows", async () => {
    const { page, answer } = await openRequestAs("ana");
    await page.getByText("The grade is based on it.").waitFor();
    const params = { ...pa1, login: "ana" };
    await people.tess.setPin({ params, body: { submissionId: turnIns[0].id } });
    await people.tess.setOverride({ params, body: { score: 95, comment: "Fair" } });
    await people.tess.addComment({ params: turnIns[1], body: { text: "Closer" } });
    await answer("tess", { text: "You are right.", change: "resolve" });
    await page.clock.fastForward(10_000);
    await textOf(card(page, "Messages")).toMatch(/You are right\..*A reply reopens it/);
    await textOf(card(page, "Grade")).toContain("95");
    await page.getByText("but no longer is").waitFor();

    await course.admin.updateCourseSettings({ body: { requestDays: 0 } });
    await page.clock.fastForward(10_000);
    await page.getByText("This request is closed").waitFor();
    expect(await card(page, "Messages").locator("textarea, button").count()).toBe(0);

    await follow(page, "History");
    await textOf(card(page, "Your grade")).toContain("1 comment on turn-in #2");
    await expectAccessible(page);

    const env = { ...course.env, UMIX_TOKEN: people.ana.token };
    const { stdout } = await run("umix", ["status", "-a", "pa1"], { env });
    expect(stdout).toMatch(
      /1 comment on turn-in 2\. That is not the turn-in that counts.*umix history 2/,
    );
  });

  it("says how many a comment for a diagnosis reaches, and asks before it is removed for all", async () => {
    const page = await openAt("tess", `/assignments/pa1/submissions/${turnIns[0].id}`);
    await card(page, "Comments").getByRole("button", { name: "Comment" }).click();
    await field(page.getByRole("dialog"), "Comment").fill("See lecture 3");
    await field(page, "For").selectOption("pid-in-a-local");
    await press(page, "Add");
    await textOf(card(page, "Comments")).toContain("It applies to 1 student.");
    await submitDialog(page, "Remove for all");
    await textOf(toast(page)).toContain("removed for 1 student");
  });

  it("offers only the languages that the kind of the assignment has", async () => {
    await course.admin.createAssignment({ body: { name: "pa4", graderVersion: "pa4" } });
    const page = await openAt("admin", "/assignments/pa4/settings");
    await textOf(page.getByRole("group", { name: "Languages accepted" })).toBe(
      "Languages accepted C",
    );
  });
});
