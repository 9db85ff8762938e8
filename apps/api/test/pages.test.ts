import { expect, test } from "vitest";
import { newCourse } from "./course.ts";

const headers = { accept: "text/html" };

test("each of the dashboard's addresses gets its page, under a strict policy", async () => {
  const { url: server } = await newCourse();
  const home = await (await fetch(`${server}/sign-in`)).text();
  for (const url of ["/", "/sign-in", "/assignments/pa1/students/ada.lovelace?tab=history"]) {
    const page = await fetch(server + url, { headers });
    expect([page.status, await page.text()]).toEqual([200, home]);
    expect(page.headers.get("cache-control")).toBe("no-cache");
    expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'self'(?!.*unsafe)/);
  }
  const script = await fetch(server + /\/assets\/[^"]+\.js/.exec(home)[0], { method: "HEAD" });
  expect(script.headers.get("content-type")).toContain("javascript");
  expect(script.headers.get("cache-control")).toContain("immutable");
});

test("what is missing is an error, not the page, and nothing else of the installation is served", async () => {
  const { app } = await newCourse();
  for (const url of ["/api/v1/nothing", "/assets/old.js", "/kit/guest.js", "/metrics"]) {
    const answer = await app.inject({ url, headers });
    expect([url, answer.statusCode, answer.json().error.code]).toEqual([url, 404, "not-found"]);
    expect(answer.headers["cache-control"]).toBe("no-store");
  }
  for (const url of [
    "/..%2fguest.js",
    "/assets/..%2f..%2fguest.js",
    "/graders/pa1/grader.json",
    "/%00",
  ]) {
    expect([400, 404], url).toContain((await app.inject(url)).statusCode);
  }
});

test("the students' tools need no token", async () => {
  const answer = await fetch(`${(await newCourse()).url}/kit/umix-student.tgz`);
  expect([...(await answer.bytes()).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
});

test("the engine's frame is sandboxed, and only our own pages may hold it", async () => {
  const { url } = await newCourse();
  const frame = await fetch(`${url}/engine/frame.html`);
  const policy = "sandbox allow-scripts; frame-ancestors 'self'";
  expect(frame.headers.get("content-security-policy")).toBe(policy);
  expect(await frame.text()).toContain("default-src 'none'");

  const script = await fetch(`${url}/engine/engine.js`, { headers: { "accept-encoding": "gzip" } });
  expect(script.headers.get("content-encoding")).toBe("gzip");
  expect(script.headers.get("cache-control")).toBe("no-cache");
  expect(await script.text()).toMatch(/^"use strict"/);
});
