# See failing_alloc.h.
$(B)/unit: TEST_LIBS += $(foreach name,malloc calloc realloc aligned_alloc strdup,-Wl,--wrap=$(name))

# test_limits.py runs the optimised build, and test_threads.py that of ThreadSanitizer.
e2e: $(if $(T),$(if $(findstring limits,$(T)),all) $(if $(findstring threads,$(T)),threaded),all threaded)
# gcc defines this under ThreadSanitizer; clang does not.
threaded: export CPPFLAGS += -D__SANITIZE_THREAD__
