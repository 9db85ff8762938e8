import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installedPath } from "#installation";
import { run } from "../../../test/support/commands.ts";
import { samplePath } from "../../../test/support/samples.ts";
import { startServer } from "../../../test/support/server.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { explainLoadFailure } from "../src/native-module.ts";

const KERNEL = samplePath("pa1/correct/local-flag.ts");

/** An installation whose isolated-vm asks for a libstdc++ that is newer than any. */
function installationForNewerSystem() {
  const root = temporaryFolder();
  for (const path of ["package.json", "bin", "dist", "graders"]) {
    cpSync(installedPath(path), join(root, path), { recursive: true });
  }
  mkdirSync(join(root, "node_modules"));
  for (const name of readdirSync(installedPath("node_modules"))) {
    if (name === "isolated-vm") continue;
    symlinkSync(installedPath("node_modules", name), join(root, "node_modules", name));
  }
  const prebuilt = `prebuilds/linux-${process.arch}/isolated-vm.abi${process.versions.modules}.glibc.node`;
  for (const path of ["package.json", "isolated-vm.js", prebuilt]) {
    const inside = join("node_modules/isolated-vm", path);
    cpSync(installedPath(inside), join(root, inside));
  }
  const binary = join(root, "node_modules/isolated-vm", prebuilt);
  // The README states this floor, so it must be what the binary asks for.
  const versions = readFileSync(binary, "latin1").match(/(?<=GLIBCXX_3\.4\.)\d+/g);
  expect(Math.max(...versions.map(Number))).toBe(30);
  const patched = readFileSync(binary, "latin1").replaceAll("GLIBCXX_3.4.30", "GLIBCXX_3.4.99");
  writeFileSync(binary, patched, "latin1");
  return root;
}

describe.runIf(process.platform === "linux")("on Linux", () => {
  test("a libstdc++ that is too old is named, and a server without workers still starts", async () => {
    const root = installationForNewerSystem();
    for (const [UMIX_CONFINE, ...args] of [
      ["off", "grade", KERNEL],
      ["required", "worker"],
      ["auto", "serve", "--port=0"],
    ]) {
      const { status, stderr } = await run("umix", args, { root, env: { UMIX_CONFINE } });
      expect(stderr).toMatch(/libstdc\+\+ is too old: isolated-vm needs GLIBCXX_3\.4\.99\./);
      expect(stderr).not.toContain("namespaces");
      expect(status).toBe(1);
    }
    const server = await startServer({ root, workers: 0 });
    expect((await server.stop()).stderr).toContain("libstdc++ is too old");
  });

  test("where bubblewrap is refused its namespaces, AppArmor's profile is named", async () => {
    const PATH = temporaryFolder();
    const refusal = "bwrap: setting up uid map: Permission denied";
    writeFileSync(join(PATH, "bwrap"), `#!/bin/sh\necho '${refusal}' >&2\nexit 1\n`, {
      mode: 0o755,
    });
    const env = { PATH, UMIX_CONFINE: "required" };
    const { stderr } = await run("umix", ["grade", KERNEL], { env });
    expect(stderr).toContain(refusal);
    expect(stderr).toContain("bwrap-userns-restrict");
  });
});

test.each([
  ["Error: /lib64/libc.so.6: version `GLIBC_2.34' not found", "glibc is too old"],
  ["Error: /lib64/libstdc++.so.6: version `CXXABI_1.3.13' not found", "libstdc++ is too old"],
  ["  throw new Error('No native')\nError: No native build", "(Error: No native build)"],
])("the loader's %j is explained", (stderr, expected) => {
  expect(explainLoadFailure({ stderr, status: 1 })).toContain(expected);
});
