#include "aux.h"
#include "umix.h"

static void play (char *word, int mine, int theirs)
{
	for (int i = 0; i < 3; i++) {
		Wait (mine);
		Printf ("%s\n", word);
		Signal (theirs);
	}
}

void Main ()
{
	int ping = Seminit (1);
	int pong = Seminit (0);

	if (Fork () == 0) play ("pong", pong, ping);
	else play ("ping", ping, pong);
}
