import { createClient } from "#protocol";
import { expect, test } from "vitest";
import { newCourse, refusalOf } from "./course.ts";

const params = { login: "ana" };

async function ask({ url }, name = "lab-7") {
  const anyone = createClient({ url });
  const { code, secret } = await anyone.requestDeviceCode({ body: { name } });
  return { code, secret, collect: () => anyone.collectDeviceToken({ body: { secret } }) };
}

async function logIn(course, approver, name?: string) {
  const { code, collect } = await ask(course, name);
  await approver.approveDevice({ params: { code } });
  return createClient({ url: course.url, token: (await collect()).token });
}

const codeOf = async (request) => (await refusalOf(request)).code;

test("a device gets a token of its own, once, after its code is approved as people type it", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const { code, secret, collect } = await ask(course);
  expect(await collect()).toEqual({ token: null });

  const typed = { params: { code: ` ${code.toLowerCase().replace("-", " – ")} ` } };
  expect(await ana.getDeviceRequest(typed)).toEqual({ code, name: "lab-7", address: "127.0.0.1" });
  await ana.approveDevice(typed);
  expect(await codeOf(course.admin.approveDevice(typed))).toBe("not-found");

  const answers = await Promise.allSettled([collect(), collect(), collect()]);
  const [token, ...others] = answers.flatMap(({ value }) => value?.token ?? []);
  expect(others).toEqual([]);
  expect((await createClient({ url: course.url, token }).getMe()).person.login).toBe("ana");
  for (const hidden of [token, secret, code]) expect(course.logged.join()).not.toContain(hidden);
});

test("a code that was refused, or is ten minutes old, gives no token", async () => {
  const course = await newCourse();
  const refused = await ask(course);
  const late = await ask(course);
  const uncollected = await ask(course);
  await course.admin.refuseDevice({ params: refused });
  expect(await codeOf(refused.collect())).toBe("not-found");
  await course.admin.approveDevice({ params: uncollected });
  course.setTime("2027-01-10T12:10:01Z");
  expect(await codeOf(course.admin.approveDevice({ params: late }))).toBe("not-found");
  expect(await codeOf(uncollected.collect())).toBe("not-found");
});

test("people see and revoke their own devices, and nobody else's", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const bo = await course.addPerson("bo");
  const laptop = await logIn(course, ana, "laptop");
  const lab = await logIn(course, ana);
  const { devices } = await laptop.listDevices({ params });
  expect(devices).toMatchObject([
    { name: "laptop", current: true },
    { name: "lab-7", current: false },
  ]);
  const { id } = devices[1];
  expect(await codeOf(bo.revokeDevice({ params: { login: "ana", id } }))).toBe("forbidden");
  expect(await codeOf(bo.revokeDevice({ params: { login: "bo", id } }))).toBe("not-found");
  await laptop.revokeDevice({ params: { login: "ana", id } });
  expect(await codeOf(lab.getMe())).toBe("unauthenticated");
  await laptop.signOut();
  expect(await ana.listDevices({ params })).toEqual({ devices: [] });
});

test("revoking a person's tokens ends their devices, and approvals not yet collected", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const device = await logIn(course, ana);
  const waiting = await ask(course);
  await ana.approveDevice({ params: waiting });
  await course.admin.revokeTokens({ params });
  expect(await codeOf(device.getMe())).toBe("unauthenticated");
  expect(await codeOf(waiting.collect())).toBe("not-found");
});

test("one person's guessing at codes is stopped, and holds up nobody else", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const bo = await course.addPerson("bo");
  const guess = () => codeOf(bo.getDeviceRequest({ params: { code: "AAAA-AAAA" } }));
  const answers = await Promise.all(Array.from({ length: 31 }, guess));
  expect(answers.filter((code) => code === "rate-limited")).toHaveLength(1);
  await logIn(course, ana);
});

test("waiting requests are limited, until they expire", async () => {
  const course = await newCourse();
  await course.sql(`insert into device_requests
    select n, n, 'lab', '127.0.0.1', null, '2027-01-10T12:05Z' from generate_series(1, 2000) n`);
  expect(await codeOf(ask(course))).toBe("rate-limited");
  course.setTime("2027-01-10T12:06:00Z");
  await ask(course);
});
