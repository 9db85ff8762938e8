/** The students' package, on the system's Node, behind a proxy. Everything is on loopback. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { run, startProgram } from "../support/commands.ts";
import { freePort } from "../support/free-port.ts";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { kitFolder, SYSTEM_PATH } from "./student-machine.ts";

const home = temporaryFolder();
const UNSET = Object.fromEntries(
  ["http_proxy", "https_proxy", "no_proxy"].flatMap((name) => [
    [name, undefined],
    [name.toUpperCase(), undefined],
  ]),
);
let server, proxyAddress, token, seen;

function pipeTo(port, socket) {
  const other = connect(port, "127.0.0.1").on("error", () => socket.destroy());
  socket.on("error", () => other.destroy());
  socket.pipe(other).pipe(socket);
}

const proxy = createServer((incoming, outgoing) => {
  const { method, headers, url } = incoming;
  seen.push(`${method} ${url}`);
  const passed = request(
    server.url + url.slice(new URL(url).origin.length),
    { method, headers },
    (answer) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
  );
  incoming.pipe(passed);
}).on("connect", ({ url, headers }, socket) => {
  seen.push(`CONNECT ${url}`);
  if (headers["proxy-authorization"] !== `Basic ${btoa("ada:secret")}`) {
    return socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
  }
  socket.write("HTTP/1.1 200 OK\r\n\r\n");
  pipeTo(Number(url.split(":")[1]), socket);
});

function student(command, args, env) {
  const script = join(home, `package/bin/${command}.js`);
  return startProgram("node", [script, ...args], {
    cwd: kitFolder(),
    env: { ...UNSET, HOME: home, PATH: SYSTEM_PATH, UMIX_TOKEN: token, ...env },
  }).ended;
}
const turnIn = (env) => student("turninprogram1", ["--no-check", "--no-wait"], env);

beforeAll(async () => {
  execFileSync("tar", ["-xzf", installedPath("dist/umix-student.tgz"), "-C", home]);
  server = await startServer({ workers: 0 });
  await server.admin.addPerson({ body: { login: "ada", role: "student" } });
  ({ token } = await server.admin.rotateToken({ params: { login: "ada" } }));
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  proxyAddress = `127.0.0.1:${proxy.address().port}`;
});
beforeEach(() => void (seen = []));
afterAll(() => {
  proxy.close();
  return server?.stop();
});

test("logging in and staff's commands go through HTTP_PROXY, unless NO_PROXY names the host", async () => {
  const env = { ...UNSET, ...server.env, HTTP_PROXY: proxyAddress };
  const direct = await run("umix", ["roster", "list"], {
    env: { ...env, NO_PROXY: "a,127.0.0.1" },
  });
  expect([direct.status, seen]).toEqual([0, []]);
  expect((await run("umix", ["roster", "list"], { env })).stdout).toBe(direct.stdout);
  expect((await student("umix", ["login"], env)).status).toBe(0);
  expect(seen.join()).toMatch(/api\/v1\/people.*api\/v1\/me/);
});

describeWith("openssl", "with HTTPS", () => {
  test("a turn-in goes through HTTPS_PROXY", async () => {
    const pem = join(home, "localhost.pem");
    const make = "req -x509 -newkey ed25519 -nodes -subj /CN=localhost".split(" ");
    execFileSync("openssl", [...make, "-keyout", pem, "-out", pem], { stdio: "ignore" });
    const key = readFileSync(pem);
    const cert = readFileSync(pem);
    const front = createTlsServer({ key, cert }, (one) => pipeTo(new URL(server.url).port, one));
    await once(front.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void front.close());
    const host = `localhost:${front.address().port}`;

    const { status, stderr } = await turnIn({
      UMIX_URL: `https://${host}`,
      HTTPS_PROXY: `http://ada:secret@${proxyAddress}`,
      NODE_EXTRA_CA_CERTS: pem,
    });
    expect([status, stderr]).toEqual([0, ""]);
    expect(seen).toContain(`CONNECT ${host}`);
  });
});

test("when the proxy refuses, the file was not received, and the proxy is blamed", async () => {
  const { stderr } = await turnIn({
    UMIX_URL: `https://127.0.0.1:${await freePort()}`,
    https_proxy: `http://ada:mistyped@${proxyAddress}`,
  });
  expect(stderr).toMatch(/NOT received[^]*407[^]*https_proxy/);
  expect(stderr).not.toContain("mistyped");
});
