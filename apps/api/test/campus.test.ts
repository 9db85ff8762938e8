import { createClient } from "#protocol";
import { openDatabase } from "#store";
import { restoreBackup, writeBackup } from "#store/backup";
import { PassThrough } from "node:stream";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startCampus } from "../../../test/support/campus.ts";
import { createDatabase } from "../../../test/support/database.ts";
import { freePort } from "../../../test/support/free-port.ts";
import { refusalOf, startApi, startCourse } from "./course.ts";

/** Nothing is sent there: requests to our side are injected. */
const publicUrl = "https://umix.example.edu";

let campus, course;

beforeAll(async () => {
  campus = await startCampus(publicUrl);
  course = await startCourse({ publicUrl, campus: campus.settings });
});
afterAll(() => campus.stop());

const verified = (login: string) => ({ email: `${login}@example.edu`, email_verified: true });

function enrol(login: string, role = "student") {
  campus.accounts.set(login, verified(login));
  return course.addPerson(login, role, { email: `${login}@example.edu` });
}

const serverWith = (settings) =>
  startApi(course.databaseUrl, { publicUrl, campus: { ...campus.settings, ...settings } });

/** Unless it `staysSignedIn` at the provider, each visit there asks who it is. */
function newBrowser({ app } = course, provider = campus, { staysSignedIn = false } = {}) {
  const cookies = {};
  const providerCookies = staysSignedIn ? new Map() : undefined;
  async function send(url: string, method = "GET", body?: object) {
    const headers = { "x-umix-request": "1" };
    const answer = await app.inject({ url, method, body, cookies, headers });
    for (const { name, value } of answer.cookies) cookies[name] = value;
    return answer;
  }
  async function begin(user: string, query = "") {
    const { headers } = await send(`/auth/oidc/login${query}`);
    const { pathname, search } = await provider.visit(headers.location, user, providerCookies);
    return pathname + search;
  }
  const api = async (path: string, ...rest) => (await send(`/api/v1${path}`, ...rest)).json();
  return {
    ...{ cookies, send, begin, api },
    come: async (user: string, query?: string) => send(await begin(user, query)),
    who: async () => (await api("/session")).me?.person.login,
    tie: (subject: string) =>
      api("/me/accounts", "POST", { issuer: campus.settings.issuer, subject }),
  };
}

const accountsOf = async (login: string) =>
  (await course.admin.listAccounts()).accounts.filter((tie) => tie.login === login);

