import type { Command } from "commander";
import type { AccountLink } from "#protocol";
import { wholeNumber } from "../../options.ts";
import type { Column } from "../../terminal/table.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  type JsonOption,
} from "./define.ts";

/**
 * The columns of `umix account list`. Each row is an external account (campus sign-in, Canvas or
 * Moodle) and the person in the course to whom it is linked.
 */
const COLUMNS: Column<AccountLink>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Account id", cell: ({ id }) => id, align: "right" },
  { heading: "Provider", cell: ({ issuer }) => issuer },
  {
    heading: "Account",
    cell: ({ claims: { name, login, email, studentId }, subject }) =>
      [name, login, email, studentId].filter(Boolean).join(", ") || subject,
  },
  {
    heading: "State",
    cell: ({ state, basis, reason }) =>
      state === "tied" ? describeLink(basis) : `Not confirmed. ${reason}`,
  },
];

const LINK_REASONS: Record<NonNullable<AccountLink["basis"]>, string> = {
  login: "the login matched",
  email: "the email matched",
  studentId: "the student id matched",
  added: "the person was added with this account",
  self: "confirmed by the person",
  instructor: "confirmed by an instructor",
};

function describeLink(basis: AccountLink["basis"]): string {
  return basis === null ? "Linked" : `Linked (${LINK_REASONS[basis]})`;
}

async function list(
  wantedLogin: string | undefined,
  options: JsonOption & { waiting?: true },
): Promise<void> {
  const { accounts } = await (await loadClient()).listAccounts();
  const rows = accounts
    .filter(({ login }) => wantedLogin === undefined || login === wantedLogin.toLowerCase())
    .filter(({ state }) => !options.waiting || state === "waiting");
  const none = options.waiting ? "No account is waiting to be confirmed" : "There is no account";
  printRows(
    options,
    rows,
    COLUMNS,
    `${none}${wantedLogin === undefined ? "" : ` for ${wantedLogin}`}.`,
  );
}

export function addAccountCommands(program: Command): void {
  const about =
    "List, confirm and remove the external accounts (campus sign-in, Canvas or Moodle) that people sign in with.";
  const account = addGroup(program, "account", about, "list --waiting");
  const addCommandWithAccountId = (name: string, description: string): Command =>
    addCommand(account, `${name} <login>`, description, "dsample 7").argument(
      "<id>",
      "the account's id, from umix account list",
      wholeNumber(1),
    );

  addCommand(
    account,
    "list [login]",
    "List the accounts, and the person that each belongs to.",
    "",
    "aexample",
  )
    .option("--waiting", "list only the accounts that are waiting to be confirmed")
    .action(list);

  addCommandWithAccountId(
    "confirm",
    "Confirm that a waiting account belongs to this person.",
  ).action(async (login: string, id: number, options: JsonOption) => {
    await (await loadClient()).confirmAccount({ params: { login, id } });
    printResult(
      options,
      { login, id, state: "tied" },
      `${login} can now sign in with account ${id}.`,
    );
  });

  addCommandWithAccountId(
    "remove",
    "Stop this person from signing in with an account, whether or not it was confirmed.",
  ).action(async (login: string, id: number, options: JsonOption) => {
    await (await loadClient()).removeAccount({ params: { login, id } });
    const text = `${login} can no longer sign in with account ${id}. Sessions and tokens that were obtained with it no longer work.`;
    printResult(options, { login, id, state: "removed" }, text);
  });
}
