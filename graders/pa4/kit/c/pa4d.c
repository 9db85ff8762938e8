#include "aux.h"
#include "umix.h"
#include "mythreads.h"

#define RUNNERS 12

static void run (int runner)
{
	Printf ("runner %d has the id %d\n", runner, MyGetThread ());
	if (runner < RUNNERS) MyCreateThread (run, runner + 1);
	MySchedThread ();
	/* If a line is printed twice or never, a thread has started where an earlier one left off. */
	Printf ("runner %d ends\n", runner);
}

void Main ()
{
	MyInitThreads ();
	MyCreateThread (run, 1);
	MyExitThread ();
}
