/* What Umix offers to a kernel. */
#pragma once

/* Pids go from 1 to MAXPROCS, both included. */
#define MAXPROCS 10

/* Returns the pid of the running process. */
int GetCurProc ();

/* Umix's built-in context switch. A kernel that uses SwitchContext or RefSwitchContext gets no points. */
int SwitchContext (int p);

/* Umix's built-in context switch. A kernel that uses SwitchContext or RefSwitchContext gets no points. */
int RefSwitchContext (int p);

/* Halts the system with a message. */
void Panic (char *message);

/* Prints like C's printf, but without a buffer, so the text appears at once. */
void Printf (const char *format, ...);

/* Prints debug output. It goes to standard error in "umix run", and grading ignores it. */
void DPrintf (const char *format, ...);

/* Yours to write: switches to process p. */
int MySwitchContext (int p);

/* SaveContext (p) records where the running process p is, but not the values of its variables.
 * It returns now, and returns again when p is restored. */
void SaveContext ();

/* Continues process p where it was saved. Never returns. */
void RestoreContext (int p);
