#include "aux.h"
#include "umix.h"

static struct {
	int total;
} shared;

static void add (void)
{
	for (int i = 0; i < 5; i++) shared.total = shared.total + 1;
}

void Main ()
{
	Regshm (&shared, sizeof shared);
	for (int child = 0; child < 2; child++) {
		if (Fork () == 0) {
			add ();
			Exit ();
		}
	}
	add ();
	/* Time passes only when nobody can run, so the children have finished after this. */
	Delay (1);
	Printf ("The total is %d\n", shared.total);
}
