import { afterAll, expect, it } from "vitest";
import { testKernel } from "#grading";
import { createSandbox } from "#sandbox";
import { isProgram, isSourceName } from "#student";
import { languageOf } from "#umix";
import { KITS, workloadsIn } from "./kits.ts";
import { samplesOf } from "./later-kinds.ts";

const sandbox = createSandbox({ processes: 1, realm: "isolate" });
afterAll(() => sandbox.close());

it.each(KITS.filter(({ grader }) => grader.judge.workloadTools))(
  "a right solution passes the exercises and examples of $name in $language",
  async ({ name, language, grader, files }) => {
    const { fileName, bytes } = samplesOf(name).find(
      (sample) => sample.diagnosis === null && languageOf(sample.fileName) === language,
    );
    const programs = Object.entries(files)
      .map(([name, text]) => ({ name, text }))
      .filter((file) => isSourceName(file.name) && isProgram(file));
    // The two languages have the same examples.
    const workloads = language === "c" ? workloadsIn(files) : [];
    const kernel = { name: fileName, text: bytes.toString() };
    const result = await testKernel(sandbox, { ...grader, kernel, programs, workloads });
    expect(result.brokenPrograms).toEqual([]);
    expect(result.tests.map(({ status }) => status)).toEqual(
      [...workloads, ...programs].map(() => "passed"),
    );
  },
);
