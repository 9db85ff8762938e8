#include "aux.h"
#include "umix.h"

#define ROOM 2

static struct {
	int inside;
	int waiting;
} shared;
static int lock;
static int gate;

static void enter (void)
{
	Wait (lock);
	if (shared.inside >= ROOM) {
		shared.waiting++;
		Signal (lock);
		Wait (gate);
		Wait (lock);
	}
	shared.inside++;
	Printf ("%d enters, which makes %d\n", Getpid (), shared.inside);
	Signal (lock);
}

static void leave (void)
{
	Wait (lock);
	shared.inside--;
	Printf ("%d leaves\n", Getpid ());
	if (shared.waiting > 0) {
		shared.waiting--;
		Signal (gate);
	}
	Signal (lock);
}

void Main ()
{
	Regshm (&shared, sizeof shared);
	lock = Seminit (1);
	gate = Seminit (0);
	for (int visitor = 0; visitor < 5; visitor++) {
		if (Fork () == 0) {
			/* The last two come just as the first two leave. */
			if (visitor >= 3) Delay (10);
			enter ();
			Delay (10);
			leave ();
			Exit ();
		}
	}
}
