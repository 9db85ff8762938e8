// umix: policy=ROUNDROBIN

#include "aux.h"
#include "umix.h"

void Main ()
{
	char letter = Fork () == 0 ? 'b' : 'a';

	for (int i = 1; i <= 200000; i++) {
		if (i % 10000 == 0) Printf ("%c", letter);
	}
}
