/** A request got the wrong result. Probes put the same question with less history behind it. */
import type { RequestFacts } from "../../violation.ts";
import type { Found, SchedulerCheck, Seen } from "./mistakes.ts";

/** The same request, by a process without a share, with nothing before it but the others' total. */
function asFirstRequest({ percent, others }: RequestFacts): string {
  const earlier = others > 0 ? `request:${others}@2` : "";
  return `proportional fork ${earlier} request:${percent}@1`;
}

async function failsItsRequest(seen: Seen, workload: string): Promise<boolean> {
  return (await seen.probe(workload)).violation?.rule === "request-result";
}

async function countsOldShare(facts: RequestFacts, seen: Seen): Promise<boolean> {
  return (
    facts.held > 0 &&
    (await failsItsRequest(seen, "proportional request:60 request:41")) &&
    (await seen.passes("proportional request:60 request:40"))
  );
}

async function keepsShareOfTheDead(seen: Seen): Promise<boolean> {
  const afterExit = (percent: number): string =>
    `proportional fork request:60@2 exit@2 request:${percent}@1`;
  return (
    seen.operations.some(({ kind }) => kind === "exit") &&
    (await failsItsRequest(seen, afterExit(41))) &&
    (await seen.passes(afterExit(40)))
  );
}

async function ofRequest(facts: RequestFacts, seen: Seen): Promise<Found> {
  const { percent, due, isOpposite } = facts;
  const id = due === -1 ? "refusal-returns-zero" : "refuses-a-good-request";
  if (percent === 0 && (await seen.passes("proportional request:1")))
    return { id: "request-for-zero" };
  if (!isOpposite) return { id, hint: "MyRequestCPUrate returns 0 or -1, and nothing else." };
  if (await failsItsRequest(seen, asFirstRequest(facts))) return { id };
  if (due === 0 && (await countsOldShare(facts, seen))) {
    const detail = "A process that holds 60% may ask for 40% in its place, but not for 41%.";
    return { id: "old-share-counted", detail };
  }
  if (due === 0 && (await keepsShareOfTheDead(seen))) {
    const detail = "After a process that held 60% has exited, 40% is granted, but not 41%.";
    return { id: "share-not-freed", detail };
  }
  return {
    id,
    isUnsure: true,
    hint: "Follow what your data says is reserved through each earlier event.",
  };
}

export const answersRequestWrongly: SchedulerCheck = async (seen) => {
  const { violation } = seen;
  if (violation.rule !== "request-result") return null;
  const found = await ofRequest(violation.facts, seen);
  // A wrong total is made earlier than the line at which it shows.
  return { ...found, line: found.id === "share-not-freed" ? null : violation.state.requestLine };
};
