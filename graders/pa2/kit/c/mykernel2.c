/* Your scheduler, and the only file that you turn in. README.md gives the rules.
 *
 * It has a table of processes and the policy ARBITRARY. Add the other four.
 * What it prints is debug output, which grading ignores.
 */

#include "aux.h"
#include "sys.h"
#include "mykernel2.h"

/* The ticks from one timer interrupt to the next. */
#define TIMERINTERVAL 100000

/* Each slot holds a live process's pid, or 0. */
static int slots[MAXPROCS];

/* Called once, before anything else. */
void InitSched ()
{
	/* A test sets the policy beforehand, so keep this condition. */
	if (GetSchedPolicy () == NOSCHEDPOLICY) SetSchedPolicy (ARBITRARY);
	SetTimer (TIMERINTERVAL);
}

/* Process p has been created. Returns 1, or 0 if there is no room for it. */
int StartingProc (int p)
{
	for (int i = 0; i < MAXPROCS; i++) {
		if (slots[i] == 0) {
			slots[i] = p;
			return 1;
		}
	}
	return 0;
}

/* Process p, which is running, exits. Returns 1, or 0 if there is no such process. */
int EndingProc (int p)
{
	for (int i = 0; i < MAXPROCS; i++) {
		if (slots[i] == p) {
			slots[i] = 0;
			return 1;
		}
	}
	return 0;
}

/* Returns the pid that is to run, or 0 for none. Called at boot, after an exit, and after DoSched. */
int SchedProc ()
{
	switch (GetSchedPolicy ()) {
	case ARBITRARY:
		for (int i = 0; i < MAXPROCS; i++) {
			if (slots[i] != 0) return slots[i];
		}
		break;
	/* Add FIFO, LIFO, ROUNDROBIN and PROPORTIONAL. */
	}
	return 0;
}

/* The timer has run out, and stays stopped until SetTimer is called again. */
void HandleTimerIntr ()
{
	SetTimer (TIMERINTERVAL);
	/* Under which policies should this call DoSched? */
}

/* Process p asks for n percent of the processor. Returns 0, or -1 to refuse. */
int MyRequestCPUrate (int p, int n)
{
	return 0;
}
