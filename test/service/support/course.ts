import { expect, vi } from "vitest";
import { type Client, createClient } from "#protocol";
import { sampleText } from "../../support/samples.ts";
import type { TestServer } from "../../support/server.ts";

export const PA1 = { assignment: "pa1" };
export const LONG_WAIT = { timeout: 100_000, interval: 50 };

/** A sample kernel, made different from all others by a last line. */
export function kernelFile(name: string, remark = "") {
  const text = `${sampleText(name)}// ${remark}\n`;
  return { name: "mykernel1.ts", bytes: Buffer.from(text) };
}

export async function enrol(server: TestServer, login: string, name = login) {
  await server.admin.addPerson({ body: { login, name, role: "student" } });
  const { token } = await server.admin.rotateToken({ params: { login } });
  return { token, client: createClient({ url: server.url, token }) };
}

/** The submission, once its grading has ended. */
export function outcomeOf(staff: Client, id: string) {
  return vi.waitFor(async () => {
    const submission = await staff.getSubmission({ params: { id } });
    expect(["queued", "running"]).not.toContain(submission.status);
    return submission;
  }, LONG_WAIT);
}