describe("campus sign-in", () => {
  test("ties a student by a verified email, and from then on by subject", async () => {
    await Promise.all([enrol("ana"), enrol("bo")]);
    const browser = newBrowser();
    const answer = await browser.come("ana", "?next=/device");
    expect(answer.headers.location).toBe("/device");
    expect(answer.cookies.at(-1)).toMatchObject({ secure: true, httpOnly: true });
    expect(await browser.who()).toBe("ana");

    campus.accounts.set("ana", verified("bo"));
    const later = newBrowser();
    await later.come("ana");
    expect(await later.who()).toBe("ana");
    expect(await accountsOf("ana")).toMatchObject([{ state: "tied", basis: "email" }]);
  });

  test("believes no claim that the owner could choose, and says whom to ask", async () => {
    await enrol("cy");
    const body = { name: "Pat", email: "pat@example.edu" };
    await course.admin.updatePerson({ params: { login: "admin" }, body });
    campus.accounts.set("mal", {
      name: "<b>cy",
      preferred_username: "cy",
      email: "cy@example.edu",
    });
    const browser = newBrowser();
    const answer = await browser.come("mal");
    expect(answer.statusCode).toBe(403);
    expect(answer.body).toContain("ask Pat (pat@example.edu)");
    expect(answer.body).not.toContain("<b>");
    expect(await browser.who()).toBeUndefined();
    expect(await accountsOf("cy")).toEqual([]);
  });

  test.each([
    ["login", "uid", "dee"],
    ["studentId", "student_number", 4711],
    ["email", "email", "fay@example.edu"],
  ])("believes the claim that the operator names for the %s", async (basis, claim, value) => {
    const login = { login: "dee", studentId: "eli", email: "fay" }[basis];
    await course.addPerson(login, "student", basis === "login" ? {} : { [basis]: String(value) });
    campus.accounts.set(login, { [claim]: value });
    await newBrowser(await serverWith({ trustedClaims: { [basis]: claim } })).come(login);
    expect(await accountsOf(login)).toMatchObject([{ state: "tied", basis }]);
  });

  test("refuses an answer that is another browser's, altered or replayed", async () => {
    await enrol("gus");
    const browser = newBrowser();
    const other = newBrowser();
    const first = await browser.begin("gus");
    const second = await browser.begin("gus");
    const copied = { ...browser.cookies };
    const codeOf = (address: string) => /code=([^&]+)/.exec(address)[1];
    expect((await other.send(first)).statusCode).toBe(400);
    for (const altered of [
      first.replace(codeOf(first), codeOf(await other.begin("gus"))),
      first.replace(/state=[^&]+/, "$&x"),
      first.replace(/iss=[^&]+/, "$&x"),
      "/auth/oidc/callback?state=%00&state=;",
    ]) {
      Object.assign(browser.cookies, copied);
      expect((await browser.send(altered)).statusCode, altered).toBe(400);
    }
    expect([await browser.who(), await other.who()]).toEqual([undefined, undefined]);

    expect((await browser.send(second)).statusCode).toBe(303);
    Object.assign(other.cookies, copied);
    expect((await other.send(second)).statusCode).toBe(400);
    const secrets = [campus.settings.clientSecret, codeOf(second), browser.cookies.umix_session];
    expect(course.logged.join()).toContain("invalid_grant");
    for (const secret of secrets) expect(course.logged.join()).not.toContain(secret);
  });

  test.each(["//elsewhere.example", "/\\elsewhere.example", "/\t/x", "https://elsewhere.example"])(
    "does not lead on to %j",
    async (next) => {
      const answer = await newBrowser().come("ana", `?next=${encodeURIComponent(next)}`);
      expect(answer.headers.location).toBe("/");
    },
  );

  test("says so when it is cancelled, down or not set up", async () => {
    expect((await newBrowser().come("")).body).toContain("did not sign you in");
    const down = await serverWith({ issuer: `http://127.0.0.1:${await freePort()}` });
    expect((await down.app.inject("/auth/oidc/login")).statusCode).toBe(502);
    const { app } = await startApi(course.databaseUrl);
    expect((await app.inject("/auth/oidc/login")).body).toContain("not set up");
    expect((await app.inject("/api/v1/sign-in-options")).json()).toEqual({ campusUrl: null });
  });

  test("works with a provider that takes the secret only in a header", async () => {
    const strict = await startCampus(publicUrl, { clientAuthMethods: ["client_secret_basic"] });
    onTestFinished(strict.stop);
    strict.accounts.set("a", verified("ana"));
    const browser = newBrowser(await serverWith(strict.settings), strict);
    await browser.come("a");
    expect(await browser.who()).toBe("ana");
  });
});

