// umix: policy=PROPORTIONAL

#include "aux.h"
#include "umix.h"

static void work (char letter, int times)
{
	for (int i = 0; i < times; i++) SlowPrintf (5, "%c", letter);
	Exit ();
}

void Main ()
{
	RequestCPUrate (50);
	Delay (20000);
	if (Fork () == 0) work ('x', 12);
	if (Fork () == 0) work ('y', 12);
	work ('A', 24);
}
