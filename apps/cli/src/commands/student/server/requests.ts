/** Regrade requests. Students and staff have the same commands, and the server shows each their part. */
import { stateOfRequest, type RegradeRequest, type RequestMessage } from "#protocol";
import { escapeLine, escapeText } from "../../../terminal/escape.ts";
import { indent, print, printJson, printNote, printWarning } from "../../../terminal/print.ts";
import { style } from "../../../terminal/style.ts";
import { formatTable } from "../../../terminal/table.ts";
import { formatTime } from "../../../terminal/time.ts";
import { connectForFolder } from "./folder-server.ts";
import { describeSubmission } from "./standing.ts";

export interface RequestOptions {
  json?: boolean;
  text?: string;
  about?: string;
  assignment?: string;
  all?: boolean;
  report?: boolean;
}

function formatMessage({ author, text, change, at }: RequestMessage): string {
  const did = change === null ? "" : change === "resolve" ? ", resolving it" : ", reopening it";
  return `${style.bold(escapeLine(author ?? "Someone"))}${did}, ${formatTime(at)}\n${indent(escapeText(text))}`.trimEnd();
}

function printRequest(request: RegradeRequest, { json }: RequestOptions): void {
  if (json) return printJson(request);
  const { id, login, assignment, topic, messages } = request;
  const about = [assignment, topic].filter(Boolean).join(", ");
  print(
    style.bold(
      escapeLine(
        `Request ${id} of ${login}, about ${about}: ${stateOfRequest(request).toLowerCase()}`,
      ),
    ),
  );
  for (const message of messages) print(`\n${formatMessage(message)}`);
}

export async function list({ assignment, all, json }: RequestOptions): Promise<void> {
  const { requests } = await (
    await connectForFolder()
  ).listRequests({ query: { assignment, includeResolved: all } });
  if (json) return requests.forEach(printJson);
  if (requests.length === 0)
    return printNote(
      all ? "There are no requests." : "No request is open. --all lists the resolved ones too.",
    );
  print(
    formatTable(requests, [
      { heading: "Id", cell: ({ id }) => id, align: "right" },
      {
        heading: "Asked",
        cell: ({ messages }) => (messages[0] ? formatTime(messages[0].at) : null),
      },
      { heading: "Login", cell: ({ login }) => login },
      { heading: "Assignment", cell: (request) => request.assignment },
      { heading: "About", cell: ({ topic }) => topic },
      { heading: "State", cell: stateOfRequest },
    ]),
  );
}

export async function show(id: number, options: RequestOptions): Promise<void> {
  const client = await connectForFolder();
  const request = await client.getRequest({ params: { id } });
  printRequest(request, options);
  if (!options.report || options.json || request.submissionId === null) return;
  const standing = await client.getStanding({
    params: { assignment: request.assignment, login: request.login },
  });
  print(`\n${await describeSubmission({ client, standing }, request.submissionId)}`);
}

export async function ask(assignment: string, options: RequestOptions): Promise<void> {
  const body = { text: options.text ?? "", topic: options.about };
  printRequest(
    await (await connectForFolder()).openRequest({ params: { assignment }, body }),
    options,
  );
}

export async function answer(
  id: number,
  change: "resolve" | "reopen" | undefined,
  options: RequestOptions,
): Promise<void> {
  const { warnings, ...request } = await (
    await connectForFolder()
  ).answerRequest({ params: { id }, body: { text: options.text, change } });
  printRequest(request, options);
  warnings.forEach(printWarning);
}
