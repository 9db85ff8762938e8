/**
 * LTI's dynamic registration. An administrator pastes one URL into the platform (such as Canvas or
 * Moodle), which then exchanges all other settings with us.
 */
import { newPlatformSchema, secureUrlSchema, type NewPlatform } from "#protocol";
import * as store from "#store";
import type { FastifyReply, FastifyRequest } from "fastify";
import { randomUUID } from "node:crypto";
import * as z from "zod";
import { sendPlainPage } from "../http/plain-page.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import { PATHS, SCOPES, addressesAt, requirePublicUrl } from "./addresses.ts";
import { PlatformError, fetchFromPlatform, parseResponse } from "./http.ts";

export const CLOSE_SCRIPT_PATH = "/lti/close.js";
export const CLOSE_SCRIPT = `(window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");\n`;

/**
 * An invitation is an encrypted one-time token in the registration URL. It names the instructor who
 * created it. This label keeps the token from being decrypted for another use.
 */
const INVITATION_LABEL = "lti invitation";
const INVITATION_LIFETIME_SECONDS = 7 * 24 * 60 * 60;

/**
 * Matches the issuers that hosted Canvas uses for all schools. Any other issuer must have the same
 * origin as the URL of its OpenID configuration.
 */
const HOSTED_CANVAS = /^https:\/\/canvas\.(beta\.|test\.)?instructure\.com$/;

const invitationSchema = z.object({ login: z.string(), nonce: z.string() });

const querySchema = z.object({
  invitation: z.string().catch(""),
  openid_configuration: secureUrlSchema.optional().catch(undefined),
  registration_token: z
    .string()
    .regex(/^[!-~]+$/)
    .optional()
    .catch(undefined),
});

const configurationSchema = z.object({
  issuer: secureUrlSchema,
  authorization_endpoint: secureUrlSchema,
  token_endpoint: secureUrlSchema,
  jwks_uri: secureUrlSchema,
  registration_endpoint: secureUrlSchema,
});

export async function createRegistrationUrl(
  { sealer, publicUrl }: Services,
  login: string,
): Promise<string> {
  const invitation = await sealer.seal(
    INVITATION_LABEL,
    { login, nonce: randomUUID() },
    INVITATION_LIFETIME_SECONDS,
  );
  return `${requirePublicUrl(publicUrl)}${PATHS.register}?invitation=${invitation}`;
}

function describeTool(publicUrl: string): object {
  const { login, launch, pick, jwks } = addressesAt(publicUrl);
  return {
    application_type: "web",
    client_name: "Umix Grader",
    grant_types: ["client_credentials", "implicit"],
    response_types: ["id_token"],
    token_endpoint_auth_method: "private_key_jwt",
    initiate_login_uri: login,
    redirect_uris: [launch, pick],
    jwks_uri: jwks,
    scope: Object.values(SCOPES).join(" "),
    "https://purl.imsglobal.org/spec/lti-tool-configuration": {
      domain: new URL(publicUrl).host,
      target_link_uri: launch,
      claims: ["iss", "sub", "name", "given_name", "family_name", "email"],
      custom_parameters: { login: "$Canvas.user.loginId" },
      messages: [
        {
          type: "LtiResourceLinkRequest",
          target_link_uri: launch,
          placements: ["course_navigation"],
        },
        {
          type: "LtiDeepLinkingRequest",
          target_link_uri: pick,
          placements: ["assignment_selection", "link_selection"],
        },
      ],
      "https://canvas.instructure.com/lti/privacy_level": "public",
    },
  };
}

async function registerAt(
  address: string,
  token: string | undefined,
  publicUrl: string,
): Promise<NewPlatform> {
  const headers: Record<string, string> =
    token === undefined ? {} : { authorization: `Bearer ${token}` };
  const configuration = parseResponse(
    await fetchFromPlatform(address, { headers }),
    configurationSchema,
  );
  if (
    new URL(configuration.issuer).origin !== new URL(address).origin &&
    !HOSTED_CANVAS.test(configuration.issuer)
  ) {
    throw new PlatformError(
      "Registration was refused, because the issuer in the course site's OpenID configuration does not have the same origin as the configuration's URL. Check the site's LTI issuer setting.",
    );
  }
  const response = await fetchFromPlatform(configuration.registration_endpoint, {
    method: "POST",
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify(describeTool(publicUrl)),
  });
  // The client id is quoted before parsing, because Canvas may send it as a number that is too
  // large for JavaScript.
  const text = response.text.replace(/("client_id"\s*:\s*)(\d+)/, '$1"$2"');
  const { client_id } = parseResponse(
    { ...response, text },
    z.object({ client_id: newPlatformSchema.shape.clientId }),
  );
  return {
    issuer: configuration.issuer,
    clientId: client_id,
    authUrl: configuration.authorization_endpoint,
    tokenUrl: configuration.token_endpoint,
    jwksUrl: configuration.jwks_uri,
  };
}

export async function register(
  services: Services,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { db, sealer } = services;
  const query = querySchema.parse(request.query);
  const invitation = await sealer.open(INVITATION_LABEL, query.invitation, invitationSchema);
  const inviter = invitation && (await store.findPerson(db, invitation.login));
  const invalidInvitationError = new Refusal(
    "forbidden",
    "This registration URL has expired or has been used. For a new one, ask an instructor to run umix lti register.",
  );
  if (
    !invitation ||
    inviter?.role !== "instructor" ||
    !inviter.active ||
    (await store.isNonceUsed(db, invitation.nonce))
  )
    throw invalidInvitationError;
  if (query.openid_configuration === undefined) {
    throw new Refusal(
      "invalid",
      "Paste this address where the course site asks for a tool's registration URL.",
    );
  }

  const platform = await registerAt(
    query.openid_configuration,
    query.registration_token,
    requirePublicUrl(services.publicUrl),
  );
  await store.inTransaction(db, async (trx) => {
    if (!(await store.consumeNonce(trx, invitation.nonce, INVITATION_LIFETIME_SECONDS)))
      throw invalidInvitationError;
    // An existing registration is never replaced, or whoever holds an invitation could swap the
    // keys of a platform that is in use.
    if (
      (await store.listPlatforms(trx)).some(
        ({ issuer, clientId }) => issuer === platform.issuer && clientId === platform.clientId,
      )
    ) {
      throw new Refusal("conflict", "That site and client id are registered already.");
    }
    await store.recordChanges(trx, inviter.id, [
      { action: "lti.register", after: await store.savePlatform(trx, platform) },
    ]);
  });
  const paragraphs = ["Activate the tool, add it to your course, and open it from there."];
  return sendPlainPage(reply, 200, {
    title: "Umix Grader is registered",
    paragraphs,
    scriptUrl: CLOSE_SCRIPT_PATH,
  });
}
