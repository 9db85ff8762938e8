/**
 * Gives every command that can change a grade the same behaviour: --dry-run, a confirmation at a
 * terminal, and a list of the grades that change. The API calls that list `moves`.
 */
import type { Command } from "commander";
import {
  describeGradeValue,
  remarksOn,
  type ChangeQuery,
  type Effects,
  type ChangedGrade,
  type WithEffects,
} from "#protocol";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { print, printJson, printToStderr, printWarning } from "../../terminal/print.ts";
import { canAsk, confirm } from "../../terminal/prompt.ts";
import { formatTable } from "../../terminal/table.ts";
import { addCommand, loadClient, printWarnings, type JsonOption } from "./define.ts";

export interface ChangeOptions extends JsonOption {
  dryRun?: true;
  yes?: true;
}

/** Like `addCommand`, for a command that can change grades. It adds --dry-run and --yes. */
export function addChangeCommand(...definition: Parameters<typeof addCommand>): Command {
  return addCommand(...definition)
    .option("--dry-run", "show which grades would change, without changing anything")
    .option("-y, --yes", "do not ask for confirmation")
    .hook("preAction", (command) => checkDryRun(command.opts()));
}

/** Refuses --dry-run if the server is too old to support it. */
async function checkDryRun({ dryRun }: ChangeOptions): Promise<void> {
  if (!dryRun) return;
  const { server } = await (await loadClient()).getMe();
  if (server.hasDryRuns) return;
  throw new Failure(
    `Nothing was sent. The server runs release ${server.version}, which has no dry runs and would really make the change.`,
    "Upgrade the server to use --dry-run. To make the change now, run the command without --dry-run.",
  );
}

export const shouldAsk = ({ dryRun, yes }: ChangeOptions): boolean => canAsk() && !dryRun && !yes;

/**
 * Sends a change, and shows the server's response with its warnings and every grade that changes.
 * `show` prints the result of a change that was made.
 */
export async function sendChange<Result extends WithEffects>(
  options: ChangeOptions,
  send: (query: ChangeQuery) => Promise<Result>,
  show: (response: Result) => void,
): Promise<void> {
  const ask = shouldAsk(options);
  let response = await send({ dryRun: options.dryRun, ask });
  // The server does not apply the change if its effects now differ from those that the person
  // confirmed. The person is then asked again.
  while (ask && !response.effects.applied) {
    const { moves, cautions, cautionsId } = response.effects;
    await askToGoAhead({ moves, cautions: [...new Set([...cautions, ...response.warnings])] });
    response = await send({ ask, accept: cautionsId });
  }

  const { applied, moves } = response.effects;
  if (options.json) printJson(response);
  else {
    if (applied) show(response);
    print(`${applied ? "\n" : ""}${formatGradeChanges(moves, applied)}`);
  }
  printWarnings(response);
  if (!applied) printToStderr("This was a dry run, so nothing was changed.");
}

/** Throws unless the person agrees. */
export async function askToGoAhead({
  moves,
  cautions,
}: Pick<Effects, "moves" | "cautions">): Promise<void> {
  printToStderr(formatGradeChanges(moves, false));
  for (const caution of cautions) printWarning(caution);
  if (await confirm("Go ahead?")) return;
  throw new Failure("Cancelled. Nothing was changed.");
}

export function formatGradeChanges(moves: readonly ChangedGrade[], applied: boolean): string {
  if (moves.length === 0) return applied ? "No grade changed." : "No grade would change.";
  const table = formatTable(moves, [
    { heading: "Login", cell: ({ login }) => login },
    { heading: "Assignment", cell: ({ assignment }) => assignment },
    { heading: "From", cell: ({ before }) => describeGradeValue(before), align: "right" },
    { heading: "To", cell: ({ after }) => describeGradeValue(after), align: "right" },
    { heading: "Note", cell: remarksOn },
  ]);
  return `${pluralise(moves.length, "grade")} ${applied ? "changed" : "would change"}:\n${table}`;
}
