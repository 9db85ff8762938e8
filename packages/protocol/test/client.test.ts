import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "../src/client.ts";

async function clientOf(answer, path = "") {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return createClient({ url: `http://127.0.0.1:${server.address().port}${path}`, token: "t" });
}

test("parameters stay inside their part of the address", async () => {
  let asked;
  const client = await clientOf((request, response) => {
    asked = request.url;
    response.end('{"students": []}');
  }, "/umix/");
  await client.listStudents({ params: { assignment: "a/b?$&" }, query: { failedTest: "x&y=z" } });
  expect(asked).toBe("/umix/api/v1/assignments/a%2Fb%3F%24%26/students?failedTest=x%26y%3Dz");
});

test.each([200, 502])(
  "a login portal's or a proxy's page with status %i is no receipt",
  async (status) => {
    const client = await clientOf((_, response) => response.writeHead(status).end("<html>"));
    const file = { name: "k.ts", bytes: new Uint8Array(1) };
    const turnIn = client.turnIn({ params: { assignment: "pa1" }, file });
    await expect(turnIn).rejects.toMatchObject({ code: "bad-response", status });
  },
);

test.each([
  [413, "too large for the proxy"],
  [502, "down or busy"],
  [504, "down or busy"],
])("a proxy's own %i is not put down to the server's version", async (status, cause) => {
  const client = await clientOf((_, response) => response.writeHead(status).end("<html>"));
  await expect(client.getMe()).rejects.toThrow(cause);
});

test("a redirect is named, not followed", async () => {
  const client = await clientOf((_, response) =>
    response.writeHead(301, { location: "/new" }).end(),
  );
  await expect(client.getMe()).rejects.toThrow("redirects to /new");
});

test("an answer that is cut off is `unreachable`, and a signal keeps its own reason", async () => {
  const client = await clientOf((_, response) => response.write("{", () => response.destroy()));
  await expect(client.getMe()).rejects.toMatchObject({ code: "unreachable", status: 0 });
  await expect(client.getMe({ signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
});
