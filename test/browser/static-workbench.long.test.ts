/** `umix workbench`, served from a folder of a host that sends no headers of ours. */
import staticFiles from "@fastify/static";
import Fastify from "fastify";
import { cpSync, globSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { installedPath } from "#installation";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { CHROMIUM, eventually, useBrowser } from "./browser.ts";

const SECRET = "only-the-staff-know-this";

/** A copy of pa1 with a hidden program, and with a solution left lying in its folder. */
function graderWithSecrets() {
  const folder = temporaryFolder();
  cpSync(installedPath("graders/pa1"), folder, { recursive: true });
  const program = `import { Printf } from "umix/user";
    export function Main(): void { Printf("${SECRET}"); }`;
  writeFileSync(join(folder, "hidden.ts"), program);
  writeFileSync(join(folder, "solution.ts"), `// ${SECRET}`);
  const manifest = JSON.parse(readFileSync(join(folder, "grader.json"), "utf8"));
  const tests = [{ name: SECRET, program: "hidden.ts", points: 1 }];
  manifest.rubric.push({ heading: "Further programs", visibility: "hidden", tests });
  writeFileSync(join(folder, "grader.json"), JSON.stringify(manifest));
  return folder;
}

describeWith(CHROMIUM, "a workbench of static files", () => {
  const browser = useBrowser();
  let output: string;

  beforeAll(async () => {
    output = join(temporaryFolder(), "site");
    const graders = ["--grader", graderWithSecrets(), "--grader", "pa2"];
    const { status, stderr } = await run("umix", ["workbench", "--output", output, ...graders]);
    expect(status, stderr).toBe(0);
  });

  it("holds the kits that were asked for, and nothing hidden", () => {
    const { assignments } = JSON.parse(readFileSync(join(output, "kits.json"), "utf8"));
    expect(assignments).toMatchObject([
      { name: "pa1", languages: ["typescript", "c"] },
      { name: "pa2", languages: ["typescript", "c"] },
    ]);
    const files = globSync(join(output, "**")).filter((path) => statSync(path).isFile());
    expect(files.filter((path) => readFileSync(path).includes(SECRET))).toEqual([]);
  });

  it("tests a kernel as it is typed, with the network cut too, and offers no turning in", async () => {
    const host = Fastify({ forceCloseConnections: true });
    onTestFinished(() => host.close());
    await host.register(staticFiles, { root: output, prefix: "/courses/os/" });
    const url = await host.listen({ host: "127.0.0.1", port: 0 });
    const page = await browser.open(`${url}/courses/os/index.html#pa1`);
    const verdict = () =>
      eventually(() => page.locator("[data-verdict]").getAttribute("data-verdict"));
    async function write(sample: string) {
      await page.locator(".cm-content").press("ControlOrMeta+a");
      await page.keyboard.insertText(sampleText(sample));
    }

    await write("pa1/wrong/pid-in-a-local.ts");
    await verdict().toBe("failed");
    await page.context().setOffline(true);
    await write("pa1/correct/local-flag.ts");
    await verdict().toBe("passed");
    expect(await page.getByRole("button", { name: /turn in/i }).count()).toBe(0);
  });

  it("leaves a folder alone that holds something else", async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, "index.html"), "mine");
    const { status, stderr } = await run("umix", ["workbench", "--output", folder]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("not empty") });
    expect(readFileSync(join(folder, "index.html"), "utf8")).toBe("mine");
  });
});
