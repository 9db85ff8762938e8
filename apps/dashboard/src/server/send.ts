/** The one way in which a page changes the course. */
import type { ApiRequest, ApiResponse, Client } from "#protocol";
import { client, type ChangeName } from "./client.ts";
import { RESULTS } from "./results.ts";

/** A method for each changing route. Its answer is shown whatever the page does with it. */
export type Send = Pick<Client, ChangeName>;

/** What the server answered to one change. */
export interface Outcome {
  result: string;
  warnings: string[];
}

function isDryRun(request: object): boolean {
  const { query, body } = request as Partial<Record<"query" | "body", { dryRun?: unknown }>>;
  return query?.dryRun === true || body?.dryRun === true;
}

function outcomeOf<Name extends ChangeName>(
  name: Name,
  request: ApiRequest<Name>,
  answer: ApiResponse<Name>,
): Outcome {
  const { warnings = [] } = answer as { warnings?: string[] };
  return { result: RESULTS[name](answer, request), warnings };
}

/** Every change of every page passes through here, so a step that all of them need belongs here. */
async function sendChange<Name extends ChangeName>(
  name: Name,
  request: ApiRequest<Name>,
  report: (outcome: Outcome) => void,
): Promise<ApiResponse<Name>> {
  const call = client[name] as (request: ApiRequest<Name>) => Promise<ApiResponse<Name>>;
  const answer = await call(request);
  // A page that asks for a dry run shows the answer as its preview.
  if (!isDryRun(request)) report(outcomeOf(name, request, answer));
  return answer;
}

/** `report` is called for each change that the server has made. */
export function createSend(report: (outcome: Outcome) => void): Send {
  const methods = (Object.keys(RESULTS) as ChangeName[]).map((name) => [
    name,
    (request: ApiRequest<ChangeName> = {}) => sendChange(name, request, report),
  ]);
  return Object.fromEntries(methods) as Send;
}
