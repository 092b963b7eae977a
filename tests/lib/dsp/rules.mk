# No vector leaves that file, so how one would be passed does not matter.
$(B)/obj/tests/lib/dsp/sixteen_lanes.o tidy/tests/lib/dsp/sixteen_lanes.c: BASE_FLAGS += -Wno-psabi
