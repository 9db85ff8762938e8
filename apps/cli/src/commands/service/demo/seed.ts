import { globSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { Temporal } from "temporal-polyfill";
import { isClangInstalled } from "#engine";
import { installedPath } from "#installation";
import { DEFAULT_KIND, KINDS } from "#kinds";
import { type Client, createClient, type IssuedToken } from "#protocol";
import { fileNameIn, type Kind } from "#umix";
import { HOUR_MS, planClass } from "./plan.ts";

export const ASSIGNMENT = DEFAULT_KIND.grader;
/** This is the login of the student account that is offered to the person who runs the demo. */
export const VISITOR = "visitor";

const TIMEZONE = "America/Los_Angeles";

/**
 * The server's clock in the demo. It can be set to a past time, so that the made-up turn-ins are
 * spread over earlier days.
 */
export class DemoClock {
  #frozenAt: Date | null = null;

  readonly now = (): Date => this.#frozenAt ?? new Date();

  async runFrozenAt(time: Date, action: () => Promise<unknown>): Promise<void> {
    this.#frozenAt = time;
    await action().finally(() => (this.#frozenAt = null));
  }
}

/**
 * Fills the course with the made-up class through the API, as real users would. It skips whatever
 * an earlier run of the demo has already added.
 */
export async function seedClass(url: string, staff: Client, clock: DemoClock): Promise<void> {
  const { logins, due, tokens } = await enrol(staff);
  const { students } = await staff.listStudents({ params: { assignment: ASSIGNMENT } });

  for (const { login, extended, turnIns } of planClass(logins, due)) {
    const existingTurnInCount =
      students.find((student) => student.login === login)?.submissionCount ?? Infinity;
    if (existingTurnInCount >= turnIns.length) continue;
    const { token } =
      tokens.find((issued) => issued.login === login) ??
      (await staff.rotateToken({ params: { login } }));
    if (extended) await grantExtension(staff, login, new Date(due.getTime() + 48 * HOUR_MS));
    const student = createClient({ url, token });
    for (const { kernel, at } of turnIns.slice(existingTurnInCount)) {
      const bytes = await readFile(installedPath("fixtures/samples/pa1", kernel));
      const file = { name: fileNameIn(DEFAULT_KIND, "typescript") ?? kernel, bytes };
      await clock.runFrozenAt(at, () =>
        student.turnIn({ params: { assignment: ASSIGNMENT }, file }),
      );
    }
  }
  await grantExtension(staff, VISITOR, new Date(due.getTime() + 365 * 24 * HOUR_MS));
  for (const kind of KINDS)
    if (kind !== DEFAULT_KIND) await addLaterAssignment(staff, kind, logins);
}

/**
 * Adds an assignment with no deadline, and turns in each of its sample solutions as a different
 * student.
 */
async function addLaterAssignment(staff: Client, kind: Kind, logins: string[]): Promise<void> {
  const assignment = kind.grader;
  const { assignments } = await staff.listAssignments();
  if (assignments.some(({ name }) => name === assignment)) return;
  await staff.createAssignment({ body: { name: assignment, graderVersion: assignment } });

  const name =
    fileNameIn(kind, "typescript") ?? (isClangInstalled() ? fileNameIn(kind, "c") : undefined);
  if (name === undefined) return;
  const folder = installedPath("fixtures/samples", assignment);
  const samples = globSync(`{correct,wrong}/*${extname(name)}`, { cwd: folder });
  for (const [index, sample] of samples.sort().slice(0, logins.length).entries()) {
    const file = { name, bytes: await readFile(join(folder, sample)) };
    await staff.turnInForStudent({ params: { assignment, login: logins[index] as string }, file });
  }
}

interface Enrolled {
  logins: string[];
  due: Date;
  tokens: IssuedToken[];
}

/**
 * Imports the roster and sets the deadline. Tokens are issued only on the demo's first run, since a
 * later run would also issue them to students whom the user has imported.
 */
async function enrol(staff: Client): Promise<Enrolled> {
  const params = { assignment: ASSIGNMENT };
  const bytes = await readFile(installedPath("fixtures/demo/roster.csv"));
  const { people } = await staff.listPeople({ query: { role: "student" } });
  if (people.length === 0) await staff.importRoster({ file: { name: "roster.csv", bytes } });
  const tokens = people.length === 0 ? (await staff.issueTokens()).tokens : [];
  const body = { due: pastDeadline(), timezone: TIMEZONE };
  const dueAt =
    (await staff.getAssignment({ params })).dueAt ??
    (await staff.updateAssignment({ params, body })).dueAt;
  const logins = bytes.toString().match(/(?<=\n)\w+/g) ?? [];
  return {
    logins: logins.filter((login) => login !== VISITOR),
    due: new Date(dueAt as string),
    tokens,
  };
}

/**
 * Returns the demo's deadline: 22:00 two or three days ago, so that even the made-up late turn-ins
 * have times in the past.
 */
function pastDeadline(): string {
  const day = Temporal.Now.zonedDateTimeISO(TIMEZONE).subtract({ hours: 60 }).toPlainDate();
  return `${day.toString()} 22:00`;
}

async function grantExtension(staff: Client, login: string, due: Date): Promise<void> {
  const params = { assignment: ASSIGNMENT, login };
  if ((await staff.getStanding({ params })).deadline.extended) return;
  await staff.setExtension({ params, body: { due: due.toISOString() } });
}