describe("a provider's habits", () => {
  /** Each has an issuer of its own, so the same student can be tied anew. */
  async function startProvider(configuration = {}, settings = {}) {
    const provider = await startCampus(publicUrl, configuration);
    onTestFinished(provider.stop);
    provider.accounts.set("a", verified("ana"));
    const server = await serverWith({ ...provider.settings, ...settings });
    async function signIn() {
      const browser = newBrowser(server, provider);
      const { statusCode, body } = await browser.come("a");
      return { who: await browser.who(), statusCode, body };
    }
    return { provider, server, signIn };
  }

  /** Has the provider enforce one method, and returns the methods that are then tried. */
  function enforce(provider, registered: string, refusal = [401, { error: "invalid_client" }]) {
    const tried = [];
    provider.interfere = ({ url, headers }) => {
      if (url !== "/token") return undefined;
      tried.push(headers.authorization ? "basic" : "post");
      return tried.at(-1) === registered ? undefined : refusal;
    };
    return tried;
  }

  test.each([
    ["basic", undefined, ["basic", "basic"]],
    ["post", undefined, ["basic", "post", "post"]],
    ["post", [400, { error: "invalid_request" }], ["basic", "post", "post"]],
    ["post", [403, "Forbidden"], ["basic", "post", "post"]],
  ])(
    "the secret is sent by %s where only that is taken (%j)",
    async (method, refusal, expected) => {
      const { provider, signIn } = await startProvider();
      const tried = enforce(provider, method, refusal);
      expect([(await signIn()).who, (await signIn()).who]).toEqual(["ana", "ana"]);
      expect(tried).toEqual(expected);
    },
  );

  test("the secret is sent only by the method that the operator has set", async () => {
    const { provider, signIn } = await startProvider(
      {},
      { clientAuthMethod: "client_secret_post" },
    );
    const tried = enforce(provider, "basic");
    expect((await signIn()).who).toBeUndefined();
    expect(tried).toEqual(["post"]);
  });

  function breakUserInfo(provider) {
    const calls = [];
    provider.interfere = ({ url }) => {
      if (url !== "/me") return undefined;
      calls.push(url);
      return [401, {}];
    };
    return calls;
  }

  test("userinfo is not called when the ID token has every claim", async () => {
    const { provider, signIn } = await startProvider({ conformIdTokenClaims: false });
    const calls = breakUserInfo(provider);
    expect((await signIn()).who).toBe("ana");
    expect(calls).toEqual([]);
  });

  test("while userinfo fails, the named claims in the ID token are enough, and fewer are not", async () => {
    const trustedClaims = { login: "uid", studentId: "student_number" };
    const { provider, server, signIn } = await startProvider(
      { conformIdTokenClaims: false },
      { trustedClaims },
    );
    breakUserInfo(provider);
    provider.accounts.set("a", { uid: "ana" });
    expect((await signIn()).who).toBeUndefined();
    expect(server.logged.join()).toMatch(/userinfo endpoint failed.*student_number is absent/);
    provider.accounts.set("a", { uid: "ana", student_number: 1 });
    expect((await signIn()).who).toBe("ana");
  });

  test("only one address that is said to be verified is believed, in whatever form", async () => {
    const { provider, signIn } = await startProvider();
    const email = "ana@example.edu";
    for (const claims of [
      { email },
      { email, email_verified: "false" },
      { email, email_verified: [true, false] },
      { email: [email, "bo@example.edu"], email_verified: true },
    ]) {
      provider.accounts.set("a", claims);
      expect(await signIn()).toMatchObject({
        who: undefined,
        body: expect.stringContaining("no verified email"),
      });
    }
    provider.accounts.set("a", { email: [email], email_verified: "true" });
    expect((await signIn()).who).toBe("ana");
  });

  test("a provider that goes down after one sign-in gets a page of ours", async () => {
    const { provider, server, signIn } = await startProvider();
    await signIn();
    const browser = newBrowser(server, provider);
    const callback = await browser.begin("a");
    provider.stop();
    for (const address of ["/auth/oidc/login", callback]) {
      expect(await browser.send(address)).toMatchObject({
        statusCode: 502,
        body: expect.stringContaining("Campus sign-in is not responding"),
      });
    }
    expect((await browser.send("/auth/oidc/logout")).body).toContain("clear the cookies");
  });

  test("after a sign-out the provider asks who it is, though its own session lasts", async () => {
    const browser = newBrowser(course, campus, { staysSignedIn: true });
    await browser.come("ana");
    await browser.come("someone-else");
    expect(await browser.who()).toBe("ana");

    await browser.api("/session", "DELETE");
    for (let tries = 0; tries < 2; tries++) {
      expect((await browser.come("")).body).toContain("did not sign you in");
      expect(await browser.who()).toBeUndefined();
    }
    await browser.come("ana");
    expect(await browser.who()).toBe("ana");
    expect((await browser.send("/auth/oidc/login")).headers.location).not.toContain("prompt");
  });
});

