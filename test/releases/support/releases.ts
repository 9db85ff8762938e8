/** Earlier releases, built from this repository's history. */
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { installedPath } from "#installation";

interface Release {
  version: string;
  commit: string;
}

export const RELEASES: [Release, ...Release[]] = [
  // One line for each release.
  { version: "1.0.0", commit: "f123543e1e583abc250539e007ee42267b77c1bb" },
  { version: "1.1.0", commit: "deaada8a23d28562512de3ad7f8ff4b7c9db1b82" },
];

/** The time limit of a hook that builds a release, downloads what it needs, and runs a term with it. */
export const BUILD_TIMEOUT_MS = 1_800_000;

const exec = (cwd: string, file: string, ...args: string[]): Promise<unknown> =>
  promisify(execFile)(file, args, { cwd });

function lockedPackages(root: string): Record<string, { version: string; integrity: string }> {
  const text = readFileSync(join(root, "package-lock.json"), "utf8");
  return (JSON.parse(text) as { packages: ReturnType<typeof lockedPackages> }).packages;
}

/** The root of the built release. The first test file of a run builds it, and the others wait. */
export async function buildRelease(release: Release): Promise<string> {
  const root = join(process.env.UMIX_TEST_FOLDER as string, `release-${release.version}`);
  const built = `${root}.built`;
  const failed = `${root}.failed`;
  const isFirst = mkdirSync(root, { recursive: true }) !== undefined;
  if (isFirst) {
    await build(release, root).then(
      () => writeFileSync(built, ""),
      (error: Error) => writeFileSync(failed, error.message),
    );
  }
  while (!existsSync(built)) {
    await sleep(200);
    if (existsSync(failed)) throw new Error(readFileSync(failed, "utf8"));
  }
  return root;
}

async function build({ version, commit }: Release, root: string): Promise<void> {
  await exec(installedPath(), "git", "cat-file", "-e", `${commit}^{commit}`).catch(() => {
    throw new Error(
      `These tests build release ${version} from commit ${commit}, which this copy lacks.\n` +
        "In a shallow clone, run git fetch --unshallow. Otherwise, clone the project with git.",
    );
  });
  await exec(installedPath(), "git", "archive", `--output=${root}.tar`, commit);
  await exec(root, "tar", "-xf", `${root}.tar`);
  if (checkoutHasDependenciesOf(root)) {
    symlinkSync(installedPath("node_modules"), join(root, "node_modules"));
  } else {
    const all = ["--include=dev", "--include=optional"];
    await exec(root, "npm", "ci", ...all, "--ignore-scripts", "--prefer-offline", "--no-audit");
  }
  await exec(root, "npm", "run", "build");
}

/** Whether every package of the release's lockfile is in ours too, at its path and with its hash. */
function checkoutHasDependenciesOf(root: string): boolean {
  const ours = lockedPackages(installedPath());
  return Object.entries(lockedPackages(root)).every(
    ([path, { version, integrity }]) =>
      path === "" || (ours[path]?.version === version && ours[path].integrity === integrity),
  );
}

/** The root of an installation's students' package, unpacked in `folder` with nothing beside it. */
export async function unpackStudentTools(root: string, folder: string): Promise<string> {
  await exec(folder, "tar", "-xzf", join(root, "dist/umix-student.tgz"));
  return join(folder, "package");
}
