/* Exercise F: your own context switch
 *
 * This exercise is graded. You write it in mykernel1.c. The program below is exercise E's again,
 * as a first test.
 *
 * Whenever a process yields or exits, the kernel calls MySwitchContext (p) to make process p run.
 * For now that passes the job on to SwitchContext, the switch that Umix comes with. Take that call
 * out, and build the switch from these:
 *
 *   GetCurProc ()        the pid of the running process
 *   SaveContext (p)      records the context of p, which must be the running process
 *   RestoreContext (p)   makes p the running process, and goes on from its recorded context
 *
 * A context is the processor's registers, with the stack pointer and the program counter. It tells
 * where a process is, and holds none of its variables. Umix keeps one for each pid.
 *
 * The recorded program counter points at the end of SaveContext. So RestoreContext does not
 * return, and SaveContext RETURNS TWICE: at once, and again when that context is restored. It gives
 * no result. You must find another way to know which return it is, because only the first should
 * go on to RestoreContext.
 *
 * Then comes the harder part. What MySwitchContext returns is what Yield returns, so it must be the
 * pid of the process that ran just before this one resumed.
 *
 * For both parts, think about where C keeps a variable:
 *
 *   An ordinary local is on the stack. Each process has a stack of its own in the kernel, which
 *   stays as it is while others run.
 *
 *   A static variable is in the data area. There is one copy, whichever process is running, even
 *   if you declare it inside a function.
 *
 * Give every variable the narrowest scope that will do: many people work on a real kernel, and any
 * of them can break a global variable. Make no system calls, such as Getpid. A system call is how a
 * process enters the kernel, and your code is already there. The other rules are in README.md.
 *
 * Run it:   umix run pa1f.c --kernel mykernel1.c
 * See it:   umix run pa1f.c --kernel mykernel1.c --trace
 * Test it:  umix test
 *
 * No program must be able to tell your switch from the built-in one. Grading uses programs that you
 * have not seen, so test with some of your own.
 *
 * Questions
 *
 * 1. Why is the program counter the last thing that SaveContext records?
 * 2. After the second return, whose stack is in use? What are `p` and GetCurProc () then?
 * 3. A new process has never called SaveContext. Where does it go when it is restored?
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
