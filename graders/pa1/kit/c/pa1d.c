/* Exercise D: choosing the order
 *
 * Run it:  umix run pa1d.c
 * See it:  umix run pa1d.c --trace
 *
 * Call the first child's line A, the second child's B and the parent's P. They now come as ABP.
 *
 * Questions
 *
 * 1. Get each of BAP, BPA, PAB, PBA and APB by adding calls of Yield, anywhere and as many as you
 *    need. Remove nothing and move nothing. Remember which pids a child can know.
 */

#include "umix.h"

void Main ()
{
	int parent = Getpid ();

	int first = Fork ();
	if (first == 0) {
		Printf ("I am the first child, my pid is %d\n", Getpid ());
		Exit ();
	}

	Yield (first);

	int second = Fork ();
	if (second == 0) {
		Printf ("I am the second child, my pid is %d\n", Getpid ());
		Exit ();
	}

	Yield (second);

	Printf ("I am the parent, my pid is %d\n", parent);
}
