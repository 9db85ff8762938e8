import { existsSync } from "node:fs";
import { relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { installedPath } from "#installation";
import { type ApiResponse, type Client, createClient } from "#protocol";
import type { Database } from "#store";
import { pluralise } from "#umix";
import { Failure } from "../../../failure.ts";
import { shellQuote } from "../../../terminal/escape.ts";
import { indent, print, printToStderr } from "../../../terminal/print.ts";
import { ProgressBar } from "../../../terminal/progress.ts";
import { style } from "../../../terminal/style.ts";
import { formatTable } from "../../../terminal/table.ts";
import { ASSIGNMENT, DemoClock, seedClass, VISITOR } from "./seed.ts";

type Student = ApiResponse<"listStudents">["students"][number];

const params = { assignment: ASSIGNMENT };

/** `umix serve --demo`, which fills a course with a made-up class and prints how to explore it. */
export class Demo {
  readonly folder = installedPath(".umix-demo");
  readonly clock = new DemoClock();

  constructor() {
    if (existsSync(installedPath("fixtures/demo"))) return;
    throw new Failure(
      "The demo needs sample solutions, and the installed package has none.",
      "Run npm start in a git clone of Umix Grader, or leave out --demo.",
    );
  }

  async refuseRealCourse(db: Database): Promise<void> {
    const people = await db.selectFrom("people").select("login").execute();
    if (people.length <= 1 || people.some(({ login }) => login === VISITOR)) return;
    throw new Failure(
      "The demo would add made-up students to a real course.",
      "Leave out --data and unset DATABASE_URL. The demo then keeps its data in a separate folder.",
    );
  }

  async run(url: string, token: string, stopping: AbortSignal): Promise<void> {
    const staff = createClient({ url, token });
    printToStderr("A made-up class is turning in its kernels...");
    await seedClass(url, staff, this.clock);
    await waitForGrades(staff, stopping);
    const { students } = await staff.listStudents({ params });
    const { maxScore } = await staff.getAssignment({ params });
    print(`\n${indent(formatGrades(students, maxScore))}\n`);

    const { person } = await staff.getMe();
    const link = await staff.createSignInLink({ params: { login: person.login } });
    const visitor = await staff.rotateToken({ params: { login: VISITOR } });
    // Rotating a token invalidates its owner's sign-in links, so the link is made after the
    // rotation.
    const { path } = await staff.createSignInLink({ params: { login: VISITOR } });
    const workbenchPath = path.replace("#", `?workbench=${ASSIGNMENT}#`);
    const command = `node ${shellPathOf("bin/turninprogram1.js")}`;
    print(`Open the dashboard (this link works only once):\n  ${style.bold(url + link.path)}`);
    print(`Or sign in at ${url} with the instructor's token:\n  ${token}\n`);
    print("Write a kernel in the workbench, as a student (this link also works only once):");
    print(`  ${style.bold(url + workbenchPath)}\n`);
    print("To turn in a kernel, run this in another terminal. You can name your own file instead:");
    print(
      `  UMIX_URL=${url} UMIX_TOKEN=${visitor.token} ${command} ` +
        `${shellPathOf("fixtures/samples/pa1/wrong/pid-in-a-local.ts")}\n`,
    );
  }
}

/** Returns the file's path relative to the current folder, quoted for a shell. */
function shellPathOf(file: string): string {
  return shellQuote(relative(process.cwd(), installedPath(file)));
}

async function waitForGrades(staff: Client, stopping: AbortSignal): Promise<void> {
  const { counts } = await staff.getOverview({ params });
  const progress = new ProgressBar("Grading");
  for (;;) {
    const { queue } = await staff.getOperations();
    const left = queue.waiting + queue.running;
    if (left === 0) return progress.clear();
    progress.update(counts.submissions - left, counts.submissions);
    await sleep(200, undefined, { signal: stopping });
  }
}

/**
 * Returns a table with a row for each group of students who have the same grade for the same
 * reason, highest grade first.
 */
function formatGrades(students: Student[], maxScore: number): string {
  const remark = (student: Student): string => reasonForGrade(student, maxScore);
  const sorted = students.toSorted((a, b) => (b.grade.score ?? -1) - (a.grade.score ?? -1));
  const groups = Map.groupBy(sorted, (student) => `${student.grade.score} ${remark(student)}`);
  const rows = [...groups.values()].map((group) => ({
    ...(group[0] as Student),
    size: group.length,
  }));
  return formatTable<(typeof rows)[number]>(rows, [
    { heading: "Grade", cell: ({ grade }) => grade.score, align: "right" },
    { heading: "Students", cell: ({ size }) => size, align: "right" },
    { heading: "Example student", cell: ({ name }) => name },
    { heading: "Why", cell: remark },
  ]);
}

function reasonForGrade({ grade, diagnosis }: Student, maxScore: number): string {
  if (grade.status !== "graded") return grade.status === "missing" ? "No turn-in" : grade.status;
  const verdict = diagnosis?.title ?? (grade.score === 0 ? "Rejected" : "Passes every test");
  if (grade.lateDays > 0) return `${verdict}; ${pluralise(grade.lateDays, "day")} late`;
  const isDeducted = diagnosis === null && grade.score !== 0 && grade.score !== maxScore;
  return isDeducted ? `${verdict}, but loses points for breaking a code rule` : verdict;
}
