/**
 * The commands for regrade requests. Students and staff run the same commands, and the server
 * decides what each may see.
 */
import { stateOfRequest, type Client, type RegradeRequest, type RequestMessage } from "#protocol";
import { Failure } from "../../../failure.ts";
import { sendText } from "../../../resend.ts";
import { escapeLine, escapeText } from "../../../terminal/escape.ts";
import { indent, print, printJson, printToStderr, printWarning } from "../../../terminal/print.ts";
import { canAsk, confirm } from "../../../terminal/prompt.ts";
import { style } from "../../../terminal/style.ts";
import { formatTable } from "../../../terminal/table.ts";
import { formatTime } from "../../../terminal/time.ts";
import { connectToCourseServer } from "./folder-server.ts";
import { markNewsSeen } from "./news.ts";
import { describeSubmission } from "./standing.ts";

export interface RequestOptions {
  json?: boolean;
  text?: string;
  about?: string;
  assignment?: string;
  all?: boolean;
  report?: boolean;
  yes?: boolean;
}

function formatMessage({ author, text, change, at }: RequestMessage): string {
  const actionText =
    change === null ? "" : change === "resolve" ? " resolved the request" : " reopened the request";
  return `${style.bold(escapeLine(author ?? "Someone"))}${actionText}, ${formatTime(at)}\n${indent(escapeText(text))}`.trimEnd();
}

function formatLogin({ login, active }: RegradeRequest): string {
  return active ? login : `${login} (inactive)`;
}

function printRequest(request: RegradeRequest, { json }: RequestOptions): void {
  if (json) return printJson(request);
  const { id, assignment, topic, messages } = request;
  const about = [assignment, topic].filter(Boolean).join(", ");
  print(
    style.bold(
      escapeLine(
        `Request ${id} from ${formatLogin(request)}, about ${about}: ${stateOfRequest(request).toLowerCase()}`,
      ),
    ),
  );
  for (const message of messages) print(`\n${formatMessage(message)}`);
}

export async function list({ assignment, all, json }: RequestOptions): Promise<void> {
  const { requests } = await (
    await connectToCourseServer()
  ).listRequests({ query: { assignment, includeResolved: all } });
  if (json) return requests.forEach(printJson);
  if (requests.length === 0)
    return printToStderr(
      all ? "There are no requests." : "No request is open. --all lists the resolved ones too.",
    );
  print(
    formatTable(requests, [
      { heading: "Id", cell: ({ id }) => id, align: "right" },
      {
        heading: "Asked",
        cell: ({ messages }) => (messages[0] ? formatTime(messages[0].at) : null),
      },
      { heading: "Login", cell: formatLogin },
      { heading: "Assignment", cell: (request) => request.assignment },
      { heading: "About", cell: ({ topic }) => topic },
      { heading: "State", cell: stateOfRequest },
    ]),
  );
}

export async function show(id: number, options: RequestOptions): Promise<void> {
  const client = await connectToCourseServer();
  const request = await client.getRequest({ params: { id } });
  printRequest(request, options);
  if (options.json) return;
  const standing = await client.getStanding({
    params: { assignment: request.assignment, login: request.login },
  });
  await markNewsSeen(client, standing, (item) => item.kind === "answer" && item.requestId === id);
  if (!options.report || request.submissionId === null) return;
  print(`\n${await describeSubmission({ client, standing }, request.submissionId)}`);
}

export async function openRegradeRequest(
  assignment: string,
  options: RequestOptions,
): Promise<void> {
  const body = { text: options.text ?? "", topic: options.about };
  const client = await connectToCourseServer();
  const request = await sendText(
    (attempt) => client.openRequest({ params: { assignment }, body, ...attempt }),
    "umix requests list",
  );
  printRequest(request, options);
}

/**
 * Asks a student to confirm before sending a message to a resolved request, because they may not
 * expect the message to reopen the request.
 */
async function confirmReopening(client: Client, id: number): Promise<void> {
  const { isOpen, login } = await client.getRequest({ params: { id } });
  if (isOpen || (await client.getMe()).person.login !== login) return;
  if (await confirm(`Request ${id} is resolved, and your message would reopen it. Send it?`))
    return;
  throw new Failure("Your message was not sent.");
}

export async function replyToRequest(
  id: number,
  change: "resolve" | "reopen" | undefined,
  options: RequestOptions,
): Promise<void> {
  const { text, yes } = options;
  const client = await connectToCourseServer();
  if (text !== undefined && change !== "reopen" && canAsk() && !yes)
    await confirmReopening(client, id);
  const { warnings, ...request } = await sendText(
    (attempt) => client.answerRequest({ params: { id }, body: { text, change }, ...attempt }),
    `umix requests show ${id}`,
  );
  printRequest(request, options);
  warnings.forEach(printWarning);
}
