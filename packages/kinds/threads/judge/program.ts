/** Writes a workload out as a C program, which runs with a student's package or with the built-in one. */
import { ThreadTable } from "../system/thread-table.ts";
import { EXIT, localsBytesIn, type Operation } from "../workload.ts";

interface ThreadCode {
  name: string;
  statements: string[];
}

const PRELUDE = `#include "aux.h"
#include "umix.h"
#include "mythreads.h"

#define SAY(call) (result = (call), Printf ("thread %d: %s gives %d\\n", MyGetThread (), #call, result))
#define START(p) Printf ("thread %d starts with %d\\n", MyGetThread (), p)

static int result;`;

export function programOf(
  { operations }: { operations: readonly Operation[] },
  comment: string[],
): { fileName: string; source: string; excerpt: string } {
  const bytes = localsBytesIn(operations);
  const all: ThreadCode[] = [{ name: "thread0", statements: [] }];
  const table = new ThreadTable(all[0] as ThreadCode);
  for (let next = 0, code; (code = table.get(table.running)); next++) {
    const operation = operations[next] ?? EXIT;
    if (operation.kind === "create") {
      const child = { name: `thread${all.length}`, statements: [] };
      code.statements.push(`SAY (MyCreateThread (${child.name}, ${all.push(child) - 1}));`);
      table.create(() => child);
    } else if (operation.kind === "yield") {
      code.statements.push(`SAY (MyYieldThread (${operation.id}));`);
      if (table.get(operation.id)) table.yieldTo(operation.id);
    } else if (operation.kind === "sched") {
      code.statements.push("MySchedThread ();");
      table.sched();
    } else if (operation.kind !== "locals") {
      if (operation.kind === "exit") code.statements.push("MyExitThread ();");
      else if (code === all[0]) break;
      table.exit();
    }
  }
  const functions = all.map(
    ({ name, statements }) =>
      `void ${name} (int p) { char locals[${bytes}]; START (p); ${statements.join(" ")} }`,
  );
  const parts = [
    comment.map((line) => `// ${line}`).join("\n"),
    PRELUDE,
    `void ${all.map(({ name }) => `${name} (int)`).join(", ")};`,
    functions.join("\n"),
    "void Main () { MyInitThreads (); thread0 (0); }",
  ];
  return {
    fileName: "smallest-failure.c",
    source: `${parts.join("\n\n")}\n`,
    excerpt: functions.join("\n"),
  };
}
