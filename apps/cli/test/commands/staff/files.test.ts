import { chmod, mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { savePrivately } from "../../../src/commands/staff/files.ts";

test("a file that everyone could read is private once it is overwritten", async () => {
  const folder = await mkdtemp(join(tmpdir(), "umix-files-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = join(folder, "grades.csv");
  await writeFile(path, "an earlier, longer text");
  await chmod(path, 0o644);

  await savePrivately(path, "ana,100");

  expect((await stat(path)).mode & 0o777).toBe(0o600);
  expect(await readFile(path, "utf8")).toBe("ana,100");
});
