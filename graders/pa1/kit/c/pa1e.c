/* Exercise E: a ring of processes
 *
 * Run it:  umix run pa1e.c
 * See it:  umix run pa1e.c --trace
 *
 * The processor goes twice round a ring of four processes. In exercise F this program runs on your
 * own kernel, so learn here what it should print, well enough to write that down unaided.
 *
 * Questions
 *
 * 1. There are four copies of `newest`. What is in each when its process leaves the loop?
 * 2. Explain the order of the lines, and every number that follows "resumed by".
 * 3. Why do the processes exit as 1, 2, 3, 4 when the ring goes 1, 4, 3, 2?
 */

#include "umix.h"

#define CHILDREN 3

void passTwiceTo (int next)
{
	Printf ("%d yielding to %d\n", Getpid (), next);
	int from = Yield (next);
	Printf ("%d resumed by %d, yielding to %d\n", Getpid (), from, next);
	Yield (next);
	Printf ("%d exiting\n", Getpid ());
}

void Main ()
{
	int newest = Getpid ();

	for (int made = 0; made < CHILDREN; made++) {
		Printf ("%d about to fork\n", Getpid ());
		int child = Fork ();
		if (child == 0) {
			Printf ("%d starting\n", Getpid ());
			break;
		}
		Printf ("%d just forked %d\n", Getpid (), child);
		newest = child;
	}

	passTwiceTo (newest);
}
