/* Exercise C: handing over the processor
 *
 * Run it:  umix run pa1c.c
 * See it:  umix run pa1c.c --trace
 *
 * Yield (p) stops the caller and lets process p run. Unix has nothing like it.
 *
 * The caller goes on when another process yields to it, or ends while the caller is the oldest one
 * left. Its Yield then returns the pid of that other process, which may or may not be p.
 *
 * Questions
 *
 * 1. For each line of the output, list the processes that exist and say where each has stopped.
 * 2. No child calls Yield, yet the parent's first Yield returns 2, and its second 3. Why?
 */

#include "umix.h"

/* Returns in the parent only. */
int makeChild (char *which)
{
	int pid = Fork ();

	if (pid == 0) {
		Printf ("I am the %s child, my pid is %d\n", which, Getpid ());
		Exit ();
	}
	return pid;
}

void visit (int child)
{
	Printf ("About to yield to child process whose pid is %d\n", child);
	int from = Yield (child);
	Printf ("Process %d just yielded to me (the parent)\n", from);
}

void Main ()
{
	int first = makeChild ("first");

	Printf ("I am the parent, my pid is %d\n", Getpid ());
	visit (first);
	visit (makeChild ("second"));
}
