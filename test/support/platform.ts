/**
 * A course site (an LTI platform) on loopback, which imitates the behaviour of Canvas or of Moodle.
 */
import { SignJWT, createRemoteJWKSet, exportJWK, generateKeyPair, jwtVerify } from "jose";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

const LTI = "https://purl.imsglobal.org/spec/lti";
const MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership";
/** How many items Canvas puts on a page: of members, of other lists by default, and at most. */
const PAGE = { members: 50, unlessAsked: 10, most: 100 };

export const CONTEXT = "course-7";
const CLIENT_ID = "170000000000000123";

export const learner = (id, login, more = {}) => ({
  id: String(id),
  login,
  name: `Sample ${login}`,
  email: `${login}@example.edu`,
  role: "Learner",
  ...more,
});

export async function startPlatform(product: "canvas" | "moodle") {
  const isMoodle = product === "moodle";
  let key;
  let toolKeys;
  const site = {
    url: "",
    members: [],
    columns: [],
    /**
     * The site's grade book, by user id. An entry has the `score` that the site shows, the score as
     * it was `sent`, a `comment` and `changedAt`. In Moodle, an entry that `isOverridden` ignores
     * later scores.
     */
    grades: new Map(),
    /** The scores that the site has accepted from Umix, oldest first. */
    posts: [],
    tool: null,
    /**
     * A test may replace this function. If it returns a status and a body, they are sent in place
     * of the site's answer.
     */
    interfere: (async () => undefined) as (request) => Promise<unknown[] | undefined>,
    async rotateKey() {
      key = { ...(await generateKeyPair("RS256")), kid: crypto.randomUUID() };
    },
    trust: (toolUrl) => void (toolKeys = createRemoteJWKSet(new URL(`${toolUrl}/lti/jwks`))),
    verify: async (token, audience) =>
      (await jwtVerify(token, toolKeys, { issuer: CLIENT_ID, audience, maxTokenAge: 300 })).payload,
    registration: () => ({
      issuer: site.url,
      clientId: CLIENT_ID,
      authUrl: `${site.url}/auth`,
      tokenUrl: `${site.url}/token`,
      jwksUrl: `${site.url}/jwks`,
    }),
    sign(member, nonce, changes = {}, privateKey = key.privateKey) {
      const now = Math.floor(Date.now() / 1000);
      const claims = {
        iss: site.url,
        aud: CLIENT_ID,
        sub: member.id,
        nonce,
        iat: now,
        exp: now + 60,
        name: member.name,
        email: member.email,
        [`${LTI}/claim/version`]: "1.3.0",
        [`${LTI}/claim/message_type`]: "LtiResourceLinkRequest",
        [`${LTI}/claim/deployment_id`]: "1",
        [`${LTI}/claim/roles`]: [
          `${MEMBERSHIP}#${member.role}`,
          "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor",
        ],
        [`${LTI}/claim/context`]: { id: CONTEXT, title: "Operating <Systems>" },
        [`${LTI}/claim/custom`]: {
          assignment: "pa1",
          login: isMoodle ? "$Canvas.user.loginId" : member.login,
        },
        [`${LTI}/claim/lis`]: { person_sourcedid: member.studentId ?? "" },
        ...(isMoodle && { [`${LTI}/claim/ext`]: { user_username: member.login } }),
        [`${LTI}-ags/claim/endpoint`]: {
          lineitems: `${site.url}/items${isMoodle ? "?type_id=1" : ""}`,
        },
        [`${LTI}-nrps/claim/namesroleservice`]: { context_memberships_url: `${site.url}/members` },
        ...changes,
      };
      return new SignJWT(claims)
        .setProtectedHeader({ alg: "RS256", kid: key.kid })
        .sign(privateKey);
    },
    addColumn(item) {
      const id = `${site.url}/items/${crypto.randomUUID()}${isMoodle ? "?type_id=1" : ""}`;
      site.columns.push({ ...item, id });
      return site.columns.at(-1);
    },
    close: () => {
      server.closeAllConnections();
      server.close();
    },
  };

  function page(url, items, wrap = (list) => list) {
    const from = Number(url.searchParams.get("from") ?? 0);
    const limit = url.searchParams.get("limit");
    // Moodle cuts a list short only if the request has a limit, and gives no usable link to the
    // next page.
    if (isMoodle) return [200, wrap(items.slice(0, limit ? Number(limit) : undefined))];
    const usual = url.pathname === "/members" ? PAGE.members : PAGE.unlessAsked;
    const end = from + Math.min(Number(limit ?? usual), PAGE.most);
    if (items.length <= end) return [200, wrap(items.slice(from))];
    const next = new URL(url);
    next.searchParams.set("from", String(end));
    const link = `<${site.url}${url.pathname}>; rel="first", <${next}>; rel="next"`;
    return [200, wrap(items.slice(from, end)), { link }];
  }

  /**
   * Returns a member as the roster lists them. `listedAs` may differ from `role`, because Moodle
   * lists a non-editing teacher as a learner and still refuses scores for them.
   */
  const listed = ({ id, login, name, email, role, listedAs = role, studentId }) => ({
    user_id: id,
    email,
    status: "Active",
    lis_person_sourcedid: studentId ?? "",
    ...(isMoodle
      ? { roles: [listedAs], name: name.replaceAll("&", "&amp;"), ext_user_username: login }
      : { roles: [`${MEMBERSHIP}#${listedAs}`], name }),
  });

  function takeScore(column, score) {
    const { userId, scoreGiven, scoreMaximum, gradingProgress, timestamp, comment } = score;
    if (!site.members.some(({ id, role }) => id === userId && role === "Learner")) {
      return isMoodle
        ? [400, []]
        : [422, { errors: { message: "User not found in course or is not a student" } }];
    }
    const at = Date.parse(timestamp);
    const last = site.grades.get(userId)?.changedAt ?? 0;
    if (isMoodle ? Math.floor(at / 1000) <= Math.floor(last / 1000) : at < last)
      return [isMoodle ? 409 : 400, []];
    const given =
      gradingProgress === "FullyGraded"
        ? (scoreGiven / scoreMaximum) * column.scoreMaximum
        : undefined;
    const stored = isMoodle && given > column.scoreMaximum ? column.scoreMaximum : given;
    if (!(isMoodle && site.grades.get(userId)?.isOverridden)) {
      const sent = { given: scoreGiven, maximum: scoreMaximum };
      site.grades.set(userId, { score: stored, sent, comment, changedAt: at });
    }
    site.posts.push(score);
    return [200, {}];
  }

  /**
   * Returns a grade as the site reports it. Canvas reports the score that was sent, under the id of
   * the account that its user was `mergedInto`, if any. Moodle reports the stored score, with the
   * maximum that was sent.
   */
  function resultOf(column, id, { score, sent, comment }) {
    return {
      userId: site.members.find((member) => member.id === id)?.mergedInto ?? id,
      resultScore: sent && !isMoodle ? sent.given : score,
      resultMaximum: sent?.maximum ?? column.scoreMaximum,
      comment,
    };
  }

  async function answer({ url, method, headers, body }) {
    const { pathname: path, searchParams: query } = url;
    if (path === "/jwks")
      return [200, { keys: [{ ...(await exportJWK(key.publicKey)), kid: key.kid, alg: "RS256" }] }];
    if (path === "/auth") {
      const { member, changes } = JSON.parse(query.get("login_hint"));
      const token = await site.sign(member, query.get("nonce"), changes);
      const fields = `<input name="id_token" value="${token}"><input name="state" value="${query.get("state")}">`;
      return [
        200,
        `<form method="post" action="${query.get("redirect_uri")}">${fields}</form><script>document.forms[0].submit()</script>`,
      ];
    }
    if (path === "/favicon.ico") return [204, ""];
    if (path === "/course")
      return [200, `<iframe title="Tool" src="${query.get("frame")}"></iframe>`];
    if (path === "/picked")
      return [
        200,
        `<h1>${(await site.verify(new URLSearchParams(body).get("JWT"), site.url))[`${LTI}-dl/claim/content_items`][0].title}</h1>`,
      ];
    if (!headers["user-agent"]?.startsWith("umix")) return [403, {}];
    if (path === "/token") {
      const form = new URLSearchParams(body);
      await site.verify(form.get("client_assertion"), `${site.url}/token`);
      return [200, JSON.stringify({ access_token: `for-${form.get("scope").split("/").at(-1)}` })];
    }
    const needs = (grant) =>
      headers.authorization === `Bearer ${grant}` || Promise.reject(new Error(`needs ${grant}`));
    if (path === "/configuration") {
      const { authUrl, tokenUrl, jwksUrl } = site.registration();
      return [
        200,
        {
          issuer: site.url,
          authorization_endpoint: authUrl,
          token_endpoint: tokenUrl,
          jwks_uri: jwksUrl,
          registration_endpoint: `${site.url}/register`,
        },
      ];
    }
    if (path === "/register") {
      await needs("registration");
      site.tool = JSON.parse(body);
      return [200, `{"client_id": ${isMoodle ? `"${CLIENT_ID}"` : CLIENT_ID}}`];
    }
    if (path === "/members") {
      await needs("for-contextmembership.readonly");
      if (!headers.accept.includes("membershipcontainer")) return [400, {}];
      return page(url, site.members.map(listed), (members) => ({
        context: { id: CONTEXT },
        members,
      }));
    }
    if (isMoodle && query.get("type_id") !== "1") return [400, {}];
    if (path === "/items") {
      const isReading = method === "GET" && headers.authorization.endsWith("lineitem.readonly");
      if (!isReading) await needs("for-lineitem");
      if (method === "GET") return page(url, site.columns);
      return [201, site.addColumn(JSON.parse(body))];
    }
    const column = site.columns.find(({ id }) => path.startsWith(`${new URL(id).pathname}/`));
    if (!column) return [404, {}];
    if (path.endsWith("/results")) {
      await needs("for-result.readonly");
      const asked = [...site.grades].filter(([id]) => id === (query.get("user_id") ?? id));
      return page(
        url,
        asked.map(([id, grade]) => resultOf(column, id, grade)),
      );
    }
    await needs("for-score");
    return headers["content-type"] === "application/vnd.ims.lis.v1.score+json"
      ? takeScore(column, JSON.parse(body))
      : [400, {}];
  }

  const server = createServer(async (incoming, response) => {
    const request = {
      url: new URL(incoming.url, site.url),
      method: incoming.method,
      headers: incoming.headers,
      body: await text(incoming),
    };
    const [status, body, headers] =
      (await site.interfere(request)) ??
      (await answer(request).catch(({ message }) => [401, { message }]));
    const type = typeof body === "string" ? "text/html" : "application/json";
    response
      .writeHead(status, { "content-type": type, ...headers })
      .end(typeof body === "string" ? body : JSON.stringify(body));
  });
  await site.rotateKey();
  await once(server.listen(0, "127.0.0.1"), "listening");
  site.url = `http://127.0.0.1:${server.address().port}`;
  site.answer = answer;
  return site;
}

