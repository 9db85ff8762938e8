/**
 * The two steps by which a browser comes from an LTI platform. The login sends the browser back to
 * the platform for a signed token. The launch verifies that token and signs the person in.
 */
import { whyNotYetOpen } from "#course";
import type { Assignment, Platform } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";
import type { FastifyReply, FastifyRequest } from "fastify";
import { randomBytes } from "node:crypto";
import * as z from "zod";
import { signInWithAccount } from "../access/sign-in.ts";
import { trimAccountForCookie } from "../access/pending-link.ts";
import { sealedCookie, type SealedCookie } from "../access/sealed-cookie.ts";
import { sendPlainPage } from "../http/plain-page.ts";
import type { Services } from "../services.ts";
import { PATHS, isSameLineItem, requirePublicUrl } from "./addresses.ts";
import { COURSE_SITE_PATH, pendingCourseLinkCookie } from "./pending-course-link.ts";
import { sendPicker } from "./picker.ts";
import { explainRefusal } from "./platform-refusal.ts";
import { noteRoleOfLaunch } from "./teaching-students.ts";
import { BadLaunch, MAX_LAUNCH_AGE_SECONDS, verifyLaunch, type Launch } from "./verify-launch.ts";

const loginSchema = z.object({
  iss: z.string(),
  login_hint: z.string(),
  client_id: z.string().optional(),
  lti_message_hint: z.string().optional(),
  target_link_uri: z.string().optional(),
});

const launchSchema = z.object({
  state: z.string().catch(""),
  id_token: z.string().catch(""),
  error: z.string().optional().catch(undefined),
  error_description: z.string().optional().catch(undefined),
});

const attemptSchema = z.object({ platformId: z.int(), state: z.string(), nonce: z.string() });
type Attempt = z.infer<typeof attemptSchema>;

/**
 * A label that is bound to the encrypted `state` of a deep-linking request (in which a teacher
 * picks the assignment that a link opens), so that it cannot be decrypted for another use.
 */
const DEEP_LINKING_LABEL = "lti picking";
const random = (): string => randomBytes(24).toString("hex");

/**
 * Returns the cookie of one launch attempt. Each attempt has its own, so that two tabs can launch
 * at once.
 */
function cookieFor(services: Services, state: string): SealedCookie<Attempt> {
  const purpose = `lti_${state.replace(/\W/g, "").slice(0, 8)}`;
  return sealedCookie(services, purpose, attemptSchema, { allowsCrossSitePost: true });
}

export async function beginLaunch(
  services: Services,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const publicUrl = requirePublicUrl(services.publicUrl);
  const { data: login } = loginSchema.safeParse(request.body ?? request.query);
  if (login === undefined)
    throw new BadLaunch("The sign-in request does not say which course site it comes from.");
  const [platform, another] = (await store.listPlatforms(services.db)).filter(
    ({ issuer, clientId }) => issuer === login.iss && clientId === (login.client_id ?? clientId),
  );
  if (another !== undefined)
    throw new BadLaunch(
      "The course site is registered more than once, and did not send its client id.",
    );
  if (platform === undefined)
    throw new BadLaunch("The sign-in request comes from a site that is not registered here.");

  const isFramed = /frame$/.test(String(request.headers["sec-fetch-dest"]));
  const isDeepLinking = URL.parse(login.target_link_uri ?? "")?.pathname === PATHS.pick;
  if (isFramed && !isDeepLinking) {
    const href = `${PATHS.login}?${new URLSearchParams(login).toString()}`;
    const paragraphs = [
      "Umix Grader needs a tab of its own, because browsers block cookies in frames.",
      "The link works once. To open it again, first reload this page.",
    ];
    return sendPlainPage(reply, 200, {
      title: "Umix Grader",
      paragraphs,
      link: { href, text: "Open in a new tab", inNewTab: true },
    });
  }

  const attempt = { platformId: platform.id, state: random(), nonce: random() };
  // The page for picking an assignment stays in the platform's frame, where cookies may be blocked.
  // The attempt is therefore encrypted into the `state` parameter instead of a cookie. That is safe
  // because picking signs nobody in.
  if (isDeepLinking)
    attempt.state = await services.sealer.seal(DEEP_LINKING_LABEL, attempt, MAX_LAUNCH_AGE_SECONDS);
  else await cookieFor(services, attempt.state).set(reply, attempt);

  const url = new URL(platform.authUrl);
  const { login_hint, lti_message_hint } = login;
  for (const [name, value] of Object.entries({
    scope: "openid",
    response_type: "id_token",
    response_mode: "form_post",
    prompt: "none",
    client_id: platform.clientId,
    redirect_uri: publicUrl + PATHS.launch,
    state: attempt.state,
    nonce: attempt.nonce,
    login_hint,
    lti_message_hint,
  })) {
    if (value !== undefined) url.searchParams.set(name, value);
  }
  return reply.redirect(url.href);
}

