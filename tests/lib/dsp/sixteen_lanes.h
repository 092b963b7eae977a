#ifndef TESTS_SIXTEEN_LANES_H
#define TESTS_SIXTEEN_LANES_H

#include "lib/dsp/vector.h"

// The loops as AVX-512 has them, built from plain C, so that any processor can test their logic.
extern const vector_loops sixteen_lanes;

#endif
