/** Generates Umix's own headers from the declarations of a kind of assignment. */
import type { Api, Kind } from "#umix";

const NULL = "#ifndef NULL\n#define NULL ((void *) 0)\n#endif\n";

function declarationsOf({ calls, constants }: Api): string[] {
  return [
    ...Object.entries(constants).map(
      ([name, [value, doc]]) => `/* ${doc} */\n#define ${name} ${value}\n`,
    ),
    ...calls.filter(({ c }) => c).map(({ doc, c }) => `/* ${doc} */\n${c}\n`),
  ];
}

/** Returns the first edition (version of the C interface) that the kind lists, or null. */
export function defaultEdition({ c }: Kind): string | null {
  return Object.keys(c.editions ?? {})[0] ?? null;
}

/**
 * Returns the Umix functions for which a student's file may give its own prototype in place of the
 * header's. In some years the course's headers lacked them, or gave them other types.
 */
export function redeclarableIn({ c, kernel, program, entryPoints }: Kind): string[] {
  return (
    c.redeclarable ?? [...kernel.calls, ...program.calls, ...entryPoints].map(({ name }) => name)
  );
}

/**
 * Returns the text of each header, by file name. The declarations of `redeclaredNames` are left
 * out, because the file has its own.
 */
export function umixHeaders(
  kind: Kind,
  edition: string | null = defaultEdition(kind),
  redeclaredNames: readonly string[] = [],
): Record<string, string> {
  const header = (title: string, parts: string[]): string =>
    [`/* ${title} */\n#pragma once\n`, ...parts]
      .join("\n")
      .replace(/^\w+ (\w+) \(.*\);$/gm, (line, name: string) =>
        redeclaredNames.includes(name) ? "" : line,
      );
  const printing = kind.program.calls.filter(({ prints, formats }) => prints === true || formats);
  const solutionHeader = header(
    "This is the header for your own file. The README says which functions your file must define.",
    [
      ...declarationsOf({ calls: [], constants: kind.c.isLibrary ? kind.program.constants : {} }),
      ...kind.entryPoints.flatMap(({ c }) => (c ? `${c}\n` : [])),
    ],
  );
  return {
    "aux.h": header("Output.", [NULL, ...declarationsOf({ calls: printing, constants: {} })]),
    "umix.h": header(
      "System calls. They are for programs: the kernel cannot make them.",
      declarationsOf(kind.program),
    ),
    "sys.h": header("What Umix offers to a kernel.", [
      ...declarationsOf(kind.kernel),
      ...(edition === null ? [] : [kind.c.editions?.[edition]?.declarations ?? ""]),
    ]),
    ...Object.fromEntries(kind.c.headers.map((name) => [name, solutionHeader])),
  };
}
