import { seesHiddenResults } from "#course";
import type { Assignment, RegradeRequest, RequestMessage } from "#protocol";
import * as store from "#store";
import type { Database, StoredPerson, StoredRequest } from "#store";
import { withOwnPublicationTimes } from "../grades/own-assignment.ts";
import { readRegradeRequestDeadline } from "../grades/request-time.ts";
import { loadStudentTermGrades } from "../grades/term.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import { storeOnce } from "../http/idempotency.ts";
import { requireAssignment } from "../lookups.ts";
import { Refusal } from "../refusal.ts";
import { planReply, warningsAboutRepeat } from "../replies.ts";

const MAX_REQUESTS_PER_ASSIGNMENT = 10;
const MAX_MESSAGES_PER_REQUEST = 100;

type VisibleRequest = StoredRequest & RegradeRequest;

/**
 * Lists the regrade requests that the viewer may see. Messages can reveal hidden tests, so a
 * student sees their own requests only while the assignment's grades are published.
 */
async function listVisibleRequests(
  db: Database,
  viewer: StoredPerson,
  filter: Parameters<typeof store.listRequests>[1],
): Promise<VisibleRequest[]> {
  const assignments = await withOwnPublicationTimes(db, await store.listAssignments(db), viewer);
  const shown = assignments.filter((assignment) => seesHiddenResults(viewer.role, assignment));
  const requests = await store.listRequests(
    db,
    viewer.role === "student" ? { ...filter, personId: viewer.id } : filter,
  );
  return requests
    .filter(({ assignment }) => shown.some(({ name }) => name === assignment))
    .map((request) => ({
      ...request,
      messages: request.messages.map((one) => ({ ...one, isOwn: one.authorId === viewer.id })),
    }));
}

async function requireRequest(
  db: Database,
  viewer: StoredPerson,
  id: number,
): Promise<VisibleRequest> {
  const [request] = await listVisibleRequests(db, viewer, { id });
  if (request !== undefined) return request;
  throw new Refusal("not-found", `There is no regrade request ${id}.`);
}

async function checkRequestsAreOpen(
  db: Database,
  assignment: Assignment,
  personId: number,
  now: Date,
): Promise<void> {
  const closesAt = await readRegradeRequestDeadline(db, assignment, personId);
  if (closesAt === null)
    throw new Refusal(
      "closed",
      `Requests about ${assignment.name} are not open. They open when your grade is published, if the course allows regrade requests.`,
    );
  if (now > new Date(closesAt))
    throw new Refusal(
      "closed",
      `The deadline for regrade requests about ${assignment.name} has passed.`,
    );
}

/**
 * Returns the test or rule that `typed` names, spelled as in the report. Refuses a name that the
 * report lacks.
 */
async function requireTopic(
  db: Database,
  typed: string,
  gradingId: string | undefined,
): Promise<string> {
  const report = gradingId === undefined ? null : await store.findReport(db, gradingId);
  const topics = [
    ...(report?.tests.map(({ name }) => name) ?? []),
    ...(report?.findings.map(({ rule }) => rule) ?? []),
  ];
  const topic = topics.find((one) => one.toLowerCase() === typed.toLowerCase());
  if (topic !== undefined) return topic;
  throw new Refusal("invalid", `Your report has no test or finding "${typed}".`, {
    details: [...new Set(topics)],
  });
}

type Call<Body> = RequestContext & CallerContext & { body: Body };

/** Returns the id of the new request. */
async function createRequest(
  trx: Database,
  { caller, body, now }: Call<{ text: string; topic?: string }>,
  assignment: Assignment,
): Promise<number> {
  await checkRequestsAreOpen(trx, assignment, caller.id, now());
  const studentAndAssignment = { assignment: assignment.name, personId: caller.id };
  if ((await store.listRequests(trx, studentAndAssignment)).length >= MAX_REQUESTS_PER_ASSIGNMENT) {
    throw new Refusal(
      "too-large",
      `You have reached the limit of ${MAX_REQUESTS_PER_ASSIGNMENT} regrade requests for this assignment. Reply to one of your existing requests instead.`,
    );
  }
  const { grades } = await loadStudentTermGrades(trx, caller.id, caller.role);
  const countedId = grades.get(assignment.name)?.submissionId;
  const counted = countedId ? await store.findSubmission(trx, countedId) : undefined;
  const topic =
    body.topic === undefined ? null : await requireTopic(trx, body.topic, counted?.gradingId);

  const id = await store.addRequest(trx, {
    ...studentAndAssignment,
    submissionId: counted?.id ?? null,
    topic,
  });
  await store.addMessage(trx, id, {
    authorId: caller.id,
    byStaff: false,
    text: body.text,
    change: null,
    at: now().toISOString(),
  });
  await store.recordChanges(trx, caller.id, [
    {
      action: "request.open",
      assignment: assignment.name,
      subjectId: caller.id,
      after: { id, topic },
    },
  ]);
  return id;
}

async function addReply(
  trx: Database,
  { caller, body: { text }, now }: Call<{ text?: string }>,
  { id, assignment, personId, messages }: StoredRequest,
  statusChange: RequestMessage["change"],
): Promise<void> {
  if (text === undefined && statusChange === null) return;
  const byStaff = caller.id !== personId;
  if (!byStaff && messages.length >= MAX_MESSAGES_PER_REQUEST)
    throw new Refusal(
      "too-large",
      `Your message was not sent, because this request has reached the limit of ${MAX_MESSAGES_PER_REQUEST} messages. Contact the course's staff directly.`,
    );
  if (!byStaff && statusChange === "reopen")
    await checkRequestsAreOpen(trx, await requireAssignment(trx, assignment), caller.id, now());

  const at = now().toISOString();
  await store.addMessage(trx, id, {
    authorId: caller.id,
    byStaff,
    text: text ?? "",
    change: statusChange,
    at,
  });
  await store.recordChanges(trx, caller.id, [
    {
      action: `request.${statusChange ?? "reply"}`,
      assignment,
      subjectId: personId,
      after: { id },
    },
  ]);
}

export const requestHandlers = {
  async listRequests({ db, caller, query: { assignment, includeResolved } }) {
    if (assignment !== undefined) await requireAssignment(db, assignment);
    return {
      requests: await listVisibleRequests(db, caller, {
        assignment,
        isOpen: includeResolved ? undefined : true,
      }),
    };
  },

  getRequest: ({ db, caller, params }) => requireRequest(db, caller, params.id),

  openRequest: (call) =>
    store.inTransaction(call.db, async (trx) => {
      const { caller, params } = call;
      await store.lockStudentAssignment(trx, params.assignment, caller.id);
      const assignment = await requireAssignment(trx, params.assignment);
      const { id } = await storeOnce(trx, call, async () =>
        String(await createRequest(trx, call, assignment)),
      );
      return requireRequest(trx, caller, Number(id));
    }),

  answerRequest: (call) =>
    store.inTransaction(call.db, async (trx) => {
      const {
        caller,
        params: { id },
      } = call;
      const { assignment, personId } = await requireRequest(trx, caller, id);
      await store.lockStudentAssignment(trx, assignment, personId);
      const request = await requireRequest(trx, caller, id);
      const reply = planReply(request, caller.id, call.body);
      const { isRepeat } = await storeOnce(trx, call, async () => {
        await addReply(trx, call, request, reply.change);
        return String(id);
      });
      const warnings = isRepeat
        ? warningsAboutRepeat(request, caller.id, call.body)
        : reply.warnings;
      return { ...(await requireRequest(trx, caller, id)), warnings };
    }),
} satisfies Partial<Handlers>;
