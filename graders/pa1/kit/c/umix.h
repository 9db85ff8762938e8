/* System calls. They are for programs: the kernel cannot make them. */
#pragma once

/* Pids go from 1 to MAXPROCS, both included. */
#define MAXPROCS 10

/* Copies the calling process. Returns the child's pid to the parent, and 0 to the child. Returns -1 if no pid is free. */
int Fork ();

/* Ends the calling process. */
int Exit ();

/* Returns the pid of the calling process. */
int Getpid ();

/* Yield (p) lets process p run. Returns the pid that ran just before the caller resumed. */
int Yield ();

/* Prints like C's printf, but without a buffer, so the text appears at once. */
void Printf (const char *format, ...);

/* Prints debug output. It goes to standard error in "umix run", and grading ignores it. */
void DPrintf (const char *format, ...);
