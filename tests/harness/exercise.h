// Puts any bytes through load, play and save, for the fuzzer and for fuzz_test.c.

#ifndef TESTS_HARNESS_EXERCISE_H
#define TESTS_HARNESS_EXERCISE_H

#include "lib/base/bytes.h"

// Returns what went wrong, or NULL. `*loaded` says whether the bytes were a song.
const char *exercise_file(byte_view bytes, bool *loaded);

#endif
