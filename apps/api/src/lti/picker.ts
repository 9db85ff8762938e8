/**
 * The page on which a teacher picks the assignment that a link on the course site will open (LTI's
 * deep linking). Each button posts a signed response straight to the course site (LTI's
 * "platform"), so no state is kept here.
 */
import type { Assignment } from "#protocol";
import { findGradeBookColumn, listAssignments } from "#store";
import type { FastifyReply } from "fastify";
import { randomUUID } from "node:crypto";
import { sendPlainPage } from "../http/plain-page.ts";
import type { Services } from "../services.ts";
import {
  CLAIM_PREFIX,
  DEEP_LINKING_CLAIM_PREFIX,
  PATHS,
  isSameLineItem,
  resourceIdOf,
} from "./addresses.ts";
import { sign } from "./key.ts";
import { requireCourseLink } from "./course-link.ts";
import { PlatformClient, newLineItemOf, type LineItem } from "./platform-client.ts";
import type { Launch } from "./verify-launch.ts";

interface Choice {
  text: string;
  assignment: Assignment;
  includesLineItem: boolean;
}

/**
 * Returns the buttons for one assignment. A new link gets a column in the course site's grade book
 * only if the assignment has none. But the teacher may be editing the link that owns the column,
 * and Moodle deletes that column with its grades if our response lacks it. The platform does not
 * say which case this is, so there is a button for each.
 */
function choicesFor(
  assignment: Assignment,
  columnUrl: string | null,
  lineItems: LineItem[] | undefined,
): Choice[] {
  const { name, title } = assignment;
  const columns = lineItems?.filter(
    ({ id, resourceId }) =>
      resourceId === resourceIdOf(name) || (columnUrl !== null && isSameLineItem(id, columnUrl)),
  );
  const hasNoColumn = columns === undefined ? columnUrl === null : columns.length === 0;
  if (hasNoColumn) return [{ text: `${name}: ${title}`, assignment, includesLineItem: true }];

  const text = `${name}: ${title} (a new link; grades still go to the existing grade book column)`;
  const newLink = { text, assignment, includesLineItem: false };
  const mayBeEditingOwner = columns?.some(({ resourceLinkId }) => resourceLinkId) ?? true;
  if (!mayBeEditingOwner) return [newLink];
  const keepColumnText = `I am editing the existing link to ${name}. Keep its grade book column and the grades in it.`;
  return [newLink, { text: keepColumnText, assignment, includesLineItem: true }];
}

export async function sendPicker(
  { db, publicUrl }: Services,
  reply: FastifyReply,
  { returnUrl, data, deploymentId }: NonNullable<Launch["deepLinking"]>,
): Promise<FastifyReply> {
  const { course, platform } = await requireCourseLink(db);
  const lineItems = await new PlatformClient(db, platform).columns(course.lineItemsUrl);
  const choices: Choice[] = [];
  for (const assignment of await listAssignments(db)) {
    const column = await findGradeBookColumn(db, assignment.name);
    choices.push(...choicesFor(assignment, column?.url ?? null, lineItems));
  }

  const buttons = choices.map(async ({ text, assignment, includesLineItem }) => {
    const item = {
      type: "ltiResourceLink",
      title: `${assignment.name}: ${assignment.title}`,
      url: `${publicUrl}${PATHS.launch}`,
      custom: { assignment: assignment.name },
      ...(includesLineItem && { lineItem: newLineItemOf(assignment) }),
      window: { targetName: "_blank" },
    };
    const JWT = await sign(db, {
      iss: platform.clientId,
      aud: platform.issuer,
      nonce: randomUUID(),
      [`${CLAIM_PREFIX}message_type`]: "LtiDeepLinkingResponse",
      [`${CLAIM_PREFIX}version`]: "1.3.0",
      [`${CLAIM_PREFIX}deployment_id`]: deploymentId,
      [`${DEEP_LINKING_CLAIM_PREFIX}content_items`]: [item],
      [`${DEEP_LINKING_CLAIM_PREFIX}data`]: data,
    });
    return { text, action: returnUrl, fields: { JWT } };
  });
  const paragraphs = [
    "The link will open the assignment that you pick. Each assignment has one column in the grade book, which gets its grades once you publish them.",
  ];
  return sendPlainPage(reply, 200, {
    title: "Pick an assignment",
    paragraphs,
    buttons: await Promise.all(buttons),
  });
}
