// Seeded modules and edits for property tests, made from the chips' descriptions.

#ifndef TESTS_HARNESS_RANDOM_SONG_H
#define TESTS_HARNESS_RANDOM_SONG_H

#include "tests/harness/songs.h"

// A valid module of up to three chips, with any values that their descriptions allow. It sets every
// field that a .ctq holds: when the model gains one, set it here, and the tests of saving, copying
// and undo then cover it.
ctq_module *random_module(uint64_t *seed);
// Makes one edit of any kind. Some are refused, and change nothing.
void random_edit(ctq_module *module, uint64_t *seed);

#endif
