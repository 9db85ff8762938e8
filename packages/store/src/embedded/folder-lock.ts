import { existsSync, mkdirSync, rmSync, writeFile, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";

const SQLITE_BUSY = 5;
const TIMEOUT_MS = 1_500;
const TIMEOUT_WHILE_STOPPING_MS = 60_000;

export class DataFolderInUseError extends Error {
  constructor(folder: string) {
    super(`Another Umix server is using the data folder ${folder}.`);
  }
}

export interface FolderLock {
  /**
   * Leaves a marker that this server is stopping, so that the next server waits for the lock
   * instead of giving up.
   */
  markStopping(): void;
  release(): void;
}

/** Makes the folder if need be, and locks it for this process. */
export async function lockDataFolder(folder: string): Promise<FolderLock> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stopping = join(folder, "stopping");
  const began = Date.now();
  for (;;) {
    const lock = tryLock(join(folder, "lock"));
    if (lock !== null) {
      rmSync(stopping, { force: true });
      return {
        // A failure to write the marker is ignored, so that a server can stop even on a full disk.
        markStopping: () => writeFile(stopping, "", () => undefined),
        release() {
          rmSync(stopping, { force: true });
          lock.close();
        },
      };
    }
    const timeoutMs = existsSync(stopping) ? TIMEOUT_WHILE_STOPPING_MS : TIMEOUT_MS;
    if (Date.now() - began > timeoutMs) throw new DataFolderInUseError(folder);
    await sleep(50 + Math.random() * 50);
  }
}

export function isDataFolderInUse(folder: string): boolean {
  if (!existsSync(join(folder, "lock"))) return false;
  const lock = tryLock(join(folder, "lock"));
  lock?.close();
  return lock === null;
}

/**
 * Node has no flock, so this opens the file with SQLite, which takes a file lock of the operating
 * system. Unlike a pid file, that lock ends when its process does.
 */
function tryLock(path: string): DatabaseSync | null {
  // `writeFileSync` must not open an existing file, because closing any descriptor of it would drop
  // a lock that this process already holds.
  if (!existsSync(path)) writeFileSync(path, "", { flag: "a" });
  const file = new DatabaseSync(path);
  try {
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return file;
  } catch (error) {
    file.close();
    if ((error as { errcode?: number }).errcode === SQLITE_BUSY) return null;
    throw error;
  }
}
