// Plays one cell of a track alone, and writes down what its voice does in each call.

#ifndef MOVE_AUDITION_H
#define MOVE_AUDITION_H

#include "chiptrq/song.h"
#include "lib/base/bytes.h"
#include "lib/player/move/hearing.h"

// The calls are counted from the note's true start. The key is let go after `held` of them.
// `sample`, unless it is NULL, gets the sample that the chip first plays. False if memory ran out.
bool audition(const ctq_module *module, uint32_t track, ctq_cell cell, uint32_t held,
              heard_voice *calls, uint32_t count, ctq_buffer *sample);

#endif
