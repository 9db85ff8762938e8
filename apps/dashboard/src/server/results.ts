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
  type Standing,
} from "#protocol";
import { count } from "#umix";
import { formatNumber } from "../text/numbers.ts";
import { formatTime } from "../text/times.ts";
import type { ChangeName } from "./client.ts";

type Results = {
  [Name in ChangeName]: (answer: ApiResponse<Name>, request: ApiRequest<Name>) => string;
};

function gradeIn({ person, assignment, grade }: Standing): string {
  if (typeof grade?.score !== "number") return `${person.name} has no grade in ${assignment.name}.`;
  return `${person.name} has ${formatNumber(grade.score)} in ${assignment.name}.`;
}

function turnInOf({ submissions, withdrawn = [] }: Standing, id: string): string {
  const found = [...submissions, ...withdrawn].find((submission) => submission.id === id);
  return found ? `Turn-in #${found.number}` : "The turn-in";
}

function describeTurnIn({ fileName, number, repeat }: ApiResponse<"turnIn">): string {
  return repeat
    ? `${fileName} had arrived already. It is turn-in #${number}.`
    : `The file was turned in. ${fileName} is turn-in #${number}.`;
}

function describeImport({ changes }: RosterImport): string {
  return `The roster was imported, with ${count(changes.length, "change")}.`;
}

function stateOf({ id, isOpen }: RegradeRequest): string {
  return isOpen ? `Request ${id} is open.` : `Request ${id} is resolved.`;
}

