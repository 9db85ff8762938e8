import { Option, type Command } from "commander";
import { setTimeout as sleep } from "node:timers/promises";
import {
  PUSH_STATES,
  summarizePush,
  type Client,
  type NewPlatform,
  type Push,
  type PushedScore,
} from "#protocol";
import { Failure, UsageFailure } from "../../failure.ts";
import { wholeNumber } from "../../options.ts";
import { escapeText } from "../../terminal/escape.ts";
import { print, printJson } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import { formatTable, type Column } from "../../terminal/table.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  formatLabelledValues,
  printResult,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { printImport, type PlanOptions } from "./roster.ts";

const POLL_MS = 300;

const COLUMNS: Column<PushedScore>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Grade", cell: ({ score }) => score, align: "right" },
  { heading: "State", cell: ({ state }) => PUSH_STATES[state] },
  { heading: "Why", cell: ({ reason }) => reason },
];

function printPush(
  assignment: string,
  push: Push,
  { json, all }: JsonOption & { all?: true },
): void {
  printWarnings(push);
  if (json) return printJson(push);
  const shown = push.students.filter(
    ({ state, reason }) => all ?? (state !== "sent" || reason !== ""),
  );
  if (shown.length > 0) print(`${formatTable(shown, COLUMNS)}\n`);
  print(
    escapeText(
      [`Grades of ${assignment}. ${summarizePush(push)}.`, push.problem].filter(Boolean).join("\n"),
    ),
  );
  if (shown.some(({ state }) => state === "held"))
    print(
      escapeText(
        `Some grades were changed on the course site. To overwrite one, run: umix lti decide ${assignment} LOGIN send\nTo leave the site's grade as it is, use keep in place of send.`,
      ),
    );
}

/**
 * Polls until the server has finished sending grades to the course site, and returns the final
 * status.
 */
async function waitForPush(client: Client, assignment: string, initialStatus: Push): Promise<Push> {
  const progress = new ProgressBar("Sending");
  let push = initialStatus;
  while (push.isUnderWay) {
    progress.update(
      push.students.filter(({ state }) => state !== "waiting").length,
      push.students.length,
    );
    await sleep(POLL_MS);
    push = await client.getPush({ params: { assignment } });
  }
  progress.clear();
  return push;
}

async function show(options: JsonOption): Promise<void> {
  const site = await (await loadClient()).getCourseSite();
  const { addresses, platforms, course } = site;
  const facts = formatLabelledValues({
    "Login URL": addresses?.login ?? "Set UMIX_PUBLIC_URL on the server first.",
    "Launch and redirect URL": addresses?.launch ?? null,
    "Deep linking URL": addresses?.pick ?? null,
    "Public keys URL": addresses?.jwks ?? null,
    ...Object.fromEntries(
      platforms.map(({ id, issuer, clientId }) => [
        `Platform ${id}`,
        `${issuer}, client ${clientId}`,
      ]),
    ),
    "Linked course": course
      ? `${course.title ?? "Title unknown until someone opens Umix Grader from the course"} (${course.contextId} on platform ${course.platformId})`
      : "None",
  });
  printResult(options, site, facts);
  printWarnings(site);
}

