// Patches libsndfile's Ogg files, which have a random serial number (so that no two are the same)
// and no loop points (it writes only the comments that it knows). Stand-in comments of the right
// length are written first, and the pages are corrected on their way out.

#ifndef RENDER_SOUNDFILE_OGG_H
#define RENDER_SOUNDFILE_OGG_H

#include "lib/base/bytes.h"
#include "src/render/soundfile.h"

#include <sndfile.h>

void ogg_reserve_loop(SNDFILE *sound, const soundfile_spec *spec);
// Patches the whole pages at the start of `bytes`, and returns their size.
size_t ogg_patch(ctq_buffer *bytes, const soundfile_spec *spec);

#endif
