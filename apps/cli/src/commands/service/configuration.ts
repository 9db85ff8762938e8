import { isIP } from "node:net";
import * as z from "zod";
import type { AppOptions } from "#api";
import type { GraderLimits } from "#engine";
import { secureUrlSchema } from "#protocol";
import type { SourceLimits } from "#umix";
import { UsageFailure } from "../../failure.ts";

/** The highest value to which UMIX_MAX_SOURCE_BYTES may be set. */
export const SOURCE_BYTES_CEILING = 2 ** 22;

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"] as const;

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .pipe(z.number().min(min, error).max(max, error));
}

function urlOf(scheme: RegExp, example: string): z.ZodType<string> {
  // A URL for a Unix socket may have a user and no host, which the URL class refuses.
  const parses = (text: string): boolean => URL.canParse(text.replace("@/", "@localhost/"));
  const error = `must look like ${example}, with any # / ? in the password percent-encoded`;
  return z.string().refine((text) => scheme.test(text) && parses(text), error);
}

function isNetwork(text: string): boolean {
  const [, address = "", bits = "1"] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(text.trim()) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

const publicUrlSchema = secureUrlSchema
  .transform((text) => new URL(text))
  .refine(
    ({ href, origin }) => href === `${origin}/`,
    "must have no path, like https://umix.example.edu",
  )
  .transform(({ origin }) => origin);

const environmentSchema = z
  .object({
    DATABASE_URL: urlOf(/^postgres(ql)?:\/\//, "postgres://user:password@host:5432/database"),
    REDIS_URL: urlOf(/^rediss?:\/\//, "redis://:password@host:6379"),
    UMIX_ADMIN_TOKEN: z.string().regex(/^[!-~]+$/, "must be ASCII without spaces"),
    UMIX_PUBLIC_URL: publicUrlSchema,
    UMIX_OIDC_ISSUER: secureUrlSchema,
    UMIX_OIDC_CLIENT_ID: z.string(),
    UMIX_OIDC_CLIENT_SECRET: z.string(),
    UMIX_OIDC_CLIENT_AUTH: z.enum(
      ["client_secret_basic", "client_secret_post"],
      "must be client_secret_basic or client_secret_post",
    ),
    UMIX_OIDC_SCOPES: z.string().regex(/(^| )openid( |$)/, "must include openid"),
    UMIX_OIDC_LOGIN_CLAIM: z.string(),
    UMIX_OIDC_EMAIL_CLAIM: z.string(),
    UMIX_OIDC_STUDENT_ID_CLAIM: z.string(),
    UMIX_TRUST_PROXY: z
      .string()
      .refine(
        (text) => text.split(",").every(isNetwork),
        "must list the proxies' addresses, such as 127.0.0.1 or 172.16.0.0/12",
      ),
    UMIX_LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`),
    UMIX_METRICS_HOST: z.string(),
    UMIX_METRICS_PORT: wholeNumber(1, 65_535),
    UMIX_LEASE_SECONDS: wholeNumber(1, 3_600),
    /** Whether workers search for the source line that causes a failed test. */
    UMIX_FIND_CAUSES: z.enum(["on", "off"], "must be on or off"),
    UMIX_MAX_SOURCE_BYTES: wholeNumber(1, SOURCE_BYTES_CEILING),
    UMIX_MAX_NESTING: wholeNumber(10, 1_000),
    UMIX_MAX_ROSTER_BYTES: wholeNumber(1, 2 ** 28),
    UMIX_MAX_ROSTER_ROWS: wholeNumber(1, 1_000_000),
    UMIX_MAX_ARCHIVE_BYTES: wholeNumber(1, 2 ** 30),
    UMIX_MAX_ARCHIVE_ENTRIES: wholeNumber(1, 10_000_000),
    UMIX_MAX_GRADER_TESTS: wholeNumber(1, 10_000),
    /** The maximum total number of operations ("words") in a grader's test workloads. */
    UMIX_MAX_GRADER_WORDS: wholeNumber(1, 10_000_000_000),
    UMIX_MAX_DRAFT_BYTES: wholeNumber(1, 2 ** 24),
    UMIX_MAX_DRAFT_FILES: wholeNumber(1, 10_000),
    UMIX_TURN_INS_PER_MINUTE: wholeNumber(1, 1_000_000),
  })
  .partial();

export type Configuration = z.infer<typeof environmentSchema>;

/**
 * Parses the environment variables. The error names every invalid variable, but never its value,
 * which may be a secret. An empty variable counts as unset.
 */
export function readConfiguration(environment = process.env): Configuration {
  const nonEmptyVariables = Object.entries(environment)
    .map(([name, value = ""]) => [name, value.trim()])
    .filter(([, value]) => value !== "");
  const { data, error } = environmentSchema.safeParse(Object.fromEntries(nonEmptyVariables));
  if (data !== undefined) return data;
  const problems = error.issues.map(({ path, message }) => `${path.join()} ${message}.`);
  throw new UsageFailure(problems.join("\n"));
}

const REQUIRED_CAMPUS_VARIABLES = [
  "UMIX_PUBLIC_URL",
  "UMIX_OIDC_ISSUER",
  "UMIX_OIDC_CLIENT_ID",
  "UMIX_OIDC_CLIENT_SECRET",
] as const;

const ENTRA_HOST = /(?:^|\.)(?:microsoftonline\.(?:com|us|cn)|microsoft\.com|windows\.net)$/;

/**
 * Says whether the issuer is one of Entra ID's shared issuers. Those sign tokens for every tenant
 * (organisation), and anyone can create a tenant.
 */
function isMultiTenant(issuer: string): boolean {
  const { hostname, pathname } = new URL(issuer);
  return ENTRA_HOST.test(hostname) && /^\/(?:common|organizations)(?:\/|$)/i.test(pathname);
}

/**
 * Returns the settings of campus sign-in, or undefined if no UMIX_OIDC_ variable is set. It throws
 * if only some of the required ones are set. A multi-tenant issuer turns campus sign-in off but
 * does not stop the server, because earlier releases accepted such issuers, and an upgrade must not
 * stop turn-ins.
 */
export function campusSignInSettingsOf(
  configuration: Configuration,
  warn: (message: string) => void,
): AppOptions["campus"] {
  if (!Object.keys(configuration).some((name) => name.startsWith("UMIX_OIDC_"))) return undefined;
  const { UMIX_OIDC_ISSUER: issuer, UMIX_OIDC_CLIENT_ID: clientId } = configuration;
  const { UMIX_OIDC_CLIENT_SECRET: clientSecret, UMIX_OIDC_SCOPES: scopes } = configuration;
  if (!configuration.UMIX_PUBLIC_URL || !issuer || !clientId || !clientSecret) {
    const missing = REQUIRED_CAMPUS_VARIABLES.filter((name) => !configuration[name]);
    throw new UsageFailure(`Campus sign-in also needs ${missing.join(" and ")}.`);
  }
  if (isMultiTenant(issuer)) {
    warn(
      `Campus sign-in is off, because UMIX_OIDC_ISSUER is ${issuer}, under which anyone with a tenant of their own could claim a student's email. ` +
        "Set UMIX_OIDC_ISSUER to your campus's tenant: https://login.microsoftonline.com/TENANT_ID/v2.0. Accounts that are already linked to people stay linked.",
    );
    return undefined;
  }
  const clientAuthMethod = configuration.UMIX_OIDC_CLIENT_AUTH;
  const trustedClaims = {
    login: configuration.UMIX_OIDC_LOGIN_CLAIM,
    email: configuration.UMIX_OIDC_EMAIL_CLAIM,
    studentId: configuration.UMIX_OIDC_STUDENT_ID_CLAIM,
  };
  return { issuer, clientId, clientSecret, clientAuthMethod, scopes, trustedClaims };
}

/**
 * Returns only the limits that are set in the environment, so that a grader's own nesting limit
 * applies by default.
 */
export function sourceLimitsOf(configuration: Configuration): Partial<SourceLimits> {
  const { UMIX_MAX_SOURCE_BYTES: bytes, UMIX_MAX_NESTING: nesting } = configuration;
  return { ...(bytes && { bytes }), ...(nesting && { nesting }) };
}

export function graderLimitsOf(configuration: Configuration): Partial<GraderLimits> {
  return { tests: configuration.UMIX_MAX_GRADER_TESTS, words: configuration.UMIX_MAX_GRADER_WORDS };
}
