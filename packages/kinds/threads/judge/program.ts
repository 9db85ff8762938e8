/**
 * Converts a workload (a list of thread calls) into the source of a C program, which runs with a
 * student's thread package or with the built-in one.
 */
import { failingProgramFileName, functionOf, type WrittenProgram } from "#grading";
import { ThreadTable } from "../system/thread-table.ts";
import { EXIT, localsBytesIn, type Operation } from "../workload.ts";

interface ThreadCode {
  name: string;
  statements: string[];
}

const PRELUDE = `#include "aux.h"
#include "umix.h"
#include "mythreads.h"

#define PRINT_RESULT(call) (result = (call), Printf("thread %d: %s returned %d\\n", MyGetThread(), #call, result))
#define PRINT_START(p) Printf("thread %d starts with %d\\n", MyGetThread(), p)

static int result;`;

const MAIN = functionOf("void Main()", ["MyInitThreads();", "thread0(0);"], "c");

/**
 * Returns the code of each thread, by assigning each operation to the thread that makes it. The
 * first is the thread that runs Main.
 */
function threadsOf(operations: readonly Operation[]): ThreadCode[] {
  const first: ThreadCode = { name: "thread0", statements: [] };
  const all = [first];
  const table = new ThreadTable(first);
  for (let next = 0; ; next++) {
    const code = table.get(table.running);
    const operation = operations[next] ?? EXIT;
    if (code === undefined || (operation.kind === "return" && code === first)) return all;
    if (operation.kind === "create") {
      const child = { name: `thread${all.length}`, statements: [] };
      code.statements.push(`PRINT_RESULT(MyCreateThread(${child.name}, ${all.length}));`);
      all.push(child);
      table.create(() => child);
    } else if (operation.kind === "yield") {
      code.statements.push(`PRINT_RESULT(MyYieldThread(${operation.id}));`);
      if (table.get(operation.id)) table.yieldTo(operation.id);
    } else if (operation.kind === "sched") {
      code.statements.push("MySchedThread();");
      table.sched();
    } else if (operation.kind !== "locals") {
      if (operation.kind === "exit") code.statements.push("MyExitThread();");
      table.exit();
    }
  }
}

/**
 * Returns the whole program, and an excerpt for the report that leaves out the boilerplate of each
 * thread.
 */
export function programOf(
  { operations }: { operations: readonly Operation[] },
  comment: string[],
): WrittenProgram {
  const threads = threadsOf(operations);
  const locals = `char locals[${localsBytesIn(operations)}];`;
  const functionsWith = (opening: string[]): string[] =>
    threads.map(({ name, statements }) =>
      functionOf(`void ${name}(int p)`, [...opening, ...statements], "c"),
    );
  const paragraphs = [
    comment.map((line) => `// ${line}`).join("\n"),
    PRELUDE,
    threads.map(({ name }) => `void ${name}(int p);`).join("\n"),
    ...functionsWith([locals, "PRINT_START(p);"]),
    MAIN,
  ];
  const needsLocals = operations.some(({ kind }) => kind === "locals");
  return {
    fileName: failingProgramFileName("c"),
    source: `${paragraphs.join("\n\n")}\n`,
    excerpt: functionsWith(needsLocals ? [locals] : []).join("\n"),
  };
}
