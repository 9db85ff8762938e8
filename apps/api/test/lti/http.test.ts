import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { fetchFromPlatform } from "../../src/lti/http.ts";

test("a response that is too large is not reported as a missing response", async () => {
  const server = createServer((_, response) => response.end(Buffer.alloc(33 * 2 ** 20)));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${server.address().port}`;
  await expect(fetchFromPlatform(`http://${host}/`)).rejects.toThrow(
    `The request to ${host} failed (the response is over 32 MiB).`,
  );
});
