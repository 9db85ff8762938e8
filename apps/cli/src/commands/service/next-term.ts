import { beginNextTerm } from "#api";
import { TABLES_CARRIED_OVER } from "#store";
import { printToStderr, printWarning } from "../../terminal/print.ts";
import { formatTime } from "../../terminal/time.ts";
import { printRows, type JsonOption } from "../staff/define.ts";
import { loadBackup } from "./backup.ts";

export interface NextTermOptions extends JsonOption {
  /** The new term's data folder. */
  data?: string;
  shiftWeeks: number;
}

export async function makeNextTerm(backupFile: string, options: NextTermOptions): Promise<void> {
  await using cleanups = new AsyncDisposableStack();
  const { db } = await loadBackup(backupFile, options, cleanups, TABLES_CARRIED_OVER);
  const assignments = await beginNextTerm(db, options.shiftWeeks);
  printRows(
    options,
    assignments,
    [
      { heading: "Assignment", cell: ({ name }) => name },
      {
        heading: "Opens",
        cell: ({ opensAt, timezone }) => opensAt && formatTime(opensAt, timezone),
      },
      { heading: "Due", cell: ({ dueAt, timezone }) => dueAt && formatTime(dueAt, timezone) },
    ],
    "There are no assignments.",
  );
  const past = assignments.filter(({ dueAt }) => dueAt !== null && Date.parse(dueAt) < Date.now());
  if (past.length > 0) {
    printWarning(
      `Even after the shift, these assignments' deadlines are in the past: ${past.map(({ name }) => name).join(", ")}. Set new deadlines for them.`,
    );
  }
  printToStderr(
    "The next term is ready, and staff keep their tokens. Start its server, and then import the roster.",
  );
}
