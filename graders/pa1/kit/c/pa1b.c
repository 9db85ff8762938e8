/* Exercise B: two children
 *
 * Run it:  umix run pa1b.c
 * See it:  umix run pa1b.c --trace
 *
 * Nothing ever interrupts a process in Umix. This parent forks twice and never yields, so both
 * children wait until it has ended.
 *
 * Questions
 *
 * 1. Predict the order of the five lines before you run the program.
 * 2. Both children are ready when the parent ends. By what rule does Umix pick one?
 * 3. Move the parent's first two Printf calls to the mark HERE. Why is one pid wrong now, and how
 *    can you put it right?
 */

#include "umix.h"

void startAsChild (char *which)
{
	Printf ("I am the %s child, my pid is %d\n", which, Getpid ());
	Exit ();
}

void Main ()
{
	int pid = Fork ();

	if (pid == 0)
		startAsChild ("first");

	Printf ("I am the parent, my pid is %d\n", Getpid ());
	Printf ("I just created a child process whose pid is %d\n", pid);

	pid = Fork ();
	if (pid == 0)
		startAsChild ("second");

	/* HERE */

	Printf ("I (the parent) just created a second child process whose pid is %d\n", pid);
}
