// The parts of libsndfile that are used. It brings seven codecs, so it is loaded on first use.

#ifndef FILES_SOUND_LIBRARY_H
#define FILES_SOUND_LIBRARY_H

#include "src/files/library.h"

#include <sndfile.h>

// clang-format off
#define SOUND_FUNCTIONS(X) \
    X(sf_, close) X(sf_, command) X(sf_, error_number) X(sf_, open_fd) X(sf_, open_virtual) \
    X(sf_, readf_float) X(sf_, set_string) X(sf_, strerror) X(sf_, writef_float) \
    X(sf_, writef_short)
// clang-format on

typedef struct {
    SOUND_FUNCTIONS(LIBRARY_POINTER)
} sound_library;

static inline bool sound_library_load(sound_library *sf, ctq_report *report) {
    return LIBRARY_LOAD(SNDFILE_LIBRARY, SOUND_FUNCTIONS, sf, report);
}

#endif
