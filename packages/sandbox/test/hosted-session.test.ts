import { expect, it, onTestFinished, vi } from "vitest";
import { DEFAULT_LIMITS, DEFAULT_SOURCE_LIMITS } from "#umix";
import { HostedSession } from "../src/child/hosted-session.ts";

it("links each program with a threads package once, however often a session runs it", async () => {
  const newCode = () => ({ language: "c", module: {} });
  const host = {
    compileFile: vi.fn(() => Promise.resolve({ ok: true, code: newCode() })),
    newMemory: (bytes) => new ArrayBuffer(bytes),
    cpuMilliseconds: () => 0,
  };
  const realm = {
    run: (jobs) => Promise.resolve(jobs.map(({ program }) => ({ programId: program.id }))),
    isOverMemory: () => false,
    dispose: () => undefined,
  };
  const opening = { kind: "threads", limits: DEFAULT_LIMITS, sourceLimits: DEFAULT_SOURCE_LIMITS };
  const session = new HostedSession(host, realm, newCode(), opening);
  onTestFinished(() => session.close());
  const runOf = (text) => ({ program: { kind: "file", file: { name: "mine.c", text } } });

  const { outcomes } = await session.run([runOf("one"), runOf("two"), runOf("one")]);
  await session.run([runOf("two")]);
  expect(host.compileFile.mock.calls.map(([{ text }]) => text)).toEqual(["one", "two"]);
  const [first, second, third] = outcomes.map(({ programId }) => programId);
  expect(third).toBe(first);
  expect(second).not.toBe(first);
});
