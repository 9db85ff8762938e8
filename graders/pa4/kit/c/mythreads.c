/* Your thread package, and the only file that you turn in. README.md gives the rules.
 *
 * As it stands it knows only thread 0. What it prints is debug output, which grading ignores.
 */

#include <setjmp.h>
#include "aux.h"
#include "umix.h"
#include "mythreads.h"

/* The bytes of stack for each thread. */
#define STACKSIZE 65536

static struct {
	int isLive;
	jmp_buf context;
} threads[MAXTHREADS];

/* Called first, and once. The caller becomes thread 0. Reserve the stacks here. */
void MyInitThreads ()
{
	threads[0].isLive = 1;
}

/* Queues a thread that will run f (p), and does not switch. Returns its id, or -1 if all are taken. */
int MyCreateThread (void (*f) (), int p)
{
	return -1;
}

/* Runs thread t. Later returns the id of the thread that yielded back, or -1 at once for a bad id. */
int MyYieldThread (int t)
{
	return t == 0 ? 0 : -1;
}

/* Returns the running thread's id. */
int MyGetThread ()
{
	return 0;
}

/* The caller goes to the back of the queue, and the thread at the front runs. */
void MySchedThread ()
{
}

/* Ends the running thread, and runs the front of the queue. After the last thread it calls Exit. */
void MyExitThread ()
{
	Exit ();
}
