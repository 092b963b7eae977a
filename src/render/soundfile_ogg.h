// Patches libsndfile's Ogg files, which have a random serial number (so that no two are the same)
// and no loop points (it writes only the comments that it knows). Stand-in comments of the right
// length are written first, and the pages are corrected afterwards.

#ifndef RENDER_SOUNDFILE_OGG_H
#define RENDER_SOUNDFILE_OGG_H

#include "src/render/soundfile.h"

#include <sndfile.h>

void ogg_reserve_loop(SNDFILE *sound, const soundfile_spec *spec);
// Patches a finished file in place. False, with errno, on failure.
bool ogg_patch(int descriptor, const soundfile_spec *spec);

#endif
