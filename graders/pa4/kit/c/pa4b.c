#include <setjmp.h>
#include "aux.h"
#include "umix.h"

#define GAP 65536

static jmp_buf inMain;
static jmp_buf inSecond;

static int addressOfALocal (void)
{
	char local;

	return (int) &local;
}

static int second (void)
{
	for (int n = 100; ; n++) {
		Printf ("second counts %d\n", n);
		if (setjmp (inSecond) == 0) longjmp (inMain, 1);
	}
}

static int callBelowAGap (int (*f) (void), int bytes)
{
	char gap[bytes];

	/* A compiler may leave out an array that is never used. */
	gap[0] = 0;
	return f () + gap[0];
}

void Main ()
{
	int distance = addressOfALocal () - callBelowAGap (addressOfALocal, GAP);

	Printf ("The frames are %d bytes apart\n", distance);
	for (int n = 0; n < 3; n++) {
		Printf ("Main counts %d\n", n);
		if (setjmp (inMain) != 0) continue;
		if (n == 0) callBelowAGap (second, GAP);
		else longjmp (inSecond, 1);
	}
}
