// What a note or a command becomes on another voice, of any kind. Moving a track and pasting both
// use these; each decides what to do with a result that is out of range.

#ifndef SONG_CONVERT_H
#define SONG_CONVERT_H

#include "chiptrq/chip.h"

// The note of the same pitch, or of the same number if either voice has no pitch.
int32_t convert_note(uint8_t note, const ctq_voice *from, const ctq_voice *to);

// The command that means the same on this voice, or NULL. A volume in `argument` is scaled to the
// nearest of the new command's steps.
const ctq_command *convert_command(const ctq_command *command, uint32_t *argument,
                                   const ctq_chip_kind *to, uint32_t voice);

#endif
