/**
 * The success message of each API route that changes something, built from the server's response.
 * Pages write no success messages of their own. Leaving a route out is a type error.
 */
import {
  summarizePush,
  type ApiRequest,
  type ApiResponse,
  type RegradeRequest,
  type RosterImport,
  type StudentAssignment,
} from "#protocol";
import { pluralise } from "#umix";
import { formatNumber } from "../text/numbers.ts";
import { formatTime } from "../text/times.ts";
import type { MutatingRouteName } from "./client.ts";

type SuccessMessages = {
  [Name in MutatingRouteName]: (response: ApiResponse<Name>, request: ApiRequest<Name>) => string;
};

function describeGrade({ person, assignment, grade }: StudentAssignment): string {
  if (typeof grade?.score !== "number") return `${person.name} has no grade in ${assignment.name}.`;
  return `${person.name} has a grade of ${formatNumber(grade.score)} in ${assignment.name}.`;
}

function labelTurnIn({ submissions, withdrawn = [] }: StudentAssignment, id: string): string {
  const found = [...submissions, ...withdrawn].find((submission) => submission.id === id);
  return found ? `Turn-in #${found.number}` : "The turn-in";
}

function describeTurnIn({ fileName, number, repeat }: ApiResponse<"turnIn">): string {
  return repeat
    ? `${fileName} was already received as turn-in #${number}, so no new turn-in was made.`
    : `The file was turned in. ${fileName} is turn-in #${number}.`;
}

function describeImport({ changes }: RosterImport): string {
  return `The roster was imported, with ${pluralise(changes.length, "change")}.`;
}

function describeRequestState({ id, isOpen }: RegradeRequest): string {
  return isOpen ? `Request ${id} is open.` : `Request ${id} is resolved.`;
}

