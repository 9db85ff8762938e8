/** The search for a cause, from a turn-in to what a student and a TA read, with nothing stood in for. */
import { afterAll, beforeAll, expect, it } from "vitest";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, expectAccessible, textOf, useBrowser } from "./browser.ts";

const assignment = "pa3-road";
const RIGHT_LINE = "shm.cell[p] = Seminit(1)";
const RIGHT = sampleText("pa3-road/correct/dispatcher-lets-cars-in.ts");
const WRONG = RIGHT.replace(RIGHT_LINE, "shm.cell[p] = Seminit(0)");
const PLANTED_LINE = RIGHT.slice(0, RIGHT.indexOf(RIGHT_LINE)).split("\n").length;
const THE_CAUSE = `Line ${PLANTED_LINE} is the cause.`;

describeWith(CHROMIUM, "a road whose positions start at 0", () => {
  const browser = useBrowser();
  let server;
  let address;

  beforeAll(async () => {
    server = await startServer({ env: { UMIX_FIND_CAUSES: "on" } });
    const { admin } = server;
    const body = { name: assignment, graderVersion: assignment, due: "2099-01-01 12:00" };
    await admin.createAssignment({ body });
    await admin.addPerson({ body: { login: "tess", role: "ta", name: "Tess Sample" } });
    await admin.addPerson({ body: { login: "ana", role: "student", name: "Ana Sample" } });
    const file = { name: "pa3d.ts", bytes: Buffer.from(WRONG) };
    const { id } = await admin.turnInForStudent({ params: { assignment, login: "ana" }, file });
    address = `${server.url}/assignments/${assignment}/submissions/${id}`;
  });
  afterAll(() => server?.stop());

  it("shows its student the line before grades are published, and not the edit", async () => {
    const page = await browser.openAs(server, "ana", { viewport: { width: 375, height: 800 } });
    await page.goto(address);
    await textOf(page.getByRole("main")).toContain(THE_CAUSE);
    await textOf(page.getByRole("main")).not.toContain(RIGHT_LINE);
    await expectAccessible(page);
    await page.close();

    const { token } = await server.admin.rotateToken({ params: { login: "ana" } });
    const env = { ...server.env, UMIX_TOKEN: token };
    const { stdout } = await run("umix", ["status", "-a", assignment], { env });
    expect(stdout).toContain(THE_CAUSE);
    expect(stdout).not.toContain(RIGHT_LINE);
  });

  it("shows a TA the edit, and the score that it would earn", async () => {
    const page = await browser.openAs(server, "tess");
    await page.goto(address);
    await textOf(page.getByRole("group", { name: "The edit" })).toContain(RIGHT_LINE);
    await textOf(page.getByRole("main")).toContain("the file would score 100");
    await expectAccessible(page);

    const { stdout } = await run("umix", ["submissions", "show", assignment, "ana"], {
      env: server.env,
    });
    expect(stdout).toContain(THE_CAUSE);
    expect(stdout).toContain(RIGHT_LINE);
  });
});