/**
 * Carries out an LTI launch as a browser would. `tamper` may change the launch before it is posted.
 */
export async function launch(
  site,
  toolUrl,
  member,
  { changes = {}, privateKey, tamper = (form) => form } = {},
) {
  const body = new URLSearchParams({ iss: site.url, client_id: CLIENT_ID, login_hint: member.id });
  const login = await fetch(`${toolUrl}/lti/login`, { method: "POST", body, redirect: "manual" });
  const query = new URL(login.headers.get("location")).searchParams;
  const { cookie, ...form } = tamper({
    cookie: login.headers.getSetCookie()[0].split(";")[0],
    state: query.get("state"),
    id_token: await site.sign(member, query.get("nonce"), changes, privateKey),
  });
  const post = () =>
    fetch(`${toolUrl}/lti/launch`, {
      method: "POST",
      headers: { cookie },
      body: new URLSearchParams(form),
      redirect: "manual",
    });
  const answer = await post();
  const session = answer.headers
    .getSetCookie()
    .find((one) => one.startsWith("umix_session="))
    ?.split(";")[0];
  const me =
    session &&
    (await (await fetch(`${toolUrl}/api/v1/me`, { headers: { cookie: session } })).json());
  return {
    status: answer.status,
    location: answer.headers.get("location"),
    page: await answer.text(),
    person: me?.person,
    again: post,
  };
}
