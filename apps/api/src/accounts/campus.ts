/** The campus's OpenID Connect provider: the authorization code flow, with PKCE. */
import * as oidc from "openid-client";
import * as z from "zod";
import { missingClaims, readClaim, readIdentifiers, type Claims } from "./campus-claims.ts";
import {
  clientFor,
  describeCampusError,
  discover,
  requireSecure,
  type CampusSettings,
  type ClientAuthMethod,
} from "./campus-provider.ts";
import type { ExternalAccount } from "./match-account.ts";

/** The random values that prove that a callback belongs to the sign-in which this browser began. */
export const signInSecretsSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
});
type SignInSecrets = z.infer<typeof signInSecretsSchema>;

export interface Identity {
  account: ExternalAccount;
  /** Why claims are missing, in sentences for the operator. */
  problems: string[];
}

type Tokens = Awaited<ReturnType<typeof oidc.authorizationCodeGrant>>;

const OTHER_METHOD = {
  client_secret_basic: "client_secret_post",
  client_secret_post: "client_secret_basic",
} as const;

/**
 * Returns the method of client authentication to try first. `client_secret_basic` is the standard's
 * default, so it is chosen unless the provider lists `client_secret_post` without it.
 */
function likeliestMethod(provider: oidc.ServerMetadata): ClientAuthMethod {
  const listed = provider.token_endpoint_auth_methods_supported ?? [];
  const takesOnlyPost =
    listed.includes("client_secret_post") && !listed.includes("client_secret_basic");
  return takesOnlyPost ? "client_secret_post" : "client_secret_basic";
}

/**
 * Returns whether the provider may have rejected the client's credentials. Providers report that in
 * many forms, so every rejection counts except `invalid_grant`, which is about the authorization
 * code.
 */
function mayBeClientAuthFailure(error: unknown): boolean {
  if (error instanceof oidc.ResponseBodyError) return error.error !== "invalid_grant";
  if (error instanceof oidc.WWWAuthenticateChallengeError) return true;
  return error instanceof oidc.ClientError && error.code === "OAUTH_RESPONSE_IS_NOT_CONFORM";
}

/**
 * Signs people in through the campus's OpenID Connect provider. The provider is not contacted until
 * someone signs in, so the server can start and grade while the provider is down.
 */
export class CampusOidcClient {
  readonly #settings: CampusSettings;
  #provider: oidc.ServerMetadata | undefined;
  #discovering: Promise<oidc.ServerMetadata> | undefined;
  /**
   * The method of client authentication to try first. It is set when the provider refuses the other
   * method.
   */
  #learnedMethod: ClientAuthMethod | undefined;

  constructor(settings: CampusSettings) {
    this.#settings = settings;
  }

  /**
   * Returns the authorization URL to which the browser is redirected. With `reauthenticate`, the
   * provider asks for the password even if the user is signed in there.
   */
  async begin(
    callbackUrl: string,
    reauthenticate: boolean,
  ): Promise<{ url: URL; checks: SignInSecrets }> {
    const state = oidc.randomState();
    const nonce = oidc.randomNonce();
    const verifier = oidc.randomPKCECodeVerifier();
    const url = oidc.buildAuthorizationUrl(clientFor(await this.#discover(), this.#settings), {
      redirect_uri: callbackUrl,
      scope: this.#settings.scopes ?? "openid profile email",
      state,
      nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      ...(reauthenticate && { prompt: "login" }),
    });
    requireSecure(url.href);
    return { url, checks: { state, nonce, verifier } };
  }

  /**
   * Exchanges the authorization code in the callback's URL for the account's identity. Throws if
   * any check fails.
   */
  async finish(currentUrl: URL, checks: SignInSecrets): Promise<Identity> {
    const provider = this.#provider ?? (await this.#discover());
    return this.#identify(provider, await this.#redeemCode(provider, currentUrl, checks));
  }

  /** Returns the provider's own page for signing out, or undefined if it has none. */
  async signOutUrl(): Promise<URL | undefined> {
    const provider = await this.#discover();
    if (provider.end_session_endpoint === undefined) return undefined;
    const url = oidc.buildEndSessionUrl(clientFor(provider, this.#settings));
    requireSecure(url.href);
    return url;
  }

  /**
   * Fetches the discovery document. That is done before each redirect to the provider, because it
   * shows whether the provider is up. Concurrent callers share one request.
   */
  async #discover(): Promise<oidc.ServerMetadata> {
    this.#discovering ??= discover(this.#settings).finally(() => {
      this.#discovering = undefined;
    });
    this.#provider = await this.#discovering;
    return this.#provider;
  }

  /**
   * Exchanges the authorization code for tokens. It may try both methods of client authentication,
   * because a provider can list both and accept only the one that the client was registered with.
   */
  async #redeemCode(
    provider: oidc.ServerMetadata,
    url: URL,
    checks: SignInSecrets,
  ): Promise<Tokens> {
    const redeemBy = (method: ClientAuthMethod): Promise<Tokens> =>
      oidc.authorizationCodeGrant(clientFor(provider, this.#settings, method), url, {
        expectedState: checks.state,
        expectedNonce: checks.nonce,
        pkceCodeVerifier: checks.verifier,
      });
    const { clientAuthMethod } = this.#settings;
    if (clientAuthMethod !== undefined) return redeemBy(clientAuthMethod);

    const first = this.#learnedMethod ?? likeliestMethod(provider);
    try {
      return await redeemBy(first);
    } catch (error) {
      if (!mayBeClientAuthFailure(error)) throw error;
      // The failed request may have used up the code, so the other method is also remembered for
      // the next sign-in.
      this.#learnedMethod = OTHER_METHOD[first];
      return redeemBy(OTHER_METHOD[first]);
    }
  }

  async #identify(provider: oidc.ServerMetadata, tokens: Tokens): Promise<Identity> {
    const token = tokens.claims();
    if (token === undefined) throw new Error("The provider sent no ID token.");
    const claimNames = this.#settings.trustedClaims ?? {};
    const claimSets: Claims[] = [token];
    const problems: string[] = [];

    // Many providers give some claims only at the userinfo endpoint. It is called only if the ID
    // token lacks a claim, and may fail, as it does at Microsoft's AD FS.
    const isComplete =
      missingClaims(claimSets, claimNames).length === 0 &&
      readIdentifiers(claimSets, claimNames).email;
    let hasUserInfoFailed = false;
    if (!isComplete && provider.userinfo_endpoint !== undefined) {
      const client = clientFor(provider, this.#settings);
      try {
        claimSets.push(await oidc.fetchUserInfo(client, tokens.access_token, token.sub));
      } catch (error) {
        hasUserInfoFailed = true;
        problems.push(`The userinfo endpoint failed (${describeCampusError(error)}).`);
      }
    }

    const missing = missingClaims(claimSets, claimNames);
    const identifiers = readIdentifiers(claimSets, claimNames);
    problems.push(...missing.map((name) => `The claim ${name} is absent, or has several values.`));
    if (claimNames.email === undefined && identifiers.email === undefined) {
      problems.push(
        "The provider did not send exactly one verified email. Set UMIX_OIDC_EMAIL_CLAIM to the claim that holds the user's email.",
      );
    }
    // If a trusted claim could not be fetched, no identifier is used. The missing claim might
    // contradict the others, and the account would then be linked permanently to the wrong person.
    const trusted = hasUserInfoFailed && missing.length > 0 ? {} : identifiers;
    const name = readClaim(claimSets, "name");
    return {
      account: { source: "campus", issuer: token.iss, subject: token.sub, name, trusted },
      problems,
    };
  }
}
