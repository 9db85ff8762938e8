import { EventEmitter, once } from "node:events";
import { watch as watchFolder } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isSourceName, isWorkloadName } from "#student";
import { asFailure } from "../../../failure.ts";
import { printFailure, printToStderr } from "../../../terminal/print.ts";
import { errorStyle, isTerminal } from "../../../terminal/style.ts";

/**
 * How long to wait after a file changes before running the task again. An editor's save causes
 * several events, and the file may be empty between them.
 */
const SETTLE_MILLISECONDS = 100;
const CLEAR_SCREEN = "\x1b[2J\x1b[H";

/**
 * Runs `task` now and after every save, until the process ends. It watches folders and not files,
 * because many editors save by renaming a new file over the old one.
 */
export async function watch(folders: string[], task: () => Promise<void>): Promise<never> {
  const saves = new EventEmitter();
  for (const folder of new Set(folders)) {
    watchFolder(folder, (_, name) => {
      if (name === null || isSourceName(name) || isWorkloadName(name)) saves.emit("save");
    });
  }
  for (;;) {
    const nextSave = once(saves, "save");
    if (isTerminal(process.stdout)) process.stdout.write(CLEAR_SCREEN);
    await task().catch((error: unknown) => printFailure(asFailure(error)));
    printToStderr(errorStyle.dim("\nWaiting for you to save a file. Ctrl-C stops."));
    await nextSave;
    await sleep(SETTLE_MILLISECONDS);
  }
}