export const SUCCESS_MESSAGES: SuccessMessages = {
  addPerson: ({ name }) => `${name} was added. Give them a token under Manage.`,
  updatePerson: ({ name, active }, { body }) => {
    if (body?.active === undefined) return `The details of ${name} were saved.`;
    return active ? `${name} is in the course again.` : `${name} was deactivated.`;
  },
  erasePerson: ({ submissions }) =>
    `Their data was erased, including ${pluralise(submissions, "turn-in")}.`,
  createSignInLink: (_, { params }) => `A sign-in link was made for ${params.login}.`,
  rotateToken: ({ name }) => `${name} has a new token.`,
  revokeTokens: ({ revoked }, { params }) =>
    revoked === 0
      ? `${params.login} had no token, sign-in link or session to revoke.`
      : `The tokens, sign-in links and sessions of ${params.login} were revoked.`,
  issueTokens: ({ tokens }) => `${pluralise(tokens.length, "token was", "tokens were")} issued.`,
  importRoster: describeImport,

  confirmAccount: (_, { params }) => `${params.login} can now sign in with this account.`,
  removeAccount: (_, { params }) =>
    `The account was removed. ${params.login} can no longer sign in with it.`,
  tieOfferedAccount: () => "You can now sign in with that account.",
  approveDevice: () => "The device can now log in.",
  refuseDevice: () => "The device's login request was refused.",
  revokeDevice: () => "The device is logged out.",

  createAssignment: ({ name, graderVersion }) =>
    `The assignment was added. ${name} uses grader version ${graderVersion}.`,
  updateAssignment: ({ name, graderVersion }, { body }) =>
    body?.graderVersion === undefined
      ? "The settings were saved."
      : `The grader was changed. ${name} uses grader version ${graderVersion}.`,
  removeAssignment: (_, { params }) => `${params.assignment} was removed.`,
  setItem: ({ name, maxScore }) =>
    `The item was saved. The assignment ${name} is now worth ${pluralise(maxScore, "point")}.`,
  removeItem: ({ name, maxScore }) =>
    `The item was removed. The assignment ${name} is now worth ${pluralise(maxScore, "point")}.`,
  publishGrades: () => "The grades are published.",
  unpublishGrades: () => "The grades are hidden.",
  publishGrader: ({ version, created, assignments }) => {
    const stored = created
      ? `Grader version ${version} is stored.`
      : `Grader version ${version} was stored already.`;
    if (assignments.length > 0) return stored;
    return `${stored} No assignment uses it yet. Start a regrade to see what it would change.`;
  },

  turnIn: describeTurnIn,
  turnInForStudent: describeTurnIn,

  setExtension: ({ person, deadline: { dueAt }, assignment: { timezone } }) =>
    dueAt === null
      ? `The extension was saved. ${person.name} has no deadline.`
      : `The extension was saved. The work of ${person.name} is due ${formatTime(dueAt, timezone, "full")}.`,
  removeExtension: (studentAssignment) =>
    `The extension was removed. ${describeGrade(studentAssignment)}`,
  grantExtensions: ({ assignments, logins }) =>
    `The extension for ${assignments.join(" and ")} was saved for ${pluralise(logins.length, "student")}.`,
  revokeExtensions: ({ assignments, logins }) =>
    `The extension for ${assignments.join(" and ")} was removed for ${pluralise(logins.length, "student")}.`,
  setStandingExtension: ({ days }, { params }) =>
    `${params.login} now has an extension of ${pluralise(days, "day")} on every assignment.`,
  setPin: (studentAssignment, { body }) =>
    `${labelTurnIn(studentAssignment, body.submissionId)} is pinned, so the grade is based on it. ${describeGrade(studentAssignment)}`,
  removePin: (studentAssignment) => `The pin was removed. ${describeGrade(studentAssignment)}`,
  setOverride: (studentAssignment) => `The override was saved. ${describeGrade(studentAssignment)}`,
  removeOverride: (studentAssignment) =>
    `The override was removed. ${describeGrade(studentAssignment)}`,
  setExcusal: ({ person, assignment }) => `${person.name} is excused from ${assignment.name}.`,
  removeExcusal: (studentAssignment) =>
    `The excusal was removed. ${describeGrade(studentAssignment)}`,
  setMarks: (studentAssignment) => `The marks were saved. ${describeGrade(studentAssignment)}`,
  setWaiver: (studentAssignment) => `The rule was waived. ${describeGrade(studentAssignment)}`,
  removeWaiver: (studentAssignment) =>
    `The waiver was removed. ${describeGrade(studentAssignment)}`,
  withdrawSubmission: (studentAssignment, { params }) =>
    `${labelTurnIn(studentAssignment, params.id)} is withdrawn. ${describeGrade(studentAssignment)}`,
  restoreSubmission: (studentAssignment, { params }) =>
    `${labelTurnIn(studentAssignment, params.id)} was restored. ${describeGrade(studentAssignment)}`,

  startRegrade: ({ id, progress }) =>
    `Regrade ${id} has started, with ${pluralise(progress.total, "turn-in")}.`,
  cancelRegrade: () => "The regrade was cancelled.",
  applyRegrade: () => "The regrade was applied.",
  undoRegrade: () => "The regrade was undone.",
  retryGradings: ({ retried }) =>
    retried === 0
      ? "There were no failed gradings to retry."
      : `${pluralise(retried, "grading is", "gradings are")} queued again.`,

  updateCourseSettings: ({ lateDays }) =>
    `The settings were saved. Each student has ${pluralise(lateDays, "late day")}.`,
  setExtraLateDays: ({ allowed }, { params }) =>
    `The late days were saved. ${params.login} has ${allowed} for the term.`,

  openRequest: () => "Your regrade request was sent to the course staff.",
  answerRequest: (request, { body }) =>
    body?.text === undefined
      ? describeRequestState(request)
      : `Your message was sent. ${describeRequestState(request)}`,
  addComment: () => "The comment was added.",
  commentOnDiagnosis: ({ turnIns }) =>
    `The comment was added for ${pluralise(turnIns, "student")}. It will also be shown to anyone who gets this diagnosis later.`,
  removeComment: ({ turnIns }) => `The comment was removed for ${pluralise(turnIns, "student")}.`,
  setKnownSolutions: ({ names }) =>
    `${pluralise(names.length, "known solution is", "known solutions are")} stored.`,
  removeKnownSolutions: () => "The known solutions were removed.",

  inviteRegistration: () => "A one-time registration URL was created for the course site.",
  addPlatform: ({ id }) => `Platform ${id} is registered.`,
  removePlatform: (_, { params }) => `Platform ${params.id} was removed.`,
  linkCourse: () => "The course is linked.",
  unlinkCourse: () => "The course was unlinked.",
  syncRoster: describeImport,
  pushGrades: (push) => `Sending has begun. ${summarizePush(push)}.`,
  decideHeldGrade: (_, { params, body }) =>
    body.decision === "send"
      ? `Umix's grade for ${params.login} will replace the one on the course site.`
      : `The course site keeps its grade for ${params.login}.`,
};
