#include "aux.h"
#include "umix.h"
#include "mythreads.h"

static void count (int from)
{
	for (int n = from; n < from + 3; n++) {
		Printf ("thread %d counts %d\n", MyGetThread (), n);
		MySchedThread ();
	}
}

void Main ()
{
	MyInitThreads ();
	MyCreateThread (count, 10);
	MyYieldThread (MyCreateThread (count, 20));
	Printf ("thread 0 exits\n");
	MyExitThread ();
}
