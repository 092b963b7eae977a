// A small file of every format that is read: each chip's song in each format that holds it, and
// the seeds in tests/fuzz/seeds.

#ifndef TESTS_HARNESS_SPECIMENS_H
#define TESTS_HARNESS_SPECIMENS_H

#include "tests/harness/songs.h"

#define SPECIMEN_TITLE "Title of a song" // of those that are written here

// `name` ends in the format's extension.
typedef void specimen_visitor(const char *name, byte_view bytes);

// The test fails if some format that is read has no specimen.
void visit_specimens(specimen_visitor *visit);
// The seeds with this extension, unpacked. The test fails if there are none.
void visit_seeds(const char *extension, specimen_visitor *visit);

#endif
