/**
 * Makes requests to the campus's OpenID Connect provider. It fetches the provider's discovery
 * document, and creates a client for its endpoints.
 */
import { isSecureUrl } from "#protocol";
import * as oidc from "openid-client";
import type { ExternalAccount } from "./match-account.ts";

const CLIENT_AUTHS = {
  client_secret_basic: oidc.ClientSecretBasic,
  client_secret_post: oidc.ClientSecretPost,
};

/** How the client's secret is sent: in a header, or in the form. */
export type ClientAuthMethod = keyof typeof CLIENT_AUTHS;

export interface CampusSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** If this is absent, both methods of sending the client's secret are tried. */
  clientAuthMethod?: ClientAuthMethod;
  scopes?: string;
  /**
   * The names of the claims that the operator trusts, because an account's owner cannot change
   * them.
   */
  trustedClaims?: ExternalAccount["trusted"];
}

const TIMEOUT_SECONDS = 10;
const MAX_RESPONSE_BYTES = 2 ** 20;
const GATEWAY_FAILURES = [502, 503, 504];

class ProviderDown extends Error {
  override readonly name = "ProviderDown";
}

/**
 * Returns whether the error, or any error in its `cause` chain, is a ProviderDown. openid-client
 * wraps the errors that `limitedFetch` throws.
 */
export function isProviderDown(error: unknown): boolean {
  return error instanceof ProviderDown || (error instanceof Error && isProviderDown(error.cause));
}

export function requireSecure(url: string): void {
  if (!isSecureUrl(url))
    throw new Error(
      "The OpenID Connect provider's issuer or one of its endpoints is not an HTTPS URL.",
    );
}

/**
 * A fetch that requires HTTPS (except on loopback), limits the response's size, and throws
 * ProviderDown on network and gateway errors.
 */
const limitedFetch: oidc.CustomFetch = async (url, options) => {
  requireSecure(url);
  const response = await fetch(url, options).catch(({ message }: Error) => {
    throw new ProviderDown(`${new URL(url).host} did not respond (${message}).`);
  });
  if (GATEWAY_FAILURES.includes(response.status)) {
    await response.body?.cancel();
    throw new ProviderDown(`${new URL(url).host} responded with HTTP status ${response.status}.`);
  }
  let bytes = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      bytes += chunk.length;
      if (bytes > MAX_RESPONSE_BYTES) throw new Error("The provider's response is over 1 MiB.");
      stream.enqueue(chunk);
    },
  });
  return new Response(await new Response(response.body?.pipeThrough(limit)).blob(), response);
};

/**
 * It is safe to let openid-client use plain HTTP, because `limitedFetch` allows that only on
 * loopback.
 */
const usesPlainHttp = (issuer: string): boolean => new URL(issuer).protocol === "http:";

export async function discover({ issuer, clientId }: CampusSettings): Promise<oidc.ServerMetadata> {
  const configuration = await oidc.discovery(new URL(issuer), clientId, undefined, undefined, {
    execute: usesPlainHttp(issuer) ? [oidc.allowInsecureRequests] : [],
    timeout: TIMEOUT_SECONDS,
    [oidc.customFetch]: limitedFetch,
  });
  return configuration.serverMetadata();
}

/**
 * Returns a client that checks each ID token's signature, and that its issuer is exactly the
 * provider's.
 */
export function clientFor(
  provider: oidc.ServerMetadata,
  { issuer, clientId, clientSecret }: CampusSettings,
  method: ClientAuthMethod = "client_secret_basic",
): oidc.Configuration {
  const authenticate = CLIENT_AUTHS[method](clientSecret);
  const client = new oidc.Configuration(provider, clientId, undefined, authenticate);
  client.timeout = TIMEOUT_SECONDS;
  client[oidc.customFetch] = limitedFetch;
  oidc.enableNonRepudiationChecks(client);
  if (usesPlainHttp(issuer)) oidc.allowInsecureRequests(client);
  return client;
}

/**
 * Returns the error's message, its cause's message and OAuth's error code, for the log. The error's
 * other fields are left out because they can hold tokens.
 */
export function describeCampusError(error: unknown): string {
  if (!(error instanceof Error)) return "unknown";
  const cause = error.cause instanceof Error ? error.cause.message : undefined;
  const code = "error" in error ? String(error.error).slice(0, 60) : undefined;
  return [error.message, cause, code].filter(Boolean).join(": ");
}
