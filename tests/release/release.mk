# The release guards in C and Verilog, which docs/compatibility.md describes. The Makefile includes
# this after integration/integration.mk.

RELEASE := tests/release
GUARDS  := $(CURDIR)/target/release-guards
GUARD_C := $(CC) -std=c99 -Wall -Wextra -Wpedantic -Werror

.PHONY: release-guards guard-c guard-benches guard-grants guard-slots

release-guards: guard-c guard-grants guard-slots ## runs C and Verilog that were written against the release

# The program finds the released headers beside it, and today's when it is read from a pipe.
guard-c: simulators fresh-bundle
	mkdir -p $(GUARDS)
	$(GUARD_C) $(RELEASE)/c/program.c $(LIBPUSCH) -o $(GUARDS)/static
	$(GUARD_C) $(RELEASE)/c/program.c -Ltarget/debug -lpusch -Wl,-rpath,$(CURDIR)/target/debug -o $(GUARDS)/shared
	$(GUARD_C) -Ic-api/include -I$(BUNDLE)/include -xc - -xnone $(LIBPUSCH) -o $(GUARDS)/rebuilt <$(RELEASE)/c/program.c
	cd $(RELEASE) && for program in static shared rebuilt; do \
		$(GUARDS)/$$program >$(GUARDS)/program.txt && diff c/program.txt $(GUARDS)/program.txt || exit 1; \
	done
	$(RELEASE)/c/constants.sh $(GUARDS) c-api/include $(BUNDLE)/include

# Icarus only warns of a port that has another width, or of an input that is left open.
guard-benches: simulators fresh-bundle
	mkdir -p $(GUARDS)
	cd $(BUNDLE) && $(ICARUS) -Wportbind -s bench -o $(GUARDS)/released.vvp \
		$(CURDIR)/$(RELEASE)/core/bench.v 2>$(GUARDS)/warnings || { cat $(GUARDS)/warnings; exit 1; }
	! grep . $(GUARDS)/warnings
	cd $(BUNDLE) && $(ICARUS) -o $(GUARDS)/today.vvp test/pusch_core_tb.v

# The stored vectors: in the released bench, in today's, and in the Python reader.
guard-grants guard-slots: guard-%: guard-benches
	vvp -n $(GUARDS)/released.vvp +vectors=$(RELEASE)/core/$*
	vvp -n $(GUARDS)/today.vvp +vectors=$(RELEASE)/core/$*
	PYTHONPATH=integration/cocotb python3 -B -c \
		'import pathlib, vectors; assert vectors.read(pathlib.Path("$(RELEASE)/core/$*"))'
