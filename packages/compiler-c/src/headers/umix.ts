/** Umix's own headers. The kit has copies for the student's editor, which a test keeps equal. */
import type { CEdition } from "../module.ts";

/** Not in aux.h alone, which the kit leaves out: Windows allows no file of that name. */
const OUTPUT = `
/* Like printf, but the text appears at once. */
void Printf (const char *format, ...);

/* For debugging: goes to standard error in "umix run", and is ignored in grading. */
void DPrintf (const char *format, ...);
`;

const AUX = `#pragma once
#ifndef NULL
#define NULL ((void *) 0)
#endif
`;

const UMIX = `/* System calls. They are for programs: the kernel cannot make them. */
#pragma once

/* Copies the caller. Gives the parent the child's pid, or -1 if none is free, and the child 0. */
int Fork ();

/* Ends the caller. */
int Exit ();

/* The caller's pid. */
int Getpid ();

/* Yield (p) lets process p run. Gives the pid that ran just before the caller resumed. */
int Yield ();
`;

const SYS = `/* What Umix offers to a kernel. */
#pragma once

/* Pids go from 1 to MAXPROCS, both included. */
#define MAXPROCS 10

/* The pid of the running process. */
int GetCurProc ();

/* Umix's own switch. A kernel that uses it, under either name, gets no points. */
int SwitchContext (int p);
int RefSwitchContext (int p);

/* Halts the system with a message. */
void Panic (char *message);

/* Yours to write: switches to process p. */
int MySwitchContext (int p);
`;

const CONTEXT = `
#include <setjmp.h>
typedef struct { int pid; jmp_buf env; } CONTEXT;

void SaveContext (CONTEXT *c);`;

/** SaveContext has no prototype because in some years it took no argument. */
const CONTEXTS: Record<CEdition, string> = {
  handout: `
/* SaveContext (p) records where the running process p is, but not the values of its variables.
 * It returns now, and returns again when p is restored. */
void SaveContext ();

/* Continues process p where it was saved. Never returns. */
void RestoreContext (int p);
`,
  interim: `${CONTEXT}
void RestoreContext (int p, CONTEXT *c);
`,
  later: `${CONTEXT}
void RestoreContext (CONTEXT *c);
void NewContext (int p, CONTEXT *c);
`,
};

const KERNEL = "int MySwitchContext (int p);\n";

/** The course's own headers lacked these in some years, or gave them another type. */
export const REDECLARABLE = ["Printf", "DPrintf", "RefSwitchContext"];

/** Without the declarations of `ownNames`, which the file makes for itself. */
export function umixHeaders(
  edition: CEdition,
  ownNames: readonly string[] = [],
): Record<string, string> {
  const ours = (text: string): string =>
    text.replace(/^\w+ (\w+) \(.*\);$/gm, (line, name: string) =>
      ownNames.includes(name) ? "" : line,
    );
  return {
    "aux.h": ours(AUX + OUTPUT),
    "umix.h": ours(UMIX + OUTPUT),
    "sys.h": ours(SYS + CONTEXTS[edition] + OUTPUT),
    "mykernel1.h": KERNEL,
    "mycode1.h": KERNEL,
  };
}
