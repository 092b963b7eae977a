// Patches libsndfile's Ogg files, which have a random serial number (so that no two are the same)
// and no loop points (it writes only the comments that it knows). Stand-in comments of the right
// length are written first, and the pages are corrected on their way out.

#ifndef RENDER_SOUNDFILE_OGG_H
#define RENDER_SOUNDFILE_OGG_H

#include "lib/base/bytes.h"
#include "src/files/sound_library.h"
#include "src/render/soundfile.h"

#include <ogg/ogg.h>

#define OGG_FUNCTIONS(X) X(ogg_, page_checksum_set) X(ogg_, page_pageno)

typedef struct {
    OGG_FUNCTIONS(LIBRARY_POINTER)
} ogg_library;

bool ogg_library_load(ogg_library *ogg, ctq_report *report);
void ogg_reserve_loop(const sound_library *sf, SNDFILE *sound, const soundfile_spec *spec);
// Patches the whole pages at the start of `bytes`, and returns their size.
size_t ogg_patch(const ogg_library *ogg, ctq_buffer *bytes, const soundfile_spec *spec);

#endif
