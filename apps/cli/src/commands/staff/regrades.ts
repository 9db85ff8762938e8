import type { Command } from "commander";
import { setTimeout as sleep } from "node:timers/promises";
import type { ApiError, Client, Regrade } from "#protocol";
import { pluralise } from "#umix";
import { wholeNumber } from "../../options.ts";
import { printToStderr } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import type { Column } from "../../terminal/table.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { describeRegrade, describeVersions, printPreview } from "./regrade-preview.ts";
import { formatTime } from "../../terminal/time.ts";

interface StartOptions extends JsonOption {
  grader?: string;
  students?: string[];
  wait: boolean;
}

const POLL_MILLISECONDS = 300;
/**
 * A regrade continues after the server restarts, so the command keeps waiting through an outage
 * this long.
 */
const MAX_OUTAGE_MILLISECONDS = 60_000;

const COLUMNS: Column<Regrade>[] = [
  { heading: "Id", cell: ({ id }) => id, align: "right" },
  { heading: "Started", cell: ({ createdAt }) => formatTime(createdAt) },
  { heading: "Status", cell: ({ status }) => status },
  { heading: "Grader", cell: describeVersions },
  { heading: "Students", cell: ({ logins }) => logins?.length ?? "all", align: "right" },
  { heading: "Graded", cell: ({ progress }) => `${progress.done}/${progress.total}` },
];

export function addRegradeCommands(program: Command): void {
  const group = addGroup(
    program,
    "regrade",
    "Grade turn-ins again, preview the effect, apply it and undo it.",
    "start pa1",
    "apply 1",
  );
  const addCommandWithId = (name: string, description: string, add = addCommand): Command =>
    add(group, name, description, "1").argument("<id>", "the regrade", wholeNumber(1));
  const printRegrade = (regrade: Regrade, options: JsonOption): void =>
    printResult(options, regrade, describeRegrade(regrade));

  addCommand(
    group,
    "start <assignment>",
    "Grade turn-ins again and show the preview. No grade changes until you apply it.",
    "pa1",
    "pa1 --grader 3f9a1c --students aexample bmuller",
  )
    .option(
      "--grader <version>",
      "a grader version, or a bundled grader such as pa2 (default: the newest stored version of the assignment's grader)",
    )
    .option("--students <logins...>", "regrade only these students")
    .option("--no-wait", "do not wait for the regrade to finish")
    .action(async (assignment: string, options: StartOptions) => {
      const client = await loadClient();
      const logins = options.students?.flatMap((typed) => typed.split(",")).filter(Boolean);
      const body = { graderVersion: options.grader, logins };
      const started = await client.startRegrade({ params: { assignment }, body });
      if (!options.wait) return printRegrade(started, options);
      const regrade = await waitFor(client, started);
      if (options.json || regrade.status !== "ready") return printRegrade(regrade, options);
      printPreview(await client.previewRegrade({ params: { id: regrade.id } }), options);
    });

  addCommand(group, "list <assignment>", "List an assignment's regrades.", "pa1").action(
    async (assignment: string, options: JsonOption) => {
      const { regrades } = await (await loadClient()).listRegrades({ params: { assignment } });
      printRows(options, regrades, COLUMNS, `${assignment} has had no regrade.`);
    },
  );

  addCommandWithId("status", "Show a regrade's progress.")
    .option("--wait", "wait until it has finished")
    .action(async (id: number, options: JsonOption & { wait?: true }) => {
      const client = await loadClient();
      const regrade = await client.getRegrade({ params: { id } });
      printRegrade(options.wait ? await waitFor(client, regrade) : regrade, options);
    });

  addCommandWithId(
    "preview",
    "Show whose grade would change, by how much, and because of which tests.",
  ).action(async (id: number, options: JsonOption) => {
    printPreview(await (await loadClient()).previewRegrade({ params: { id } }), options);
  });

  addCommandWithId(
    "apply",
    "Replace the current grades with a regrade's results, all at once.",
    addChangeCommand,
  )
    .option("--force", "apply it even if some of its gradings failed")
    .action(async (id: number, options: ChangeOptions & { force?: true }) => {
      const request = { params: { id }, body: { force: options.force } };
      const client = await loadClient();
      await sendChange(
        options,
        (query) => client.applyRegrade({ ...request, query }),
        (regrade) => printRegrade(regrade, options),
      );
    });

  addCommandWithId(
    "undo",
    "Bring back the grades and the grader from before a regrade.",
    addChangeCommand,
  ).action(async (id: number, options: ChangeOptions) => {
    const client = await loadClient();
    await sendChange(
      options,
      (query) => client.undoRegrade({ params: { id }, query }),
      (regrade) => printRegrade(regrade, options),
    );
  });

  addCommandWithId("cancel", "Drop a regrade that has not been applied.").action(
    async (id: number, options: JsonOption) => {
      printRegrade(await (await loadClient()).cancelRegrade({ params: { id } }), options);
    },
  );
}

async function waitFor(client: Client, started: Regrade): Promise<Regrade> {
  if (started.status !== "running") return started;
  const { id, progress } = started;
  printToStderr(
    `Regrade ${id} covers ${pluralise(progress.total, "turn-in")}. If you press Ctrl-C to stop waiting, it continues on the server.`,
  );
  printWarnings(await client.getOperations());
  const bar = new ProgressBar("Regrading");
  let regrade = started;
  let lastResponseAt = Date.now();
  while (regrade.status === "running") {
    bar.update(regrade.progress.done, regrade.progress.total);
    await sleep(POLL_MILLISECONDS);
    try {
      regrade = await client.getRegrade({ params: { id } });
      lastResponseAt = Date.now();
    } catch (error) {
      const { code, status } = error as ApiError;
      const isOutage = code === "unreachable" || status > 500;
      if (isOutage && Date.now() - lastResponseAt < MAX_OUTAGE_MILLISECONDS) continue;
      bar.clear();
      throw error;
    }
  }
  bar.clear();
  return regrade;
}
