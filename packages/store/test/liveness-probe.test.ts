import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, it, onTestFinished } from "vitest";
import { startProgram } from "../../../test/support/commands.ts";
import { databaseFailureOf } from "../src/failures.ts";
import { createSocketWithLivenessProbe } from "../src/liveness-probe.ts";

const host = "127.0.0.1";

it("waits for an answer for as long as the host takes new connections", async () => {
  const server = createServer().listen(0, host);
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const socket = createSocketWithLivenessProbe(300).connect(server.address().port, host);
  const [slow] = await once(server, "connection");
  const [probe] = await once(server, "connection");
  await once(probe.resume(), "end");
  slow.end("the answer");
  expect(String(await once(socket, "data"))).toBe("the answer");
});

it("fails as a database that is down when the host answers nothing at all", async () => {
  const listen = `const server = net.createServer().listen({ host: "${host}", backlog: 1, port: 0 },
    () => console.log(server.address().port))`;
  const server = startProgram(process.execPath, ["-e", listen]);
  onTestFinished(() => server.stop("SIGKILL"));
  const port = Number((await server.waitFor(/\d+/))[0]);
  server.process.kill("SIGSTOP");
  const socket = createSocketWithLivenessProbe(300).connect(port, host);
  await once(socket, "connect");
  // A listener whose backlog is full ignores further connections, as a host that has vanished does.
  const backlog = Array.from({ length: 8 }, () => connect(port, host).on("error", () => {}));
  onTestFinished(() => backlog.forEach((waiting) => waiting.destroy()));
  socket.write("a query");
  const [error] = await once(socket, "error");
  expect(databaseFailureOf(error)).toBe("down");
});
