import type { Command } from "commander";
import { pluralise } from "#umix";
import { print } from "../../terminal/print.ts";
import { formatTable } from "../../terminal/table.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  formatLabelledValues,
  printResult,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { formatTime } from "../../terminal/time.ts";

export function addQueueCommands(program: Command): void {
  const group = addGroup(
    program,
    "gradings",
    "See the queue, and retry failed gradings.",
    "status",
  );

  addCommand(group, "status", "Show the queue, the workers and the failed gradings.", "").action(
    printStatus,
  );

  addChangeCommand(
    group,
    "retry [ids...]",
    "Retry the named failed gradings, or all of them if none is named.",
    "",
  ).action(async (ids: string[], options: ChangeOptions) => {
    const body = { gradingIds: ids.length > 0 ? ids : undefined };
    const client = await loadClient();
    await sendChange(
      options,
      (query) => client.retryGradings({ query, body }),
      (result) =>
        printResult(options, result, `Queued ${pluralise(result.retried, "grading")} again.`),
    );
  });
}

function describeSlots(workers: readonly { host: string; slots: number }[]): string {
  const slotsOn = new Map<string, number>();
  for (const { host, slots } of workers) slotsOn.set(host, (slotsOn.get(host) ?? 0) + slots);
  return [...slotsOn].map(([host, slots]) => `${slots} on ${host}`).join(", ") || "0";
}

async function printStatus(options: JsonOption): Promise<void> {
  const operations = await (await loadClient()).getOperations();
  const { queue, workers, errors, errorCount } = operations;
  const facts = formatLabelledValues({
    Waiting: `${pluralise(queue.waiting, "new turn-in")}, and ${pluralise(queue.waitingRegrades, "turn-in")} to regrade`,
    "Oldest queued at": queue.oldestWaitingSince && formatTime(queue.oldestWaitingSince),
    Running: queue.running,
    "Grading slots": describeSlots(workers),
    "Failed gradings": errorCount,
  });
  printResult(options, operations, facts);
  printWarnings(operations);
  if (options.json || errors.length === 0) return;
  const table = formatTable(errors, [
    { heading: "Grading", cell: ({ gradingId }) => gradingId },
    { heading: "Assignment", cell: ({ assignment }) => assignment },
    { heading: "Login", cell: ({ login }) => login },
    { heading: "Regrade", cell: ({ regradeId }) => regradeId },
    { heading: "Error", cell: ({ error }) => error.split("\n", 1)[0] ?? "" },
  ]);
  print(`\n${table}\n\nAfter you fix the cause, run umix gradings retry.`);
}