describe("a tie", () => {
  test("to staff waits until an instructor confirms it", async () => {
    await enrol("tess", "ta");
    const browser = newBrowser();
    expect((await browser.come("tess")).body).toContain("needs to be confirmed");
    await browser.come("tess");
    const [{ id }] = await accountsOf("tess");
    const misnamed = course.admin.confirmAccount({ params: { login: "admin", id } });
    expect((await refusalOf(misnamed)).code).toBe("not-found");
    await course.admin.confirmAccount({ params: { login: "tess", id } });
    await browser.come("tess");
    expect(await browser.who()).toBe("tess");
    const { entries } = await course.admin.listAudit({ query: { login: "tess", limit: 3 } });
    expect(entries.map(({ action }) => action)).toEqual([
      "account.tie",
      "account.request",
      "token.rotate",
    ]);
  });

  test("can be confirmed by the person, but only in the browser that came with the account", async () => {
    const { token } = await enrol("uma", "ta");
    const browser = newBrowser();
    const elsewhere = newBrowser();
    await browser.come("uma", "?next=/people");
    for (const each of [browser, elsewhere]) await each.api("/session", "POST", { token });
    expect((await elsewhere.tie("uma")).error.code).toBe("conflict");
    expect((await browser.tie("another")).error.code).toBe("conflict");
    expect(await browser.tie("uma")).toEqual({ next: "/people" });
    expect(await accountsOf("uma")).toMatchObject([{ state: "tied", basis: "self" }]);
  });

  test("is not made to an account that is someone else's, or beside another from there", async () => {
    const [{ token }] = await Promise.all([enrol("vic"), enrol("wen")]);
    const browser = newBrowser();
    await browser.api("/session", "POST", { token });
    const tie = async (user) => {
      await browser.come(user, "?tie=true");
      return browser.tie(user);
    };
    expect((await tie("ana")).error.message).toContain("someone else");
    expect((await tie("wen")).error.message).toContain("someone else");
    expect(await tie("unlisted")).toEqual({ next: "/" });
    expect((await tie("vic")).error.message).toContain("Remove that link first");
    expect(await browser.who()).toBe("vic");
  });

  test("that is removed takes with it all that it led to, and is not made again unasked", async () => {
    await enrol("xia");
    const browser = newBrowser();
    const linked = newBrowser();
    await browser.come("xia");
    const { token } = await browser.api("/people/xia/tokens", "POST");
    const { path } = await browser.api("/people/xia/sign-in-links", "POST");
    await linked.api("/session", "POST", { token: path.split("#")[1] });
    const { code, secret } = await linked.api("/device-requests", "POST", { name: "lab" });
    await linked.api(`/device-requests/${code}/approval`, "POST");
    const device = await linked.api("/device-tokens", "POST", { secret });
    const clients = [{ token }, device].map((given) => createClient({ ...given, url: course.url }));
    for (const client of clients) await client.getMe();

    await course.admin.removeAccount({ params: (await accountsOf("xia"))[0] });
    expect([await browser.who(), await linked.who()]).toEqual([undefined, undefined]);
    for (const client of clients) expect((await refusalOf(client.getMe())).status).toBe(401);
    expect((await browser.come("xia")).body).toContain("needs to be confirmed");
  });

  test("to a course site is not the student's to remove, since their grade follows it", async () => {
    const yan = await enrol("yan");
    await newBrowser().come("yan");
    const [params] = (await yan.listTiedAccounts({ params: { login: "yan" } })).accounts;
    const setSource = (source) =>
      course.sql(`update outside_accounts set source = '${source}' where id = ${params.id}`);
    await setSource("lti");
    expect((await refusalOf(yan.removeAccount({ params }))).code).toBe("forbidden");
    await setSource("campus");
    await yan.removeAccount({ params });
    expect(await accountsOf("yan")).toEqual([]);
  });

  test("is in a backup, with its sessions", async () => {
    const browser = newBrowser();
    await browser.come("ana");
    const url = await createDatabase();
    const db = openDatabase(url);
    const stream = new PassThrough();
    await Promise.all([writeBackup(course.db, stream, "test"), restoreBackup(db, stream)]);
    await db.destroy();
    const restored = newBrowser(await startApi(url, { now: course.now }));
    Object.assign(restored.cookies, browser.cookies);
    expect(await restored.api("/people/ana/accounts")).toEqual({
      accounts: await accountsOf("ana"),
    });
  });

  test("lets in nobody who was removed from the course, and is erased with them", async () => {
    await enrol("zed");
    await newBrowser().come("zed");
    const params = { login: "zed" };
    await course.admin.updatePerson({ params, body: { active: false } });
    expect((await newBrowser().come("zed")).body).toContain("no longer in this course");
    await course.admin.erasePerson({ params, body: { confirm: "zed" } });
    const left = [await course.sql("table outside_accounts"), await course.sql("table audit_log")];
    expect(JSON.stringify(left)).not.toContain("zed");
  });
});
