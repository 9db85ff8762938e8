/** The slips of a mind: a variable in the wrong place, or one situation overlooked. */
import { MAXPROCS } from "#umix";
import { grouped } from "../text.ts";
import { textOf, type Mutation, type Syntax } from "./syntax.ts";

const CURRENT = "mutantCurrent()";
const PRELUDE = `import { GetCurProc as mutantCurrent } from "umix/kernel"; let mutantCalls = 0;`;

const pointAt = (offset: number): { start: number; end: number } => ({
  start: offset,
  end: offset,
});

/** Each variable of the module moved into MySwitchContext, and each of its own moved out. */
function moves({ text, program, body }: Syntax): Mutation[] {
  if (body === null) return [];
  const scopes = [
    { statements: program.body, to: (body.start ?? 0) + 1, becomes: "a local" },
    { statements: body.body, to: 0, becomes: "module-level" },
  ];
  return scopes.flatMap(({ statements, to, becomes }) =>
    statements
      .filter((statement) => statement.type === "VariableDeclaration")
      .map((declaration) => ({
        at: declaration,
        description: `${textOf(text, declaration)} made ${becomes}`,
        edits: [
          { span: declaration, by: "" },
          { span: pointAt(to), by: `${textOf(text, declaration)};` },
        ],
      })),
  );
}

function blindSpots({ body, parameter }: Syntax): Mutation[] {
  if (body === null || parameter === null) return [];
  const pids = Array.from({ length: MAXPROCS }, (_, index) => index + 1);
  const situations: [description: string, condition: string][] = [
    ["on a yield to oneself", `${parameter} === ${CURRENT}`],
    ...pids.flatMap((pid): [string, string][] => [
      [`on a switch to pid ${pid}`, `${parameter} === ${pid}`],
      [`when pid ${pid} yields to itself`, `${parameter} === ${pid} && ${CURRENT} === ${pid}`],
    ]),
    ["on a switch from pid 9 to pid 4", `${CURRENT} === 9 && ${parameter} === 4`],
    ...[256, 16_384].map((count): [string, string] => [
      `on switch ${grouped(count)}`,
      `++mutantCalls === ${count}`,
    ]),
  ];
  return situations.map(([when, condition]) => ({
    at: body,
    description: `returns 0 without switching ${when}`,
    edits: [
      { span: pointAt(0), by: PRELUDE },
      { span: pointAt((body.start ?? 0) + 1), by: `if (${condition}) return 0;` },
    ],
  }));
}

export function designMutations(syntax: Syntax): Mutation[] {
  return [...moves(syntax), ...blindSpots(syntax)];
}
