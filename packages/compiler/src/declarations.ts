import type { Api, Kind } from "#umix";
import { MODULES } from "./runtime/api.ts";

function declareModule(name: string, { calls, constants }: Api): string {
  const members = [
    ...Object.entries(constants).map(([constant, [, doc]]) => [doc, `const ${constant}: number`]),
    ...calls.filter(({ ts }) => ts).map(({ name, doc, ts }) => [doc, `function ${name}${ts}`]),
  ];
  const lines = members.map(([doc, declaration]) => `  /** ${doc} */\n  export ${declaration};\n`);
  return `declare module "${name}" {\n${lines.join("\n")}}\n`;
}

/** Returns the text of umix.d.ts, which tells a student's editor about Umix's calls. */
export function typeDeclarations(kind: Kind): string {
  return `// Tells your editor what Umix offers, so that it can complete and explain each call.
// Nothing here is run or graded, and changing it changes nothing in Umix.

${declareModule(MODULES.program, kind.program)}
${declareModule(MODULES.kernel, kind.kernel)}
declare const console: {
  /** For debugging: it goes to standard error, and grading ignores it. */
  log(...values: unknown[]): void;
};
`;
}
