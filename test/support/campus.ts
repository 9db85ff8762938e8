/**
 * A campus's OpenID provider on loopback. It is the library oidc-provider, with a login page that
 * asks for no password.
 */
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair } from "jose";
import Provider from "oidc-provider";

const LOGIN_PAGE = `<!doctype html><title>Campus</title><link rel="icon" href="data:,">
<h1>Campus</h1><form method="post"><input name="user" aria-label="User"><button>Go</button></form>`;

const LOGOUT_PAGE = `<!doctype html><title>Campus</title><link rel="icon" href="data:,">
<h1>Sign out of the campus?</h1>`;

const JSON_TYPE = { "content-type": "application/json" };

export async function startCampus(publicUrl: string, configuration = {}) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  // The provider is at localhost and Umix at 127.0.0.1, so that a browser treats them as different
  // sites.
  const issuer = `http://localhost:${server.address().port}`;
  const settings = { issuer, clientId: "umix", clientSecret: "the-clients-secret" };
  const { privateKey } = await generateKeyPair("RS256", { extractable: true });
  /** Each account's claims, by its subject. */
  const accounts = new Map<string, object>();
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: settings.clientId,
        client_secret: settings.clientSecret,
        redirect_uris: [`${publicUrl}/auth/oidc/callback`],
      },
    ],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: ["a key for cookies"] },
    pkce: { required: () => true },
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: { logoutSource: (context) => void (context.body = LOGOUT_PAGE) },
    },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    claims: {
      email: ["email", "email_verified"],
      profile: ["name", "preferred_username", "uid", "student_number"],
    },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts.get(sub) }) }),
    ...configuration,
  });

  async function interact(request, response) {
    if (request.method === "GET")
      return response.setHeader("content-type", "text/html").end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get("user");
    if (!accountId)
      return provider.interactionFinished(request, response, { error: "access_denied" });
    const grant = new provider.Grant({ accountId, clientId: settings.clientId });
    grant.addOIDCScope("openid profile email");
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  const answer = provider.callback();
  const campus = {
    /**
     * A test may replace this function. If it returns a status and a body, they are sent in place
     * of the provider's answer.
     */
    interfere: (() => undefined) as (request) => unknown[] | undefined,
  };
  server.on("request", (request, response) => {
    const [status, body] = campus.interfere(request) ?? [];
    if (status) response.writeHead(status, JSON_TYPE).end(JSON.stringify(body));
    else void (request.url.startsWith("/interaction/") ? interact : answer)(request, response);
  });

  /**
   * Signs `user` in at the provider as a browser would, and returns the address that the provider
   * redirects to.
   */
  async function visit(address: string, user: string, cookies = new Map()): Promise<URL> {
    let url = new URL(address);
    while (url.origin === issuer) {
      const response = await fetch(url, {
        redirect: "manual",
        headers: { cookie: [...cookies.values()].join("; ") },
        ...(url.pathname.startsWith("/interaction/") && { method: "POST", body: `user=${user}` }),
      });
      for (const line of response.headers.getSetCookie()) {
        cookies.set(line.split("=")[0], line.split(";")[0]);
      }
      const location = response.headers.get("location");
      if (location === null) throw new Error(await response.text());
      url = new URL(location, issuer);
    }
    return url;
  }

  function stop() {
    server.closeAllConnections();
    server.close();
  }

  return Object.assign(campus, { settings, provider, accounts, visit, stop });
}
