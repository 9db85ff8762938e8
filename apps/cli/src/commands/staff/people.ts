import { Option, type Command } from "commander";
import type { Person, PersonChanges, Role } from "#protocol";
import { pluralise } from "#umix";
import { escapeLine } from "../../terminal/escape.ts";
import { printToStderr } from "../../terminal/print.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { PERSON_COLUMNS } from "./roster.ts";
import { formatTime } from "../../terminal/time.ts";
import { requireAtLeastOneChange } from "./setting-flags.ts";
import { noneAsNull } from "./values.ts";

interface DetailOptions extends JsonOption {
  role?: Role;
  name?: string;
  email?: string;
  studentId?: string;
  section?: string;
}

const ROLE_NAMES: Record<Role, string> = {
  student: "a student",
  ta: "a TA",
  instructor: "an instructor",
};

function roleOption(description: string): Option {
  return new Option("--role <role>", description).choices(Object.keys(ROLE_NAMES));
}

function addPersonOptions(command: Command): Command {
  return command
    .addOption(roleOption("their role"))
    .option("--name <name>", "their name, with the given name first")
    .option("--email <address>", 'their email address, or "none"')
    .option("--student-id <id>", 'their student id, or "none"')
    .option("--section <name>", 'their section, or "none"');
}

function changesOf({ role, name, email, studentId, section }: DetailOptions): PersonChanges {
  return {
    role,
    name,
    email: noneAsNull(email),
    studentId: noneAsNull(studentId),
    section: noneAsNull(section),
  };
}

function describePerson({ login, name, email, studentId, section, role, active }: Person): string {
  const details = [name, email, studentId, section].filter((detail) => detail !== null).join(", ");
  return `${login} (${details}) is ${active ? ROLE_NAMES[role] : "inactive. Their work is kept"}.`;
}

async function update(login: string, body: PersonChanges, options: JsonOption): Promise<void> {
  requireAtLeastOneChange(body);
  const person = await (await loadClient()).updatePerson({ params: { login }, body });
  printResult(options, person, describePerson(person));
  printWarnings(person);
}

export function addPeopleCommands(program: Command): void {
  const people = addGroup(
    program,
    "people",
    "Add, change and remove students, TAs and instructors.",
    'add dsample --role ta --name "Di Sample"',
  );

  addCommand(
    people,
    "list",
    "List everyone, including people who have been removed (deactivated).",
    "",
    "--role ta",
  )
    .addOption(roleOption("list only people with this role"))
    .action(async (options: DetailOptions) => {
      const listed = await (await loadClient()).listPeople({ query: { role: options.role } });
      const columns = PERSON_COLUMNS.toSpliced(1, 0, { heading: "Role", cell: ({ role }) => role });
      printRows(options, listed.people, columns, "Nobody has that role.");
    });

  addPersonOptions(
    addCommand(
      people,
      "add <login>",
      "Add someone: a student, unless --role says otherwise.",
      'dsample --role ta --name "Di Sample"',
    ),
  ).action(async (login: string, options: DetailOptions) => {
    const body = { ...changesOf(options), login, role: options.role ?? "student" };
    const person = await (await loadClient()).addPerson({ body });
    printResult(options, person, describePerson(person));
    printWarnings(person);
    printToStderr(
      escapeLine(
        `To create a token that they can log in with, run: umix token rotate ${person.login}`,
      ),
    );
  });

  addPersonOptions(
    addCommand(people, "set <login>", "Change someone's details or role.", "dsample --section A01"),
  ).action((login: string, options: DetailOptions) => update(login, changesOf(options), options));

  addCommand(people, "remove <login>", "Deactivate someone. Their work is kept.", "bmuller").action(
    (login: string, options: JsonOption) => update(login, { active: false }, options),
  );

  addCommand(people, "restore <login>", "Make someone active again.", "bmuller").action(
    (login: string, options: JsonOption) => update(login, { active: true }, options),
  );

  addCommand(
    people,
    "erase <login>",
    "Permanently erase a person and all their work. Run umix people remove first.",
    "bmuller --confirm bmuller",
  )
    .requiredOption("--confirm <login>", "the login again, since this cannot be undone")
    .action(async (login: string, options: JsonOption & { confirm: string }) => {
      const request = { params: { login }, body: { confirm: options.confirm } };
      const { submissions } = await (await loadClient()).erasePerson(request);
      const text = `Erased ${login} and ${pluralise(submissions, "submission")}.`;
      printResult(options, { login, submissions }, text);
    });

  addCommand(
    people,
    "link [login]",
    "Make a link that signs a person in to the dashboard once. By default it is for you.",
    "",
    "aexample",
  ).action(printSignInLink);
}

async function printSignInLink(givenLogin: string | undefined, options: JsonOption): Promise<void> {
  const client = await loadClient();
  const { currentLogin } = await import("../../login/current-login.ts");
  const login = givenLogin ?? (await client.getMe()).person.login;
  const { path, expiresAt } = await client.createSignInLink({ params: { login } });
  const url = (await currentLogin()).url + path;
  printResult(options, { login, url, expiresAt }, url);
  printToStderr(`It works once, until ${formatTime(expiresAt)}.`);
}
