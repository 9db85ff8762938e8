import type { Command } from "commander";
import type { IssuedToken } from "#protocol";
import { Failure, UsageFailure } from "../../failure.ts";
import { count, printJson, printNote } from "../../terminal/print.ts";
import { addCommand, addGroup, connectLazily, printResult, type JsonOption } from "./define.ts";
import { EXCEL_HELP, markForExcel } from "./files.ts";

export interface TokenOptions extends JsonOption {
  excel?: true;
}

export async function printTokens(tokens: IssuedToken[], options: TokenOptions): Promise<void> {
  const { tokensCsv } = await import("#course");
  if (options.json) tokens.forEach((token) => printJson(token));
  else process.stdout.write(markForExcel(tokensCsv(tokens), options));
  printNote(`Issued ${count(tokens.length, "token")}. A token cannot be shown again.`);
}

export function addTokenCommands(program: Command): void {
  const token = addGroup(program, "token", "Replace and revoke tokens.", "rotate aexample");

  addCommand(
    token,
    "rotate [logins...]",
    "Issue new tokens, as CSV. The old ones stop working.",
    "aexample",
    "--all-students > tokens.csv",
  )
    .option("--all-students", "for every active student")
    .option("--excel", EXCEL_HELP)
    .action(rotate);

  addCommand(token, "revoke <login>", "End a person's tokens and sessions.", "aexample").action(
    async (login: string, options: JsonOption) => {
      const { revoked } = await (await connectLazily()).revokeTokens({ params: { login } });
      const text = `${login} cannot sign in until you run umix token rotate ${login}.`;
      printResult(options, { login, revoked }, text);
    },
  );
}

async function rotate(
  named: string[],
  options: TokenOptions & { allStudents?: true },
): Promise<void> {
  if (named.length > 0 === Boolean(options.allStudents)) {
    throw new UsageFailure("Give either logins or --all-students.");
  }
  const client = await connectLazily();
  const { person: me } = await client.getMe();
  const logins = options.allStudents
    ? (await client.listPeople({ query: { role: "student" } })).people
        .filter(({ active }) => active)
        .map(({ login }) => login)
    : [...new Set(named.map((login) => login.toLowerCase()))];
  if (logins.includes(me.login) && logins.length > 1) {
    throw new Failure("Rotate your own token by itself: this command needs it for the others.");
  }
  const issued: IssuedToken[] = [];
  try {
    for (const login of logins) issued.push(await client.rotateToken({ params: { login } }));
  } finally {
    // Whatever goes wrong later, the tokens that these replaced are gone.
    if (issued.length > 0) await printTokens(issued, options);
  }
  if (logins.includes(me.login)) printNote("Your old token has ended. Run umix login again.");
}