/**
 * Verifies the launch, and throws BadLaunch if it is not valid. The only thing stored is that its
 * nonce has been used.
 */
async function acceptLaunch(
  services: Services,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<[Launch, Platform]> {
  const { state, id_token, error, error_description } = launchSchema.parse(request.body ?? {});
  const cookie = cookieFor(services, state);
  const attemptInCookie = await cookie.read(request);
  const attempt =
    attemptInCookie?.state === state
      ? attemptInCookie
      : await services.sealer.open(DEEP_LINKING_LABEL, state, attemptSchema);
  const platform = attempt && (await store.findPlatform(services.db, attempt.platformId));
  if (error) throw explainRefusal(error, attempt ? error_description : undefined);
  if (!attempt || !platform)
    throw new BadLaunch("The sign-in request has expired, or was not begun in this browser.");
  if (id_token === "") throw new BadLaunch("The course site did not send your sign-in details.");

  const launch = await verifyLaunch(id_token, platform, attempt.nonce, services.now());
  if (attempt !== attemptInCookie && launch.deepLinking === null)
    throw new BadLaunch("The sign-in request was not begun in this browser.");
  if (!(await store.consumeNonce(services.db, attempt.nonce, 2 * MAX_LAUNCH_AGE_SECONDS)))
    throw new BadLaunch("The sign-in request has been used already.");
  if (attemptInCookie) cookie.clear(reply);
  return [launch, platform];
}

async function refuseUnlinkedCourse(
  services: Services,
  reply: FastifyReply,
  { course, account, role, deepLinking }: Launch,
): Promise<FastifyReply> {
  const title = "This course is not linked to Umix Grader";
  // Any teaching role at the platform counts as "ta".
  if (role !== "ta")
    return sendPlainPage(reply, 403, { title, paragraphs: ["Tell your instructor."] });
  const command = `umix lti link --platform ${course.platformId} --context ${course.contextId}`;
  if (deepLinking) {
    const advice = `First add Umix Grader to your course page without picking an assignment, and open it from there to connect the course. Or an instructor of Umix Grader can run: ${command}`;
    return sendPlainPage(reply, 403, { title, paragraphs: [advice] });
  }
  await pendingCourseLinkCookie(services).set(reply, {
    course,
    account: trimAccountForCookie(account),
  });
  const link = {
    href: COURSE_SITE_PATH,
    text: "Sign in as an instructor of Umix Grader, and link it",
  };
  return sendPlainPage(reply, 403, {
    title,
    paragraphs: [`An instructor can link it here, or with: ${command}`],
    link,
  });
}

/**
 * Stores the clicked link's grade book column as the column that gets the assignment's grades. If
 * the assignment already has another column, the clicked link's column gets no grades. It is then
 * stored in `spare_url`, only so that staff can be warned of the duplicate.
 */
async function noteColumnOfLink(db: Database, assignment: string, url: string): Promise<void> {
  await store.addGradeBookColumn(db, assignment, url);
  const column = await store.findGradeBookColumn(db, assignment);
  if (column?.url && !isSameLineItem(column.url, url) && column.spare_url !== url) {
    await store.updateGradeBookColumn(db, assignment, { spare_url: url });
  }
}

/**
 * Returns the editor's path for a student if the assignment has opened and its grades are not yet
 * published. In every other case it returns the path of the assignment's page.
 */
function landingPathOf(assignment: Assignment, { role }: Launch, now: Date): string {
  const page = `/assignments/${assignment.name}`;
  const hasOpened = whyNotYetOpen(assignment, now.toISOString()) === null;
  const shouldOpenEditor = role === "student" && hasOpened && assignment.publishedAt === null;
  return shouldOpenEditor ? `${page}/workbench` : page;
}

export async function finishLaunch(
  services: Services,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { db } = services;
  const [launch, platform] = await acceptLaunch(services, request, reply);
  const linked = await store.findLinkedCourse(db);
  if (linked?.platformId !== platform.id || linked.contextId !== launch.course.contextId)
    return refuseUnlinkedCourse(services, reply, launch);
  await store.updateLinkedCourse(db, launch.course);

  if (launch.deepLinking) {
    if (launch.role !== "ta") throw new BadLaunch("Only a teacher can pick an assignment.");
    return sendPicker(services, reply, launch.deepLinking);
  }

  const assignment =
    launch.assignment === undefined
      ? undefined
      : await store.findAssignment(db, launch.assignment.replace(/[^\w-]/g, ""));
  if (assignment && launch.lineItem !== null)
    await noteColumnOfLink(db, assignment.name, launch.lineItem);
  const next = assignment ? landingPathOf(assignment, launch, services.now()) : "/";
  const person = await signInWithAccount(services, reply, launch.account, {
    next,
    newcomerRole: launch.role,
  });
  if (person === undefined) return reply;
  await noteRoleOfLaunch(db, person, launch);
  return reply.redirect(next, 303);
}
