import type { Handlers } from "../handler-types.ts";
import { accountHandlers } from "./accounts.ts";
import { adjustmentHandlers } from "./adjustments.ts";
import { assignmentHandlers } from "./assignments.ts";
import { commentHandlers } from "./comments.ts";
import { courseSiteHandlers } from "./course-site.ts";
import { deviceHandlers } from "./devices.ts";
import { draftHandlers } from "./drafts.ts";
import { exportHandlers } from "./exports.ts";
import { extensionHandlers } from "./extensions.ts";
import { graderHandlers } from "./graders.ts";
import { gradeHandlers } from "./grades.ts";
import { itemHandlers } from "./items.ts";
import { operationHandlers } from "./operations.ts";
import { peopleHandlers } from "./people.ts";
import { publicationHandlers } from "./publication.ts";
import { pushHandlers } from "./pushes.ts";
import { recordingHandlers } from "./recordings.ts";
import { regradeHandlers } from "./regrades.ts";
import { requestHandlers } from "./requests.ts";
import { rosterHandlers } from "./roster.ts";
import { sessionHandlers } from "./session.ts";
import { similarityHandlers } from "./similarity.ts";
import { submissionHandlers } from "./submissions.ts";
import { termHandlers } from "./term.ts";
import { tokenHandlers } from "./tokens.ts";

export const handlers: Handlers = {
  ...sessionHandlers,
  ...peopleHandlers,
  ...tokenHandlers,
  ...accountHandlers,
  ...deviceHandlers,
  ...rosterHandlers,
  ...assignmentHandlers,
  ...itemHandlers,
  ...publicationHandlers,
  ...graderHandlers,
  ...submissionHandlers,
  ...draftHandlers,
  ...recordingHandlers,
  ...gradeHandlers,
  ...exportHandlers,
  ...adjustmentHandlers,
  ...extensionHandlers,
  ...regradeHandlers,
  ...termHandlers,
  ...requestHandlers,
  ...commentHandlers,
  ...similarityHandlers,
  ...courseSiteHandlers,
  ...pushHandlers,
  ...operationHandlers,
};
