/* Your semaphores, and one of the two files that you turn in. README.md gives the rules.
 *
 * So far MyWait and MySignal only count. Make them block and wake processes, with Block, Unblock and
 * GetCurProc. Nothing preempts the kernel. What it prints is debug output, which grading ignores.
 */

#include "aux.h"
#include "sys.h"
#include "mykernel3.h"

static int values[MAXSEMS];
static int made;

/* Called once, at boot. */
void InitSem ()
{
	made = 0;
}

/* Returns the id of a new semaphore with the value v, or -1 if there are MAXSEMS already. */
int MySeminit (int v)
{
	if (made == MAXSEMS) return -1;
	values[made] = v;
	return made++;
}

/* Subtracts 1 from semaphore s. If there is nothing to take, it must block until there is. */
void MyWait (int s)
{
	values[s]--;
}

/* Adds 1 to semaphore s. It never blocks. */
void MySignal (int s)
{
	values[s]++;
}
