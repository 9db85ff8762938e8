import { Option, type Command } from "commander";
import { open, rm, type FileHandle } from "node:fs/promises";
import type { IssuedToken } from "#protocol";
import { pluralise } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { printFile, printJson, printToStderr } from "../../terminal/print.ts";
import { addCommand, addGroup, loadClient, printResult, type JsonOption } from "./define.ts";
import { EXCEL_HELP, withBomIfExcel } from "./files.ts";

export interface TokenOptions extends JsonOption {
  output?: string;
  excel?: true;
}

export function addTokenOptions(command: Command): Command {
  return command
    .addOption(new Option("-o, --output <file>", "write to a new file").conflicts("json"))
    .option("--excel", EXCEL_HELP);
}

async function createTokenFile(path: string): Promise<FileHandle> {
  try {
    return await open(path, "wx", 0o600);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    const hint = "Choose another name. That file may hold the only copy of earlier tokens.";
    throw new Failure(`${path} already exists, so no token was issued.`, hint);
  }
}

/**
 * Calls `issue` with an empty array, writes out the tokens that it adds to that array, and returns
 * their count. A token can never be shown again. So the output file is created before any token is
 * issued, an existing file is never overwritten, and the tokens issued so far are written even if
 * `issue` fails.
 */
export async function deliverTokens(
  options: TokenOptions,
  issue: (tokens: IssuedToken[]) => Promise<void>,
): Promise<number> {
  const { tokensCsv } = await import("#course");
  const { output, json } = options;
  await using file = output === undefined ? null : await createTokenFile(output);
  const tokens: IssuedToken[] = [];
  const deliver = async (): Promise<void> => {
    const csv = withBomIfExcel(tokensCsv(tokens), options);
    if (file !== null) await file.writeFile(csv);
    else if (json) tokens.forEach((token) => printJson(token));
    else printFile(csv);
    if (tokens.length === 0) return;
    printToStderr(`Issued ${pluralise(tokens.length, "token")}. A token cannot be shown again.`);
  };
  try {
    await issue(tokens);
  } catch (error) {
    if (tokens.length > 0) await deliver();
    throw error;
  } finally {
    // An empty file is removed, because it would make the next run with the same --output fail.
    if (tokens.length === 0 && output !== undefined) await rm(output);
  }
  await deliver();
  return tokens.length;
}

export function addTokenCommands(program: Command): void {
  const token = addGroup(program, "token", "Replace and revoke tokens.", "rotate aexample");

  addTokenOptions(
    addCommand(
      token,
      "rotate [logins...]",
      "Issue new tokens, as CSV. The old ones stop working.",
      "aexample",
      "--all-students --output tokens.csv",
    ),
  )
    .option("--all-students", "rotate every active student's token")
    .action(rotate);

  addCommand(
    token,
    "revoke <login>",
    "Revoke a person's tokens, and sign them out of every device and browser.",
    "aexample",
  ).action(async (login: string, options: JsonOption) => {
    const client = await loadClient();
    // The person's linked sign-in accounts are fetched first, because this command may revoke its
    // own token. Errors are ignored, because an older server lacks this route.
    const { accounts } = await client
      .listTiedAccounts({ params: { login } })
      .catch(() => ({ accounts: [] }));
    const { revoked } = await client.revokeTokens({ params: { login } });
    const text =
      accounts.length === 0
        ? `${login} cannot sign in until you run umix token rotate ${login}.`
        : `${login} is signed out, but can still sign in with a campus or course site account. See umix account list ${login}.`;
    printResult(options, { login, revoked }, text);
  });
}

async function rotate(
  givenLogins: string[],
  options: TokenOptions & { allStudents?: true },
): Promise<void> {
  if (givenLogins.length > 0 === Boolean(options.allStudents)) {
    throw new UsageFailure("Give either logins or --all-students.");
  }
  const client = await loadClient();
  const { person: me } = await client.getMe();
  const logins = options.allStudents
    ? (await client.listPeople({ query: { role: "student" } })).people
        .filter(({ active }) => active)
        .map(({ login }) => login)
    : [...new Set(givenLogins.map((login) => login.toLowerCase()))];
  if (logins.includes(me.login) && logins.length > 1) {
    throw new Failure(
      "Rotate your own token in a separate command. Your current token is needed to rotate the other people's tokens.",
    );
  }
  await deliverTokens(options, async (tokens) => {
    for (const login of logins) tokens.push(await client.rotateToken({ params: { login } }));
  });
  if (logins.includes(me.login))
    printToStderr("Your old token no longer works. Run umix login again.");
}
