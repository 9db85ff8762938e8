#include <setjmp.h>
#include "aux.h"
#include "umix.h"

static jmp_buf place;

static void giveUp (int attempt)
{
	longjmp (place, attempt);
}

void Main ()
{
	static int count;
	int value = setjmp (place);

	Printf ("setjmp returns %d\n", value);
	if (++count < 3) giveUp (10 * count);
}
