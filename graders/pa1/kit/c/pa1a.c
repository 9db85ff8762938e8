/* Exercise A: making a process
 *
 * Run it:  umix run pa1a.c        (or: make pa1a && ./pa1a)
 *
 * Umix is a small relative of Unix. Its names begin with a capital letter: a program starts at
 * Main, as the process whose identifier (pid) is 1, and has these calls among others.
 *
 *   Fork ()      turns the caller, the parent, into two processes by adding a child
 *   Getpid ()    tells the caller its pid
 *   Exit ()      ends the caller; so does returning from Main
 *   Printf ()    is printf without a buffer
 *
 * A child begins as a copy of its parent: every variable, the whole stack, and the place that the
 * parent had reached. So both come back from the one call of Fork, the parent with the child's pid
 * and the child with 0. What either writes afterwards, the other never sees.
 *
 * Umix lets the parent go on, and keeps the child waiting. Other systems may choose otherwise.
 *
 * Questions
 *
 * 1. What would the child print for `pid`? Try it. Why does it need Getpid?
 * 2. Delete the Exit (). Who prints what now?
 * 3. Put the Exit () back, and add printf ("Hello\n") above the Fork, with a small p. Where does
 *    that line appear, and how often? printf keeps its text in the process's memory until the
 *    process ends or calls fflush (stdout).
 */

#include <stdio.h>
#include "umix.h"

void Main ()
{
	int pid = Fork ();

	if (pid == 0) {		/* true in the child alone */
		Printf ("I am the child, my pid is %d\n", Getpid ());
		Exit ();
	}

	Printf ("I am the parent, my pid is %d\n", Getpid ());
	Printf ("I just created a child process whose pid is %d\n", pid);
}
