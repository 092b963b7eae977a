// What a note or a command becomes on another voice, of any kind. Moving a track and pasting both
// use these; each decides what to do with a result that is out of range.

#ifndef SONG_CONVERT_H
#define SONG_CONVERT_H

#include "chiptrq/song.h"

// The argument in the gist of a glide whose note starts afresh. Otherwise the note is tied.
enum { GLIDE_STRIKES = 1 };

// Of a command that bears on the song's time in a way that no speed can give. It stays behind.
#define GIST_OF_OWN_TIME ((ctq_gist){.meaning = CTQ_SET_SPEED})

// Whether it has the standard driver's columns, and so its measures.
bool kind_is_standard(const ctq_chip_kind *kind);

// The note of the same pitch, or of the same number if either voice has no pitch.
int32_t convert_note(uint8_t note, const ctq_voice *from, const ctq_voice *to);

// The command that means the same on this voice, or NULL. A volume in `argument` is scaled to the
// nearest of the new command's steps.
const ctq_command *convert_command(const ctq_command *command, uint32_t *argument,
                                   const ctq_chip_kind *to, uint32_t voice);

// The standard driver's argument that comes nearest to the gist's measures.
uint8_t convert_gist(ctq_gist gist);
uint8_t convert_volume(double part_of_full);

// A module of the kind `to`, whose first instrument has all of this one that it can use.
ctq_module *convert_instrument(const ctq_module *module, uint32_t chip, uint32_t instrument,
                               const ctq_chip_kind *to, ctq_report *report);
int32_t field_named(const ctq_table_kind *table, const char *name); // or -1

#endif
