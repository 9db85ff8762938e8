/* Your kernel, and the only file that you turn in. pa1f.c explains the task.
 *
 * Debug with DPrintf, which grading ignores. What Printf prints counts as output.
 */

#include "sys.h"

/* Switches from the running process to process p.
 * Returns the pid of the process that ran just before the caller resumed.
 */
int MySwitchContext (int p)
{
	/* Put your own switch here. A kernel that still calls SwitchContext scores zero. */
	return SwitchContext (p);
}
