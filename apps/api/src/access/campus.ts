/** The campus's OpenID Connect provider: the authorization code flow, with PKCE. */
import * as oidc from "openid-client";
import * as z from "zod";
import { missingClaims, readClaim, readIdentifiers, type Claims } from "./campus-claims.ts";
import {
  clientFor,
  describeCampusError,
  discover,
  requireSecure,
  type ClientAuthMethod,
} from "./campus-provider.ts";
import type { OutsideAccount } from "./match-account.ts";

export interface CampusSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** Without it, both methods are tried. */
  clientAuthMethod?: ClientAuthMethod;
  scopes?: string;
  /** The claims that the operator knows an account's owner cannot choose. */
  trustedClaims?: OutsideAccount["trusted"];
}

/** What ties the provider's answer to the browser that asked. */
export const checksSchema = z.object({
  state: z.string(),
  nonce: z.string(),
  verifier: z.string(),
});
type Checks = z.infer<typeof checksSchema>;

export interface Identity {
  account: OutsideAccount;
  /** Why claims are missing, in sentences for the operator. */
  problems: string[];
}

type Tokens = Awaited<ReturnType<typeof oidc.authorizationCodeGrant>>;

const OTHER_METHOD = {
  client_secret_basic: "client_secret_post",
  client_secret_post: "client_secret_basic",
} as const;

/** Basic is the standard's default, so it is tried first unless the provider rules it out. */
function likeliestMethod(provider: oidc.ServerMetadata): ClientAuthMethod {
  const listed = provider.token_endpoint_auth_methods_supported ?? [];
  const takesOnlyPost =
    listed.includes("client_secret_post") && !listed.includes("client_secret_basic");
  return takesOnlyPost ? "client_secret_post" : "client_secret_basic";
}

/** Providers refuse a client in many forms, so any refusal counts that does not blame the code. */
function mayBeRefusalOfClient(error: unknown): boolean {
  if (error instanceof oidc.ResponseBodyError) return error.error !== "invalid_grant";
  if (error instanceof oidc.WWWAuthenticateChallengeError) return true;
  return error instanceof oidc.ClientError && error.code === "OAUTH_RESPONSE_IS_NOT_CONFORM";
}

/** The provider is first asked at a sign-in, so the server starts and grades while it is down. */
export class Campus {
  readonly #settings: CampusSettings;
  #provider: oidc.ServerMetadata | undefined;
  #discovering: Promise<oidc.ServerMetadata> | undefined;
  /** The method to try first, once the provider has refused the other. */
  #learnedMethod: ClientAuthMethod | undefined;

  constructor(settings: CampusSettings) {
    this.#settings = settings;
  }

  /** Returns where to send the browser. `reauthenticate` has the provider ask who it is again. */
  async begin(callbackUrl: string, reauthenticate: boolean): Promise<{ url: URL; checks: Checks }> {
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

  /** Throws unless the address that the browser came back to proves an account. */
  async finish(currentUrl: URL, checks: Checks): Promise<Identity> {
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
   * The document is fetched each time a browser is about to be sent to the provider, because that
   * shows whether the provider is up. Callers at the same moment share one request.
   */
  async #discover(): Promise<oidc.ServerMetadata> {
    this.#discovering ??= discover(this.#settings).finally(() => {
      this.#discovering = undefined;
    });
    this.#provider = await this.#discovering;
    return this.#provider;
  }

  /** A provider may list both methods and accept only the one that the client was registered with. */
  async #redeemCode(provider: oidc.ServerMetadata, url: URL, checks: Checks): Promise<Tokens> {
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
      if (!mayBeRefusalOfClient(error)) throw error;
      // If the refusal used up the code, at least the next sign-in begins with the right method.
      this.#learnedMethod = OTHER_METHOD[first];
      return redeemBy(OTHER_METHOD[first]);
    }
  }

  async #identify(provider: oidc.ServerMetadata, tokens: Tokens): Promise<Identity> {
    const token = tokens.claims();
    if (token === undefined) throw new Error("The provider sent no ID token.");
    const named = this.#settings.trustedClaims ?? {};
    const answers: Claims[] = [token];
    const problems: string[] = [];

    // Many providers give claims only at the userinfo endpoint. At AD FS that endpoint fails.
    const isComplete =
      missingClaims(answers, named).length === 0 && readIdentifiers(answers, named).email;
    let hasUserInfoFailed = false;
    if (!isComplete && provider.userinfo_endpoint !== undefined) {
      const client = clientFor(provider, this.#settings);
      try {
        answers.push(await oidc.fetchUserInfo(client, tokens.access_token, token.sub));
      } catch (error) {
        hasUserInfoFailed = true;
        problems.push(`The userinfo endpoint failed (${describeCampusError(error)}).`);
      }
    }

    const missing = missingClaims(answers, named);
    const identifiers = readIdentifiers(answers, named);
    problems.push(...missing.map((name) => `The claim ${name} is absent, or has several values.`));
    if (named.email === undefined && identifiers.email === undefined) {
      problems.push("The provider gave no single verified email. See UMIX_OIDC_EMAIL_CLAIM.");
    }
    // A claim that could not be fetched might contradict the others, and a tie is permanent.
    const trusted = hasUserInfoFailed && missing.length > 0 ? {} : identifiers;
    const name = readClaim(answers, "name");
    return {
      account: { source: "campus", issuer: token.iss, subject: token.sub, name, trusted },
      problems,
    };
  }
}
