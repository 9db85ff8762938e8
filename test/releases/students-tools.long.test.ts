/** Students keep the tools that they installed, while their course upgrades its server. */
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { installedVersion } from "#installation";
import { enrol, PA1 } from "../service/support/course.ts";
import { run } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import {
  BUILD_TIMEOUT_MS,
  buildRelease,
  RELEASES,
  unpackStudentTools,
} from "./support/releases.ts";
import { untilGraded } from "./support/course.ts";

/** In the order of turning in: the kernel, and what is shown of it before and after publishing. */
const TURN_INS = [
  [
    "wrong/pid-in-a-local.ts",
    /public tests passed/,
    /^(?=[^]*smallest failing program)[^]*Diagnosis/,
  ],
  ["wrong/no-flag.c", /public tests passed/, /Diagnosis/],
  ["zero/syntax-error.ts", /rejected, and scores zero/, /rejected, and scores zero/],
  ["runaway/endless-loop.ts", /0 of \d+ public tests passed/, /: 0 \/ 100/],
  ["deducted/library-routine.ts", /Math.abs is a library routine/, /: 90 \/ 100/],
  ["correct/local-flag.ts", /(\d+) of \1 public tests passed/, /: 100 \/ 100/],
].map(([kernel, before, after], index) => ({ number: index + 1, kernel, before, after }));

describe.each(RELEASES)(
  "the students' tools of release $version, with today's server",
  (release) => {
    const home = temporaryFolder();
    const folder = join(home, "pa1");
    let root, tools, server, firstFetch;
    const shown = [];

    async function type(line, { status = 0, cwd = folder, input } = {}) {
      const [command, ...args] = line.split(" ");
      const outcome = await run(command, args, { root: tools, cwd, input, env: { HOME: home } });
      expect(outcome.status, `${line}: ${outcome.stdout}${outcome.stderr}`).toBe(status);
      return outcome;
    }

    function write(kernel, cwd = folder) {
      const name = kernel.replace(/.*\./, "mykernel1.");
      copyFileSync(join(root, "fixtures/kernels", kernel), join(cwd, name));
      return name;
    }

    beforeAll(async () => {
      root = await buildRelease(release);
      tools = await unpackStudentTools(root, temporaryFolder());
      server = await startServer();
      const { token } = await enrol(server, "ada");
      await type(`umix login ${server.url}`, { cwd: home, input: token });
      firstFetch = await type("getprogram1", { cwd: home });
      for (const { number, kernel } of TURN_INS) {
        const turnIn = await type(`turninprogram1 ${write(kernel)} --no-wait`);
        await untilGraded(server);
        const history = await type(`umix history ${number}`);
        shown[number] = { receipt: turnIn.stdout, publicResults: history.stdout };
      }
    }, BUILD_TIMEOUT_MS);
    afterAll(() => server?.stop());

    it("fetch the server's kit", async () => {
      // When they cannot read an answer, they warn, and fall back on the kit that they came with.
      expect(firstFetch.stderr).toBe("");
      const cwd = temporaryFolder();
      await type("getprogram1", { cwd });
      const { files } = await server.admin.getKit({ params: PA1 });
      for (const name of Object.keys(files).filter((path) => !path.includes("/"))) {
        expect(readFileSync(join(cwd, "pa1", name), "utf8"), name).toBe(files[name]);
      }
      const again = await type("getprogram1", { cwd: join(cwd, "pa1") });
      expect(again.stdout).toContain("This folder is up to date");
    });

    it("check and test kernels on the kit's programs, under its rules and limits", async () => {
      const parent = temporaryFolder();
      const cwd = join(parent, "pa1");
      await type("getprogram1", { cwd: parent });
      expect((await type("umix run pa1a.ts", { cwd })).stdout).toContain("I am the child");
      await type("umix check", { cwd });
      write("wrong/pid-in-a-local.ts", cwd);
      expect((await type("umix test", { cwd, status: 1 })).stdout).toContain("pid in a local");
      write("correct/local-flag.ts", cwd);
      await type("umix test", { cwd });
    });

    it.each(TURN_INS)("turn in $kernel, and show its public results", ({ number, before }) => {
      const { receipt, publicResults } = shown[number];
      expect(receipt).toContain(`is turn-in ${number} of ada`);
      expect(publicResults).toMatch(before);
      expect(publicResults).not.toMatch(/(of|\/) 100/);
    });

    it("read the login and the kit that today's tools write, and the reverse", async () => {
      const today = (command, ...args) => run(command, args, { cwd: folder, env: { HOME: home } });
      const { token } = JSON.parse(readFileSync(join(home, ".config/umix/login.json"), "utf8"));
      expect((await today("umix", "status")).stdout).toContain("(ada)");
      // The server's other name stands for a second course.
      for (const url of [server.url.replace("127.0.0.1", "localhost"), server.url]) {
        expect((await today("umix", "login", url, "--token", token)).status).toBe(0);
      }
      await today("getprogram1");
      expect((await type("umix status")).stdout).toContain("(ada)");
      // They would make a new folder inside this one if they could not read its record.
      expect((await type("getprogram1")).stdout).not.toContain("Created");
    });

    it("say that newer tools are to be had", async () => {
      const { stderr } = await type("umix status");
      expect(stderr.includes("are older than the server's")).toBe(
        release.version !== installedVersion(),
      );
    });

    describe("once grades are published", () => {
      beforeAll(() => server.admin.publishGrades({ params: PA1 }));

      it("show the grade", async () => {
        expect((await type("umix status")).stdout).toContain("Grade: 100 of 100");
        expect((await type("umix history")).stdout).toMatch(/100 of 100 points +counts$/m);
      });

      it.each(TURN_INS)("show the whole report of $kernel", async ({ number, after }) => {
        expect((await type(`umix history ${number}`)).stdout).toMatch(after);
      });

      it("replay the smallest failing program", async () => {
        await type("umix history 1 --failing-program small.ts --output old.ts");
        const { stdout } = await type("umix test small.ts --kernel old.ts", { status: 1 });
        expect(stdout).toContain("FAIL  small.ts");
      });
    });
  },
);