export const RESULTS: Results = {
  addPerson: ({ name }) => `${name} was added. Give them a token under Manage.`,
  updatePerson: ({ name, active }, { body }) => {
    if (body?.active === undefined) return `The details of ${name} were saved.`;
    return active ? `${name} is in the course again.` : `${name} was deactivated.`;
  },
  erasePerson: ({ submissions }) => `Their data was erased, with ${count(submissions, "turn-in")}.`,
  createSignInLink: (_, { params }) => `A sign-in link was made for ${params.login}.`,
  rotateToken: ({ name }) => `${name} has a new token.`,
  revokeTokens: ({ revoked }, { params }) =>
    revoked === 0
      ? `${params.login} had no token, link or session to end.`
      : `The tokens, links and sessions of ${params.login} have ended.`,
  issueTokens: ({ tokens }) => `${count(tokens.length, "token was", "tokens were")} issued.`,
  importRoster: describeImport,

  confirmAccount: (_, { params }) => `The account now signs in ${params.login}.`,
  removeAccount: (_, { params }) => `The account was removed, and cannot sign in ${params.login}.`,
  tieOfferedAccount: () => "That account now signs you in.",
  approveDevice: () => "The device can now log in.",
  refuseDevice: () => "The device was turned away.",
  revokeDevice: () => "The device is logged out.",

  createAssignment: ({ name, graderVersion }) =>
    `The assignment was added. ${name} has the grader ${graderVersion}.`,
  updateAssignment: ({ name, graderVersion }, { body }) =>
    body?.graderVersion === undefined
      ? "The settings were saved."
      : `The grader was changed. ${name} has the grader ${graderVersion}.`,
  removeAssignment: (_, { params }) => `${params.assignment} was removed.`,
  setItem: ({ name, maxScore }) =>
    `The item was saved. ${name} is out of ${formatNumber(maxScore)}.`,
  removeItem: ({ name, maxScore }) =>
    `The item was removed. ${name} is out of ${formatNumber(maxScore)}.`,
  publishGrades: () => "The grades are published.",
  unpublishGrades: () => "The grades are hidden.",
  publishGrader: ({ version, created, assignments }) => {
    const stored = created
      ? `Version ${version} is stored.`
      : `Version ${version} was stored already.`;
    if (assignments.length > 0) return stored;
    return `${stored} It grades nothing yet. Start a regrade to see what it would change.`;
  },

  turnIn: describeTurnIn,
  turnInForStudent: describeTurnIn,

  setExtension: ({ person, deadline: { dueAt }, assignment: { timezone } }) =>
    dueAt === null
      ? `The extension was saved. ${person.name} has no deadline.`
      : `The extension was saved. The work of ${person.name} is due ${formatTime(dueAt, timezone, "full")}.`,
  removeExtension: (standing) => `The extension was removed. ${gradeIn(standing)}`,
  grantExtensions: ({ assignments, logins }) =>
    `The extension for ${assignments.join(" and ")} was saved for ${count(logins.length, "student")}.`,
  revokeExtensions: ({ assignments, logins }) =>
    `The extension for ${assignments.join(" and ")} was removed for ${count(logins.length, "student")}.`,
  setStandingExtension: ({ days }, { params }) =>
    `${params.login} has ${count(days, "more day")} on every assignment.`,
  setPin: (standing, { body }) =>
    `${turnInOf(standing, body.submissionId)} counts. ${gradeIn(standing)}`,
  removePin: (standing) => `The pin was removed. ${gradeIn(standing)}`,
  setOverride: (standing) => `The override was saved. ${gradeIn(standing)}`,
  removeOverride: (standing) => `The override was removed. ${gradeIn(standing)}`,
  setExcusal: ({ person, assignment }) => `${person.name} is excused from ${assignment.name}.`,
  removeExcusal: (standing) => `The excusal was removed. ${gradeIn(standing)}`,
  setMarks: (standing) => `The marks were saved. ${gradeIn(standing)}`,
  setWaiver: (standing) => `The rule was waived. ${gradeIn(standing)}`,
  removeWaiver: (standing) => `The waiver was removed. ${gradeIn(standing)}`,
  withdrawSubmission: (standing, { params }) =>
    `${turnInOf(standing, params.id)} is withdrawn. ${gradeIn(standing)}`,
  restoreSubmission: (standing, { params }) =>
    `${turnInOf(standing, params.id)} is back. ${gradeIn(standing)}`,

  startRegrade: ({ id, progress }) =>
    `Regrade ${id} has started, with ${count(progress.total, "turn-in")}.`,
  cancelRegrade: () => "The regrade was cancelled.",
  applyRegrade: () => "The regrade was applied.",
  undoRegrade: () => "The regrade was undone.",
  retryGradings: ({ retried }) =>
    retried === 0
      ? "No grading was in error any longer."
      : `${count(retried, "grading is", "gradings are")} queued again.`,

  updateCourseSettings: ({ lateDays }) =>
    `The settings were saved. Each student has ${count(lateDays, "late day")}.`,
  setExtraLateDays: ({ allowed }, { params }) =>
    `The late days were saved. ${params.login} has ${allowed} for the term.`,

  openRequest: () => "Staff have your request.",
  answerRequest: (request, { body }) =>
    body?.text === undefined ? stateOf(request) : `Your message was sent. ${stateOf(request)}`,
  addComment: () => "The comment was added.",
  commentOnDiagnosis: ({ turnIns }) =>
    `The comment reaches ${count(turnIns, "student")} now, and anyone who gets this diagnosis later.`,
  removeComment: ({ turnIns }) => `The comment was removed for ${count(turnIns, "student")}.`,
  setKnownSolutions: ({ names }) =>
    `${count(names.length, "known solution is", "known solutions are")} stored.`,
  removeKnownSolutions: () => "The known solutions were removed.",

  inviteRegistration: () => "The registration address was made.",
  addPlatform: ({ id }) => `Platform ${id} is registered.`,
  removePlatform: (_, { params }) => `Platform ${params.id} was removed.`,
  linkCourse: () => "The course is linked.",
  unlinkCourse: () => "The course was unlinked.",
  syncRoster: describeImport,
  pushGrades: (push) => `Sending has begun. So far: ${summarizePush(push)}.`,
  decideHeldGrade: (_, { params, body }) =>
    body.decision === "send"
      ? `Our grade for ${params.login} will be sent.`
      : `The course site keeps its grade for ${params.login}.`,
};
