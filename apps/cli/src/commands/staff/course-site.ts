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
  connectLazily,
  formatFacts,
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
    escapeText([`${assignment}: ${summarizePush(push)}.`, push.problem].filter(Boolean).join("\n")),
  );
  if (shown.some(({ state }) => state === "held"))
    print(escapeText(`Decide each with: umix lti decide ${assignment} LOGIN send (or keep)`));
}

async function waitForPush(client: Client, assignment: string, first: Push): Promise<Push> {
  const progress = new ProgressBar("Sending");
  let push = first;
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
  const site = await (await connectLazily()).getCourseSite();
  const { addresses, platforms, course } = site;
  const facts = formatFacts({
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
      ? `${course.title ?? "Not opened yet"} (${course.contextId} on platform ${course.platformId})`
      : "None",
  });
  printResult(options, site, facts);
  printWarnings(site);
}

function addSetUpCommands(lti: Command): void {
  addCommand(lti, "show", "Show our addresses, the platforms and the linked course.", "").action(
    show,
  );

  addCommand(
    lti,
    "register",
    "Print an address with which Canvas or Moodle registers this server.",
    "",
  ).action(async (options: JsonOption) => {
    const invitation = await (await connectLazily()).inviteRegistration();
    printResult(
      options,
      invitation,
      `Give this to the course site's administrator. It works once, for a week.\n\n${invitation.url}`,
    );
  });

  addCommand(
    lti,
    "add",
    "Register a platform by hand. umix lti show has what it needs from us.",
    "--issuer URL --client-id ID --auth-url URL --token-url URL --jwks-url URL",
  )
    .requiredOption("--issuer <url>", "Moodle calls it the platform ID")
    .requiredOption("--client-id <id>", "the id that it gave us")
    .requiredOption("--auth-url <url>", "where it takes authentication requests")
    .requiredOption("--token-url <url>", "where it gives access tokens")
    .requiredOption("--jwks-url <url>", "its public keys")
    .option("--context <id>", "also link this course of its")
    .action(async ({ json, context, ...body }: JsonOption & NewPlatform & { context?: string }) => {
      const client = await connectLazily();
      const platform = await client.addPlatform({ body });
      if (context !== undefined)
        await client.linkCourse({ body: { platformId: platform.id, contextId: context } });
      const linked = context === undefined ? "" : `, and its course ${context} is linked`;
      printResult(
        { json },
        platform,
        `${platform.issuer} is platform ${platform.id}${linked}. Now open Umix Grader from the course.`,
      );
    });

  addCommand(lti, "remove", "Remove a platform, with its link.", "1")
    .argument("<id>", "as umix lti show gives it", wholeNumber(1))
    .action(async (id: number, options: JsonOption) => {
      printResult(
        options,
        await (await connectLazily()).removePlatform({ params: { id } }),
        `Platform ${id} is removed.`,
      );
    });

  addCommand(lti, "link", "Link a platform's course, in place of any other.", "--context 42")
    .requiredOption("--context <id>", "a teacher's launch from that course shows it")
    .option("--platform <id>", "needed if there are several", wholeNumber(1))
    .action(async (options: JsonOption & { context: string; platform?: number }) => {
      const client = await connectLazily();
      const { platforms } = await client.getCourseSite();
      const platformId =
        options.platform ?? (platforms.length === 1 ? platforms[0]?.id : undefined);
      if (platformId === undefined)
        throw new UsageFailure("Which platform?", "Give --platform. umix lti show lists them.");
      const done = await client.linkCourse({ body: { platformId, contextId: options.context } });
      printResult(options, done, "The course is linked. Now open Umix Grader from it.");
    });

  addCommand(lti, "unlink", "Stop launches, syncs and sending.", "").action(
    async (options: JsonOption) => {
      printResult(options, await (await connectLazily()).unlinkCourse(), "No course is linked.");
    },
  );
}

export function addCourseSiteCommands(program: Command): void {
  const lti = addGroup(
    program,
    "lti",
    "Join Canvas or Moodle: launches, the roster and the grade book.",
    "register",
    "sync",
    "push pa1",
  );
  addSetUpCommands(lti);

  addCommand(lti, "sync", "Add the linked course's students, all or none.", "--dry-run", "")
    .option("--dry-run", "show what would change, and change nothing")
    .option("--deactivate-missing", "deactivate those whom it does not list; their work stays")
    .option("--plan <id>", "refuse unless the changes are those of the dry run with this id")
    .action(async (options: PlanOptions) => {
      const { dryRun, deactivateMissing, plan: planId } = options;
      printImport(
        await (await connectLazily()).syncRoster({ body: { dryRun, deactivateMissing, planId } }),
        options,
      );
    });

  addCommand(
    lti,
    "push <assignment>",
    "Send the published grades, and follow later changes.",
    "pa1",
    "pa1 --missing zero",
  )
    .addOption(
      new Option(
        "--missing <what>",
        "for those with no turn-in, from now on (at first: blank)",
      ).choices(["blank", "zero"]),
    )
    .action(async (assignment: string, options: JsonOption & { missing?: string }) => {
      const client = await connectLazily();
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
          "Not every grade has gone.",
          `What waits or was refused is tried again. umix lti status ${assignment} shows how it stands.`,
        );
      }
    });

  addCommand(
    lti,
    "status <assignment>",
    "Show what was sent, what waits and what was refused.",
    "pa1",
  )
    .option("--all", "list those that were sent too")
    .action(async (assignment: string, options: JsonOption & { all?: true }) => {
      printPush(
        assignment,
        await (await connectLazily()).getPush({ params: { assignment } }),
        options,
      );
    });

  addCommand(
    lti,
    "decide <assignment> <login>",
    "For a grade that was changed there: send ours, or keep theirs.",
    "pa1 aexample send",
  )
    .addArgument(lti.createArgument("<decision>").choices(["send", "keep"]))
    .action(
      async (assignment: string, login: string, decision: "send" | "keep", options: JsonOption) => {
        const client = await connectLazily();
        const push = await client.decideHeldGrade({
          params: { assignment, login },
          body: { decision },
        });
        printPush(assignment, await waitForPush(client, assignment, push), options);
      },
    );
}
