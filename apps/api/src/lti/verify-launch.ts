/**
 * Verifies an LTI launch, which is the signed token that the course site (LTI's platform) sends
 * when someone opens our link. The token must be addressed to us, and have the nonce from the
 * OpenID Connect login request that began the launch.
 */
import {
  contextIdSchema,
  lineSchema,
  secureUrlSchema,
  type Platform,
  type SiteCourse,
} from "#protocol";
import { createRemoteJWKSet, customFetch, errors, jwtVerify, type JWTPayload } from "jose";
import * as z from "zod";
import type { ExternalAccount } from "../accounts/match-account.ts";
import { CLAIM_PREFIX, DEEP_LINKING_CLAIM_PREFIX } from "./addresses.ts";
import { PlatformError, fetchFromPlatform } from "./http.ts";
import { accountOf, optionalFieldSchema, roleOf, subjectSchema } from "./people.ts";

const SECONDS_OF_SKEW = 30;
export const MAX_LAUNCH_AGE_SECONDS = 15 * 60;

const optionalUrl = secureUrlSchema.nullable().catch(null);
const optionalObject = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodCatch<z.ZodOptional<z.ZodObject<Shape>>> => z.object(shape).optional().catch(undefined);

/** The claims are named here without the URI prefixes in CLAIM_PREFIXES. */
const claimsSchema = z.object({
  sub: subjectSchema,
  name: optionalFieldSchema,
  email: optionalFieldSchema,
  version: z.literal("1.3.0"),
  message_type: z.enum(["LtiResourceLinkRequest", "LtiDeepLinkingRequest"]),
  deployment_id: z.string().min(1),
  roles: z.array(z.string()),
  context: z.object({ id: contextIdSchema, title: lineSchema(200).nullable().catch(null) }),
  custom: optionalObject({ assignment: optionalFieldSchema, login: optionalFieldSchema }),
  ext: optionalObject({ user_username: optionalFieldSchema }),
  lis: optionalObject({ person_sourcedid: optionalFieldSchema }),
  endpoint: optionalObject({ lineitems: optionalUrl, lineitem: optionalUrl }),
  namesroleservice: optionalObject({ context_memberships_url: optionalUrl }),
  deep_linking_settings: optionalObject({
    deep_link_return_url: secureUrlSchema,
    data: z.unknown().optional(),
  }),
});

const CLAIM_PREFIXES = [
  CLAIM_PREFIX,
  DEEP_LINKING_CLAIM_PREFIX,
  "https://purl.imsglobal.org/spec/lti-ags/claim/",
  "https://purl.imsglobal.org/spec/lti-nrps/claim/",
];

export interface Launch {
  account: ExternalAccount;
  /**
   * Any teacher at the course site counts as "ta". The role is undefined for someone who is neither
   * a student nor a teacher.
   */
  role: "student" | "ta" | undefined;
  course: SiteCourse;
  assignment: string | undefined;
  /** The URL of the grade book column (line item) that belongs to the clicked link, if any. */
  lineItem: string | null;
  /** This is null unless the launch is for deep linking, in which a teacher picks an assignment. */
  deepLinking: { returnUrl: string; data: unknown; deploymentId: string } | null;
}

/** A launch is refused. The message gives the reason, and is shown in the browser. */
export class BadLaunch extends Error {
  override readonly name = "BadLaunch";
}

const keySets = new Map<string, ReturnType<typeof createRemoteJWKSet>>();

/**
 * Returns the platform's cached key set. An unknown key id makes it fetch the keys again at once,
 * since platforms rotate them.
 */
function keysOf({ jwksUrl }: Platform): ReturnType<typeof createRemoteJWKSet> {
  const keys =
    keySets.get(jwksUrl) ??
    createRemoteJWKSet(new URL(jwksUrl), {
      cooldownDuration: 0,
      [customFetch]: async (url) => new Response((await fetchFromPlatform(url)).text),
    });
  keySets.set(jwksUrl, keys);
  return keys;
}

function toBadLaunch(error: unknown): BadLaunch {
  if (error instanceof PlatformError)
    return new BadLaunch(`The course site's keys could not be fetched. ${error.message}`);
  if (!(error instanceof errors.JOSEError)) throw error;
  const claim = "claim" in error ? String(error.claim) : null;
  if (claim === null)
    return new BadLaunch("The sign-in request was not signed by the course site.");
  if (claim === "iss")
    return new BadLaunch("The sign-in request comes from a site other than the one that began it.");
  return new BadLaunch(
    claim === "aud"
      ? "The sign-in request is meant for a tool other than Umix Grader."
      : "The sign-in request is too old, or the clock of the course site or of this server is wrong.",
  );
}

async function verifiedPayload(token: string, platform: Platform, now: Date): Promise<JWTPayload> {
  try {
    const { payload } = await jwtVerify(token, keysOf(platform), {
      algorithms: ["RS256"],
      issuer: platform.issuer,
      audience: platform.clientId,
      requiredClaims: ["exp"],
      maxTokenAge: MAX_LAUNCH_AGE_SECONDS,
      clockTolerance: SECONDS_OF_SKEW,
      currentDate: now,
    });
    return payload;
  } catch (error) {
    throw toBadLaunch(error);
  }
}

export async function verifyLaunch(
  token: string,
  platform: Platform,
  nonce: string,
  now: Date,
): Promise<Launch> {
  const payload = await verifiedPayload(token, platform, now);
  const authorizedParty =
    payload.azp ?? ([payload.aud].flat().length === 1 ? platform.clientId : null);
  if (authorizedParty !== platform.clientId)
    throw new BadLaunch("The sign-in request is meant for a tool other than Umix Grader.");
  if (payload.nonce !== nonce)
    throw new BadLaunch("The sign-in request does not belong to this attempt to sign in.");

  const unprefixedClaims = Object.entries(payload).map(([name, value]) => {
    const prefix = CLAIM_PREFIXES.find((one) => name.startsWith(one)) ?? "";
    return [name.slice(prefix.length), value];
  });
  const { data: claims, error } = claimsSchema.safeParse(Object.fromEntries(unprefixedClaims));
  if (claims === undefined)
    throw new BadLaunch(
      `The sign-in request's claim "${String(error.issues[0]?.path[0])}" is missing or wrong.`,
    );
  const {
    sub,
    name,
    email,
    context,
    custom,
    ext,
    lis,
    endpoint,
    deep_linking_settings: settings,
  } = claims;
  const isDeepLinking = claims.message_type === "LtiDeepLinkingRequest";
  if (isDeepLinking && settings === undefined)
    throw new BadLaunch("The sign-in request does not say where to return to.");

  const member = {
    user_id: sub,
    name,
    email,
    lis_person_sourcedid: lis?.person_sourcedid,
    ext_user_username: ext?.user_username,
  };
  return {
    account: accountOf(platform, member, ext === undefined ? custom?.login : undefined),
    role: roleOf(claims.roles),
    course: {
      platformId: platform.id,
      contextId: context.id,
      title: context.title,
      membersUrl: claims.namesroleservice?.context_memberships_url ?? null,
      lineItemsUrl: endpoint?.lineitems ?? null,
    },
    assignment: custom?.assignment,
    lineItem: endpoint?.lineitem ?? null,
    deepLinking:
      isDeepLinking && settings
        ? {
            returnUrl: settings.deep_link_return_url,
            data: settings.data,
            deploymentId: claims.deployment_id,
          }
        : null,
  };
}
