/**
 * Runs a sandbox process under bubblewrap, so that code which breaks out of V8 finds no network, no
 * other process, and no file but Node and the sandbox's own code.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, isAbsolute, join } from "node:path";
import { installedPath } from "#installation";
import { failureReasonOf, LOAD_CHECK_ARGUMENTS, assertNativeModuleLoads } from "./native-module.ts";

const CONFINE_MODES = ["auto", "required", "off"] as const;

export interface Confinement {
  /** Bubblewrap and its arguments, to put before Node's command line. Null when unconfined. */
  command: string[] | null;
  /**
   * Why this machine cannot confine the sandbox, and what to do about it. This is null if the
   * sandbox is confined, or if confinement is off.
   */
  problem: string | null;
}

/** The path at which the sandbox's own files are mounted inside bubblewrap. */
export const CONFINED_ROOT = "/umix";

/**
 * The files in dist/ whose names match this pattern are not mounted, because the sandbox does not
 * need them. They hold the commands, the web pages and the students' package.
 */
const NOT_FOR_SANDBOX = /^(cli|dashboard|umix-student)/;

class ConfinementError extends Error {
  override readonly name = "ConfinementError";
}

let cachedConfinement: Confinement | undefined;

/**
 * Decides, once, whether the sandbox is confined, from UMIX_CONFINE and a trial of bubblewrap.
 * Throws if confinement is `required` and does not work, or if no sandbox process can run on this
 * machine.
 */
export function detectConfinement(): Confinement {
  return (cachedConfinement ??= decide(process.env.UMIX_CONFINE?.trim() || "auto"));
}

function decide(mode: string): Confinement {
  if (!CONFINE_MODES.some((known) => known === mode)) {
    throw new ConfinementError(`UMIX_CONFINE must be one of ${CONFINE_MODES.join(", ")}.`);
  }
  const outcome = mode === "off" ? null : tryBubblewrap();
  if (Array.isArray(outcome)) return { command: outcome, problem: null };
  // The trial of bubblewrap also loads isolated-vm. If that module is what failed, this call throws
  // an error that blames the module and not bubblewrap.
  assertNativeModuleLoads();
  if (mode !== "required") return { command: null, problem: outcome };
  throw new ConfinementError(
    `UMIX_CONFINE is set to "required", but students' code cannot be confined on this machine. ${outcome}`,
  );
}

/** Returns bubblewrap's command line if it works, or else a message that says why it does not. */
function tryBubblewrap(): string[] | string {
  if (process.platform !== "linux")
    return "Confinement needs bubblewrap, which runs only on Linux.";
  const bwrap = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "bwrap"))
    .find((path) => isAbsolute(path) && existsSync(path));
  if (bwrap === undefined) return "Install bubblewrap: on Debian, apt-get install bubblewrap.";

  const args = bubblewrapArguments();
  const trial = spawnSync(bwrap, [...args, process.execPath, ...LOAD_CHECK_ARGUMENTS], {
    env: {},
    encoding: "utf8",
  });
  if (trial.status === 0) return [bwrap, ...args];
  return `Bubblewrap failed (${failureReasonOf(trial)}). It needs unprivileged user namespaces, which containers and some systems forbid. On Ubuntu 24.04, allow them by loading AppArmor's profile bwrap-userns-restrict, from the package apparmor-profiles.`;
}

function bubblewrapArguments(): string[] {
  const readOnly = [...filesOfNode(), ...filesOfSandbox()];
  return [
    ...["--unshare-all", "--die-with-parent", "--cap-drop", "ALL"],
    ...readOnly.flatMap(([outside, inside]) => ["--ro-bind-try", outside, inside]),
    // Node reads the size of its own memory from /proc.
    ...["--proc", "/proc", "--remount-ro", "/proc", "--remount-ro", "/"],
    ...["--chdir", CONFINED_ROOT, "--"],
  ];
}

type Mount = [outside: string, inside: string];

/**
 * Lists the Node executable and the shared libraries that it has loaded. isolated-vm needs no other
 * libraries.
 */
function filesOfNode(): Mount[] {
  // Without this, Node's report makes a slow DNS look-up for every open connection.
  Object.assign(process.report, { excludeNetwork: true });
  const { sharedObjects } = process.report.getReport() as { sharedObjects: string[] };
  const libraries = sharedObjects.filter((path) => isAbsolute(path) && !path.endsWith(".node"));
  return [process.execPath, "/etc/ld.so.cache", ...libraries].map((path) => [path, path]);
}

function filesOfSandbox(): Mount[] {
  const built = readdirSync(installedPath("dist")).filter((name) => !NOT_FOR_SANDBOX.test(name));
  const own = ["package.json", ...built.map((name) => `dist/${name}`)];
  const isolatedVm = findPackage("isolated-vm", installedPath());
  const packages = {
    "isolated-vm": isolatedVm,
    "node-gyp-build": isolatedVm && findPackage("node-gyp-build", isolatedVm),
    "@yowasp/clang": findPackage("@yowasp/clang", installedPath()),
  };
  return [
    ...own.map((path): Mount => [installedPath(path), join(CONFINED_ROOT, path)]),
    ...Object.entries(packages).flatMap(([name, folder]): Mount[] =>
      folder === undefined ? [] : [[folder, join(CONFINED_ROOT, "node_modules", name)]],
    ),
  ];
}

/**
 * Returns the folder of the package `name`, as Node would resolve it from the folder `dependent`.
 */
function findPackage(name: string, dependent: string): string | undefined {
  const places = createRequire(join(dependent, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find(existsSync);
  return folder && realpathSync(folder);
}
