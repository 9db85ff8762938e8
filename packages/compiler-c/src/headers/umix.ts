/** Umix's own headers. The kit has copies for the student's editor, which a test keeps equal. */
import type { Edition } from "#umix";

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

/** SaveContext has no prototype because in some years it took no argument. */
const CONTEXTS: Record<Edition, string> = {
  handout: `
/* SaveContext (p) records where the running process p is, but not the values of its variables.
 * It returns now, and returns again when p is restored. */
void SaveContext ();

/* Continues process p where it was saved. Never returns. */
void RestoreContext (int p);
`,
  later: `
typedef struct { int pid; long env[10]; } CONTEXT;

void SaveContext (CONTEXT *c);
void RestoreContext (CONTEXT *c);
void NewContext (int p, CONTEXT *c);
`,
};

const KERNEL = "int MySwitchContext (int p);\n";

export function umixHeaders(edition: Edition): Record<string, string> {
  return {
    "aux.h": AUX + OUTPUT,
    "umix.h": UMIX + OUTPUT,
    "sys.h": SYS + CONTEXTS[edition] + OUTPUT,
    "mykernel1.h": KERNEL,
    "mycode1.h": KERNEL,
  };
}
