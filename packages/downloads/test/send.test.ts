import { expect, test } from "vitest";
import { ApiError } from "#protocol";
import { sendFiles, summarizeImport } from "../src/index.ts";

const placementOf = (login, problem = null) => ({
  file: { path: `${login}.ts`, size: 0, read: async () => new Uint8Array() },
  assignment: "pa1",
  login,
  problem,
});

test("an import that breaks off says what happened to each file", async () => {
  const lost = new TypeError("The connection was lost.");
  const effects = { moves: [], cautions: [] };
  const answers = {
    late: () => ({ id: "1", repeat: false, warnings: ["It is after the closing time."], effects }),
    again: () => ({ id: "2", repeat: true, warnings: [], effects }),
    large: () => Promise.reject(new ApiError("too-large", "It is large.")),
    cut: () => Promise.reject(lost),
  };
  const logins = ["late", "again", "large", "cut", "last"];
  const { outcomes, failure } = await sendFiles(
    [...logins.map((login) => placementOf(login)), placementOf(null, "It is nobody's.")],
    {
      client: { turnInForStudent: async ({ params }) => answers[params.login]() },
      receivedAtByAssignment: new Map(),
      keyOf: () => "key",
      onProgress: () => {},
    },
  );
  expect(failure).toBe(lost);
  expect(outcomes).toMatchObject([
    { status: "imported", warnings: ["It is after the closing time."] },
    { status: "already-imported", submissionId: "2" },
    { status: "refused", problem: "It is large." },
    { status: "unconfirmed" },
    { status: "not-sent" },
    { status: "skipped" },
  ]);
  expect(summarizeImport(outcomes.slice(1, 2))).toBe("1 file was already imported.");
});
