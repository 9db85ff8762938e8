// umix: policy=FIFO

#include "aux.h"
#include "umix.h"

static void finish (void)
{
	Printf ("process %d finishes at %d ms\n", Getpid (), Gettime ());
	Exit ();
}

void Main ()
{
	for (int job = 0; job < 3; job++) {
		if (Fork () == 0) {
			Delay (100);
			finish ();
		}
		Delay (30);
	}
	finish ();
}
