import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { chmod, mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { type SystemAccount, changeOwner, prepareServerAccount } from "./account.ts";
import { type Binaries, findBinaries } from "./binaries.ts";
import {
  CLUSTER_FOLDER,
  POSTGRES_FOLDER,
  LOG_FILE,
  PASSWORD_FILE,
  DATABASE_USER,
} from "./layout.ts";

const UNFINISHED_CLUSTER_PREFIX = "cluster-draft";

/** PostgreSQL's files in one data folder, and the means to run its programs on them. */
export class Cluster {
  /** The folder, inside the data folder, that holds the cluster, its log and its password. */
  readonly home: string;
  /** The OS user that PostgreSQL's programs run as, or null for this process's user. */
  readonly #account: SystemAccount | null;
  readonly #binaries: Binaries;

  constructor(home: string, account: SystemAccount | null, binaries: Binaries) {
    this.home = home;
    this.#account = account;
    this.#binaries = binaries;
  }

  /** Opens the cluster, and creates it if there is none. Unless `durable`, initdb skips fsync. */
  static async open(dataFolder: string, durable: boolean): Promise<Cluster> {
    const home = resolve(dataFolder, POSTGRES_FOLDER);
    await mkdir(home, { recursive: true, mode: 0o700 });
    const account = await prepareServerAccount(home);
    const cluster = new Cluster(home, account, await findBinaries(account, home));
    await cluster.write(LOG_FILE, "", "a");
    if (existsSync(join(home, CLUSTER_FOLDER))) await cluster.#checkExisting();
    else await cluster.#create(durable);
    return cluster;
  }

  /**
   * Returns the path by which PostgreSQL's programs can open a file in `home`. If they run as
   * another account, they may be unable to enter the folders above it, such as /root. The path then
   * goes through descriptor 3, which they inherit open on `home`.
   */
  pathFor(name: string): string {
    const throughDescriptor = this.#account !== null && process.platform === "linux";
    return join(throughDescriptor ? "/proc/self/fd/3" : this.home, name);
  }

  /**
   * Starts a program in its own session, so that Ctrl-C reaches only this process, which stops
   * PostgreSQL after the rest of the server has shut down.
   */
  run(program: "initdb" | "postgres", args: string[]): ChildProcess {
    const log = openSync(join(this.home, LOG_FILE), "a");
    const home = openSync(this.home, "r");
    try {
      return spawn(join(this.#binaries.folder, program), args, {
        ...this.#account,
        cwd: "/",
        env: { PATH: "/usr/bin:/bin", LC_ALL: "C", TZ: "UTC" },
        stdio: ["ignore", log, log, home],
        detached: true,
      });
    } finally {
      closeSync(log);
      closeSync(home);
    }
  }

  async write(name: string, text: string, flag = "w"): Promise<void> {
    await writeFile(join(this.home, name), text, { mode: 0o600, flag, flush: true });
    await changeOwner(join(this.home, name), this.#account);
  }

  async errorWithLogTail(message: string): Promise<Error> {
    const log = join(this.home, LOG_FILE);
    const lastLines = (await readFile(log, "utf8")).trimEnd().split("\n").slice(-4);
    return new Error([`${message} The end of ${log}:`, ...lastLines].join("\n  "));
  }

  async #create(durable: boolean): Promise<void> {
    // initdb writes to a temporary folder, which is renamed at the end. Its name is random, because
    // the initdb of a server that was killed may still be writing to an earlier one.
    const temporaryFolder = `${UNFINISHED_CLUSTER_PREFIX}-${randomBytes(4).toString("hex")}`;
    await this.#removeUnfinishedClusters();
    await this.write(PASSWORD_FILE, randomBytes(24).toString("hex"));
    const initdb = this.run("initdb", [
      `--pgdata=${this.pathFor(temporaryFolder)}`,
      `--username=${DATABASE_USER}`,
      `--pwfile=${this.pathFor(PASSWORD_FILE)}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
      ...(durable ? [] : ["--no-sync"]),
    ]);
    await once(initdb, "exit");
    if (initdb.exitCode !== 0) {
      await this.#removeUnfinishedClusters();
      throw await this.errorWithLogTail("The embedded database could not be created.");
    }
    await rename(join(this.home, temporaryFolder), join(this.home, CLUSTER_FOLDER));
  }

  async #removeUnfinishedClusters(): Promise<void> {
    const unfinishedClusters = (await readdir(this.home)).filter((name) =>
      name.startsWith(UNFINISHED_CLUSTER_PREFIX),
    );
    const options = { recursive: true, force: true };
    await Promise.allSettled(unfinishedClusters.map((name) => rm(join(this.home, name), options)));
  }

  async #checkExisting(): Promise<void> {
    const found = (await readFile(join(this.home, CLUSTER_FOLDER, "PG_VERSION"), "utf8")).trim();
    if (found !== this.#binaries.majorVersion) {
      throw new Error(
        `${this.home} holds a PostgreSQL ${found} database, and this version of Umix Grader embeds PostgreSQL ` +
          `${this.#binaries.majorVersion}.\n  Run umix backup with the version that created the database, and then ` +
          "run umix restore with this version.",
      );
    }
    // Copying a data folder often widens its permissions, and PostgreSQL then refuses to use it.
    await chmod(join(this.home, CLUSTER_FOLDER), 0o700);
  }
}
