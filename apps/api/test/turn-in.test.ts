import { createClient } from "#protocol";
import { createHash, verify } from "node:crypto";
import { connect } from "node:net";
import { once } from "node:events";
import { describe, expect, test, vi } from "vitest";
import {
  BROKEN,
  fileOf,
  pa1,
  refusalOf,
  RIGHT,
  startApi,
  newCourse,
  startCourse,
} from "./course.ts";

const PATH = "/api/v1/assignments/pa1/submissions";

const part = (disposition: string, content: string) =>
  `--B\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
const FILE_PART = part('name="file"; filename="k.ts"', "kernel");

function postForm({ app }, token: string, payload: string) {
  const headers = {
    authorization: `Bearer ${token}`,
    "content-type": "multipart/form-data; boundary=B",
  };
  return app.inject({ method: "POST", url: PATH, headers, payload });
}

describe("a turn-in", () => {
  test("is stored byte for byte, and queued, before its receipt is given", async () => {
    const add = vi.fn(async () => {});
    const { addPerson, sql, logged } = await startCourse({ queue: { add } });
    const ana = await addPerson("ana");
    const bytes = Buffer.from([0, 0xff, 0xed, 0xa0, 0x80, 0x1b, 13, 10]);

    const receipt = await ana.turnIn({ params: pa1, file: { name: "mykernel1.ts", bytes } });

    const sha256 = createHash("sha256").update(bytes).digest("hex");
    expect(receipt).toMatchObject({ sha256, status: "queued", number: 1, repeat: false });
    const download = await ana.downloadSubmission({ params: receipt });
    expect(Buffer.from(download.bytes)).toEqual(bytes);
    const [grading] = await sql("select id, request_id from gradings");
    expect(add).toHaveBeenCalledWith([{ gradingId: grading.id, lane: "live", turn: 0 }]);
    const line = logged.find((text) => text.includes("turn-in received"));
    expect(JSON.parse(line).requestId).toBe(grading.request_id);
  });

  test.each([
    ["with a key", { idempotencyKey: "k" }],
    ["without a key", {}],
  ])("that reaches two servers twenty times at once, %s, is one submission", async (_, key) => {
    const course = await newCourse();
    const ana = await course.addPerson("ana");
    const { url } = await startApi(course.databaseUrl, { now: course.now });
    const clients = [ana, createClient({ url, token: ana.token })];

    const receipts = await Promise.all(
      Array.from({ length: 20 }, (_, index) =>
        clients[index % 2].turnIn({ params: pa1, file: fileOf(RIGHT), ...key }),
      ),
    );

    expect(new Set(receipts.map(({ signature }) => signature)).size).toBe(1);
    expect(receipts.filter(({ repeat }) => !repeat)).toHaveLength(1);
    expect(await course.sql("select count(*)::int from gradings")).toEqual([{ count: 1 }]);
  });

  test("gets 201, and 200 as a repeat", async () => {
    const course = await newCourse();
    const { token } = await course.addPerson("ana");
    const form = `${part('name="note"', "ignored")}${FILE_PART}--B--\r\n`;
    expect((await postForm(course, token, form)).statusCode).toBe(201);
    expect((await postForm(course, token, form)).statusCode).toBe(200);
  });

  test("of an earlier file is new, since going back to it changes which one counts", async () => {
    const ana = await (await newCourse()).addPerson("ana");
    await ana.send("first");
    await ana.send("second");
    expect(await ana.send("first")).toMatchObject({ number: 3, repeat: false });
  });

  test("with the key of another file is refused, but each student has keys of their own", async () => {
    const { addPerson } = await newCourse();
    const ana = await addPerson("ana");
    const bo = await addPerson("bo");
    await ana.send("one", { idempotencyKey: "k" });
    expect((await refusalOf(ana.send("two", { idempotencyKey: "k" }))).status).toBe(409);
    expect(await bo.send("two", { idempotencyKey: "k" })).toMatchObject({ login: "bo" });
  });

  test("that is sent again after closing still gets its receipt", async () => {
    const { addPerson, admin, setTime } = await newCourse();
    const ana = await addPerson("ana");
    await admin.updateAssignment({ params: pa1, body: { closes: "2027-01-11 00:00" } });
    const { id } = await ana.send(RIGHT, { idempotencyKey: "k" });
    setTime("2027-01-11T00:00:01Z");
    expect(await ana.send(RIGHT, { idempotencyKey: "k" })).toMatchObject({ id, repeat: true });
    expect((await refusalOf(ana.send("other"))).code).toBe("closed");
  });

  test("is timed by its last byte, however early it began", async () => {
    const { addPerson, app, setTime } = await newCourse();
    const ana = await addPerson("ana");
    const form = `${FILE_PART}--B--\r\n`;
    const socket = connect(app.server.address().port, "127.0.0.1");
    const began = once(app.server, "request");
    socket.write(
      `POST ${PATH} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer ${ana.token}\r\n` +
        `Content-Type: multipart/form-data; boundary=B\r\nContent-Length: ${form.length}\r\n\r\n` +
        form.slice(0, -12),
    );
    await began;
    await ana.getMe();
    setTime("2027-02-01T00:00:00Z");
    socket.write(form.slice(-12));
    await once(socket, "data");
    socket.destroy();
    const { submissions } = await ana.getStanding(ana);
    expect(submissions[0].receivedAt).toMatch(/^2027-02-01T00:00:00/);
  });

  test("is not made late by a database that keeps it waiting", async () => {
    const looks = [];
    const { addPerson, db } = await startCourse({
      now: () => {
        looks.push(new Date());
        return looks.at(-1);
      },
    });
    const ana = await addPerson("ana");
    const blocker = await db.startTransaction().execute();
    await blocker.executeQuery({ sql: "lock table tokens", parameters: [], query: {} });
    looks.length = 0;
    const turningIn = ana.send(RIGHT);
    await vi.waitUntil(() => looks.length === 2, 30_000);
    const stamp = looks[1].toISOString();
    await blocker.commit().execute();
    expect((await turningIn).receivedAt).toBe(stamp);
  });

  test.each([
    ["../../etc/passwd", "passwd"],
    ["a\u001b[2Jb\u202e.ts", "a_[2Jb_.ts"],
    ["..", "unnamed.ts"],
    ["noyau d'été (2).ts", "noyau d'été (2).ts"],
    [`${"k".repeat(300)}.c`, `${"k".repeat(58)}.c`],
  ])("named %j is stored under a safe name", async (given, name) => {
    const ana = await (await newCourse()).addPerson("ana");
    const receipt = await ana.turnIn({ params: pa1, file: fileOf("text", given) });
    expect((await ana.downloadSubmission({ params: receipt })).name).toBe(name);
  });

  test("in UTF-16 is shown as the compiler read it", async () => {
    const ana = await (await newCourse()).addPerson("ana");
    const bytes = Buffer.from("\ufeff// é\r\nlet a;\r\n", "utf16le");
    const params = await ana.turnIn({ params: pa1, file: { name: "k.ts", bytes } });
    expect((await ana.getSubmissionSource({ params })).text).toBe("// é\nlet a;\n");
  });

  test("that is rejected names the earlier one that it does not displace", async () => {
    const { addPerson, work } = await newCourse();
    const ana = await addPerson("ana");
    const first = await ana.send(RIGHT);
    const second = await ana.send(BROKEN);
    await work();
    expect(await ana.getSubmission({ params: second })).toMatchObject({
      status: "rejected",
      earlierStands: { id: first.id, number: 1 },
    });
    expect(await ana.grade()).toMatchObject({ score: 100, submissionId: first.id });
  });
});

describe("a refused upload", () => {
  test("uses up nothing and replaces nothing", async () => {
    const course = await startCourse({ limits: { turnInsPerMinute: 2 } });
    const ana = await course.addPerson("ana");
    await course.admin.updateAssignment({ params: pa1, body: { languages: ["typescript"] } });
    await ana.send("first");
    const key = { idempotencyKey: "k" };

    for (const size of [256 * 1024 + 1, 20 * 2 ** 20]) {
      const tooLarge = await refusalOf(ana.send("x".repeat(size), key));
      expect(tooLarge.status).toBe(413);
      expect(tooLarge.message).toMatch(/not received.*256 KiB/);
    }
    const inC = ana.turnIn({ params: pa1, file: fileOf("int a;", "mykernel1.c"), ...key });
    expect((await refusalOf(inC)).message).toContain("accepts only TypeScript");
    for (const form of [
      "",
      "junk",
      FILE_PART.slice(0, -4),
      FILE_PART,
      `${FILE_PART}${FILE_PART}--B--\r\n`,
      `${part('name="upload"; filename="k.ts"', "kernel")}--B--\r\n`,
      `${part('name="file"', "a field, not a file")}--B--\r\n`,
    ]) {
      const answer = await postForm(course, ana.token, form);
      expect([form, answer.statusCode]).toEqual([form, 400]);
      expect(answer.json().error.message).toContain("-F file=@");
    }

    const atTheLimit = await ana.send("x".repeat(256 * 1024), key);
    expect(atTheLimit).toMatchObject({ number: 2, byteCount: 256 * 1024 });
  });

  test("past 30 a minute holds back only that student, and only for that minute", async () => {
    const { addPerson, admin, setTime } = await newCourse();
    const ana = await addPerson("ana");
    const bo = await addPerson("bo");
    const outcomes = await Promise.allSettled(
      Array.from({ length: 35 }, (_, index) => ana.send(`// ${index}`)),
    );
    const refusals = outcomes.flatMap(({ reason }) => reason ?? []);
    expect(refusals.map(({ status }) => status)).toEqual(Array(5).fill(429));
    expect(refusals[0].message).toContain("30 turn-ins a minute");

    await bo.send(RIGHT);
    await admin.turnInForStudent({ params: ana.params, file: fileOf("by staff") });
    setTime("2027-01-10T12:01:01Z");
    expect((await ana.send(RIGHT)).number).toBe(32);
  });
});

describe("a receipt", () => {
  test("verifies, also by the public key alone, and not once any field is changed", async () => {
    const { addPerson, admin } = await newCourse();
    const body = await (await addPerson("ana")).send(RIGHT);
    expect(await admin.verifyReceipt({ body })).toEqual({ valid: true, stored: true });

    const { id, login, assignment, receivedAt, sha256, signature } = body;
    const text = `umix-receipt-1\n${id}\n${login}\n${assignment}\n${receivedAt}\n${sha256}\n`;
    const { publicKey } = await admin.getReceiptKey();
    expect(verify(null, text, publicKey, Buffer.from(signature, "base64url"))).toBe(true);

    for (const field of ["id", "login", "assignment", "receivedAt", "sha256", "signature"]) {
      const forged = { ...body, [field]: `x\0${body[field]}` };
      expect(await admin.verifyReceipt({ body: forged })).toEqual({ valid: false, stored: false });
    }
  });

  test("of another course does not verify", async () => {
    const body = await (await (await newCourse()).addPerson("ana")).send(RIGHT);
    expect((await (await startCourse()).admin.verifyReceipt({ body })).valid).toBe(false);
  });
});
