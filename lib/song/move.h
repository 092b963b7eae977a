// What the parts of moving a track share.

#ifndef SONG_MOVE_H
#define SONG_MOVE_H

#include "chiptrq/song.h"

typedef struct {
    ctq_module *module;
    uint32_t from_track;
    uint32_t to_track;
    ctq_track from;
    ctq_track to;
    const ctq_voice *from_voice;
    const ctq_voice *to_voice;
    uint8_t instruments[CTQ_NONE]; // what each becomes, or CTQ_NONE

    uint32_t lost_commands[128]; // by key
    uint32_t refolded_notes;
    uint32_t lost_ties;
    uint32_t lost_volumes;
    uint32_t lost_notes; // gate-ons and echoes
    bool lost_instruments;
    bool lost_pitch;
} move;

// The cell's note, tie and instrument on the other track, and nothing else.
ctq_cell move_note_and_instrument(move *m, ctq_cell cell);
// Gives the instruments that the track plays rows of their own on a standard chip.
bool move_instruments(move *m, ctq_report *report);
// The track's first note, if no instrument is named by then; or NULL.
ctq_cell *move_unnamed_note(const ctq_module *module, const ctq_song *song, uint32_t track);
// Writes an older driver's track anew for the standard one, step by step: its effects last until
// they are stopped, so what a pattern becomes depends on the one before. `taken` has the other
// track's patterns that are not free.
bool move_to_standard(move *m, const uint8_t taken[CTQ_MAX_PATTERNS], ctq_report *report);

#endif
