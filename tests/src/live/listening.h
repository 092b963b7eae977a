// For tests of the live parts: frames taken straight from a transport, and the render to match.

#ifndef TESTS_SRC_LIVE_LISTENING_H
#define TESTS_SRC_LIVE_LISTENING_H

#include "src/live/frame_queue.h"
#include "src/live/transport.h"
#include "tests/harness/songs.h"

#define ONE_CHIP_SONG "examples/2a03.ctq"
#define FOUR_CHIP_SONG "examples/four-chips.ctq"

// What ctq_player makes of the first song. Free it.
int16_t *listening_render(const ctq_file *file, uint32_t rate, size_t samples);
// A transport that has just been started on the file.
transport *listening_transport(const ctq_file *file);
void listening_free(transport *t);
// The next frame, waiting out a seek. Its memory changes are marked until the next call.
live_frame listening_next(transport *t, nanoseconds now);
int listening_peak(const int16_t *samples, size_t count);

#endif
