# make          checks your kernel and the exercises, and makes ./pa1a to ./pa1f
# make NAME     does so for NAME.c alone, which may be a program of your own
# make test     compares your kernel with the built-in switch
# make clean    removes what make made
#
# ./NAME runs NAME.c on your kernel. It takes the options of umix run, such as --trace.

UMIX ?= umix
KERNEL = mykernel1.c
PROGRAMS = $(basename $(filter-out $(KERNEL),$(wildcard *.c)))

# Without this, make would hand a .c file to cc.
.SUFFIXES:
.PHONY: all test clean

all: pa1a pa1b pa1c pa1d pa1e pa1f

%: %.c $(KERNEL)
	$(UMIX) check $^
	@printf '%s\n' '#!/bin/sh' 'cd "$$(dirname "$$0")" && exec $(UMIX) run $< --kernel $(KERNEL) "$$@"' > $@
	@chmod +x $@

test:
	$(UMIX) test

clean:
	@for name in $(PROGRAMS); do \
	  if grep -qs " run $$name.c --kernel " "$$name"; then rm "$$name"; fi; \
	done
