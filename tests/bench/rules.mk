# The benchmarks are built as the product is, and may use the tests' harness but for its runner.
BENCH_SOURCES := $(wildcard tests/bench/*.c) \
    $(filter-out tests/harness/test.c,$(wildcard tests/harness/*.c))
BENCH_SCRIPTS := $(foreach script,$(sort $(wildcard tests/bench/bench_*.py)), \
    $(if $(T),$(if $(findstring $(T),$(script)),$(script)),$(script)))

# An archive, so that the parts of the harness that need the runner are left out.
$(B)/libharness.a: $(call objects,$(filter tests/harness/%,$(BENCH_SOURCES)))
	@rm -f $@
	@$(AR) rcs $@ $^

$(B)/bench: $(call objects,$(filter tests/bench/%,$(BENCH_SOURCES))) $(B)/libharness.a \
    $(call objects,$(wildcard tests/peers/*.c tests/peers/*.cpp)) $(APP_OBJECTS) $(LIB_OBJECTS)
	@echo "  LD $@"
	@$(LINK) $(filter-out %.a,$^) $(filter %.a,$^) $(LIBS) $(TEST_LIBS) -o $@

PLAYER_LIBS_libgme := -lgme
PLAYER_LIBS_libxmp := -lxmp
PLAYER_LIBS_reSIDfp := -lsidplayfp -lstdc++
$(B)/players/reSIDfp: $(B)/obj/tests/peers/sidplayfp.o
$(B)/players/%: $(B)/obj/tests/bench/players/%.o $(B)/obj/tests/bench/players/main.o
	@mkdir -p $(@D)
	@$(LINK) $^ $(PLAYER_LIBS_$*) -o $@

bench: export CHIPTRQ = $(abspath $(B)/chiptrq)
bench: $(B)/bench $(B)/chiptrq $(addprefix $(B)/players/,libgme libxmp reSIDfp)
	@status=0; $(B)/bench $(T) || status=1; \
	for script in $(BENCH_SCRIPTS); do \
	    PYTHONPATH=tests/e2e $(PYTHON) -B $$script || status=1; \
	done; exit $$status
