// umix: policy=PROPORTIONAL

#include "aux.h"
#include "umix.h"

static void work (char letter, int percent)
{
	if (RequestCPUrate (percent) != 0) Printf ("[%c is refused]", letter);
	for (int i = 0; i < 24; i++) SlowPrintf (5, "%c", letter);
	Exit ();
}

void Main ()
{
	if (Fork () == 0) work ('B', 30);
	if (Fork () == 0) work ('C', 10);
	work ('A', 60);
}