function addSetUpCommands(lti: Command): void {
  addCommand(
    lti,
    "show",
    "Show this server's LTI addresses, the registered platforms and the linked course.",
    "",
  ).action(show);

  addCommand(
    lti,
    "register",
    "Print an address with which Canvas or Moodle registers this server.",
    "",
  ).action(async (options: JsonOption) => {
    const invitation = await (await loadClient()).inviteRegistration();
    printResult(
      options,
      invitation,
      `Give this to the course site's administrator. It works once, and expires in a week.\n\n${invitation.url}`,
    );
  });

  addCommand(
    lti,
    "add",
    "Register a platform by hand. umix lti show lists the addresses to enter there.",
    "--issuer URL --client-id ID --auth-url URL --token-url URL --jwks-url URL",
  )
    .requiredOption("--issuer <url>", "the platform's issuer, which Moodle calls the platform ID")
    .requiredOption("--client-id <id>", "the client id that the platform gave this server")
    .requiredOption("--auth-url <url>", "the platform's URL for authentication requests")
    .requiredOption("--token-url <url>", "the platform's URL for access tokens")
    .requiredOption("--jwks-url <url>", "the URL of the platform's public keys")
    .option("--context <id>", "also link the platform's course that has this context id")
    .action(async ({ json, context, ...body }: JsonOption & NewPlatform & { context?: string }) => {
      const client = await loadClient();
      const platform = await client.addPlatform({ body });
      if (context !== undefined)
        await client.linkCourse({ body: { platformId: platform.id, contextId: context } });
      const linked = context === undefined ? "" : `, and linked its course ${context}`;
      printResult(
        { json },
        platform,
        `Registered ${platform.issuer} as platform ${platform.id}${linked}. Now open Umix Grader from the course.`,
      );
    });

  addCommand(lti, "remove", "Remove a platform, and unlink its course.", "1")
    .argument("<id>", "the platform's id, from umix lti show", wholeNumber(1))
    .action(async (id: number, options: JsonOption) => {
      printResult(
        options,
        await (await loadClient()).removePlatform({ params: { id } }),
        `Platform ${id} was removed.`,
      );
    });

  addCommand(
    lti,
    "link",
    "Link a platform's course. This replaces the course that is linked now.",
    "--context 42",
  )
    .requiredOption(
      "--context <id>",
      "the course's context id, which is shown when a teacher opens Umix Grader from that course",
    )
    .option("--platform <id>", "the platform's id, if several are registered", wholeNumber(1))
    .action(async (options: JsonOption & { context: string; platform?: number }) => {
      const client = await loadClient();
      const { platforms } = await client.getCourseSite();
      const platformId =
        options.platform ?? (platforms.length === 1 ? platforms[0]?.id : undefined);
      if (platformId === undefined)
        throw new UsageFailure("Which platform?", "Give --platform. umix lti show lists them.");
      const done = await client.linkCourse({ body: { platformId, contextId: options.context } });
      printResult(options, done, "The course is linked. Now open Umix Grader from it.");
    });

  addCommand(
    lti,
    "unlink",
    "Unlink the course. Signing in from it, roster syncs and the sending of grades all stop.",
    "",
  ).action(async (options: JsonOption) => {
    printResult(options, await (await loadClient()).unlinkCourse(), "The course is now unlinked.");
  });
}

export function addCourseSiteCommands(program: Command): void {
  const lti = addGroup(
    program,
    "lti",
    "Connect to Canvas or Moodle, for signing in, the roster and the grade book.",
    "register",
    "sync",
    "push pa1",
  );
  addSetUpCommands(lti);

  addCommand(
    lti,
    "sync",
    "Add and update students from the linked course. If any student's record is invalid, nothing is changed.",
    "--dry-run",
    "",
  )
    .option("--dry-run", "show what would change, and change nothing")
    .option(
      "--deactivate-missing",
      "deactivate students whom the linked course does not list; their work is kept",
    )
    .option("--plan <id>", "apply the changes only if they equal those of the dry run with this id")
    .action(async (options: PlanOptions) => {
      const { dryRun, deactivateMissing, plan: planId } = options;
      printImport(
        await (await loadClient()).syncRoster({ body: { dryRun, deactivateMissing, planId } }),
        options,
      );
    });

  addCommand(
    lti,
    "push <assignment>",
    "Send the published grades to the course site, and keep sending them as they change.",
    "pa1",
    "pa1 --missing zero",
  )
    .addOption(
      new Option(
        "--missing <what>",
        "what to send for students with no turn-in; the choice is saved for later pushes (initial default: blank)",
      ).choices(["blank", "zero"]),
    )
    .action(async (assignment: string, options: JsonOption & { missing?: string }) => {
      const client = await loadClient();
      const body = {
        sendsZeros: options.missing === undefined ? undefined : options.missing === "zero",
      };
      const push = await waitForPush(
        client,
        assignment,
        await client.pushGrades({ params: { assignment }, body }),
      );
      printPush(assignment, push, options);
      if (
        push.problem !== null ||
        push.students.some(({ state }) => ["held", "refused", "waiting"].includes(state))
      ) {
        throw new Failure(
          "Some grades have not reached the course site.",
          `The server will retry the grades that are waiting or were refused. Check with umix lti status ${assignment}.`,
        );
      }
    });

  addCommand(
    lti,
    "status <assignment>",
    "Show which grades were sent, which are waiting and which were refused.",
    "pa1",
  )
    .option("--all", "also list the grades that were sent")
    .action(async (assignment: string, options: JsonOption & { all?: true }) => {
      printPush(
        assignment,
        await (await loadClient()).getPush({ params: { assignment } }),
        options,
      );
    });

  addCommand(
    lti,
    "decide <assignment> <login>",
    "When someone has changed a grade on the course site, send this server's grade or keep the site's.",
    "pa1 aexample send",
  )
    .addArgument(lti.createArgument("<decision>").choices(["send", "keep"]))
    .action(
      async (assignment: string, login: string, decision: "send" | "keep", options: JsonOption) => {
        const client = await loadClient();
        const push = await client.decideHeldGrade({
          params: { assignment, login },
          body: { decision },
        });
        printPush(assignment, await waitForPush(client, assignment, push), options);
      },
    );
}
