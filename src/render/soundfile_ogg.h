// Two things that libsndfile's Ogg files lack: the same bytes every time, for it picks a random
// serial number, and loop points, for it writes only the comments that it knows. So comments of
// the right length are written as stand-ins, and the pages are mended afterwards.

#ifndef RENDER_SOUNDFILE_OGG_H
#define RENDER_SOUNDFILE_OGG_H

#include "src/render/soundfile.h"

#include <sndfile.h>

void ogg_reserve_loop(SNDFILE *sound, const soundfile_spec *spec);
// Mends a finished file in place. False, with errno, on failure.
bool ogg_mend(int descriptor, const soundfile_spec *spec);

#endif
