# make          checks your kernel and the exercises, and makes ./pa1a to ./pa1f
# make NAME     does so for NAME.ts alone, which may be a program of your own
# make test     compares your kernel with the built-in switch
# make clean    removes what make made
#
# ./NAME runs NAME.ts on your kernel. It takes the options of umix run, such as --trace.

UMIX ?= umix
KERNEL = mykernel1.ts
PROGRAMS = $(basename $(filter-out $(KERNEL) %.d.ts,$(wildcard *.ts)))

.PHONY: all test clean

all: pa1a pa1b pa1c pa1d pa1e pa1f

%: %.ts $(KERNEL)
	$(UMIX) check $^
	@printf '%s\n' '#!/bin/sh' 'cd "$$(dirname "$$0")" && exec $(UMIX) run $< --kernel $(KERNEL) "$$@"' > $@
	@chmod +x $@

test:
	$(UMIX) test

clean:
	@for name in $(PROGRAMS); do \
	  if grep -qs " run $$name.ts --kernel " "$$name"; then rm "$$name"; fi; \
	done
