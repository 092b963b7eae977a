// What the parts of moving a track share.

#ifndef MOVE_MOVE_H
#define MOVE_MOVE_H

#include "chiptrq/song.h"

// What stands on the standard chip for a note of an older driver.
typedef struct {
    ctq_cell played; // what was recorded
    int8_t raised;   // semitones, to bring its note within the other voice's range
    uint8_t instrument;
    uint8_t note;      // CTQ_NONE for the one of the same pitch
    bool ties;         // it never opens the gate, so it only changes the pitch of the note before
    uint8_t key_off;   // the mark that ends it as a key off did
    ctq_effect effect; // that it needs beside it
} moved_sound;

enum { MAX_MOVED_SOUNDS = 1024 };

typedef struct {
    moved_sound sounds[MAX_MOVED_SOUNDS];
    uint32_t count;
    bool used[CTQ_NONE + 1]; // the other chip's instruments
    bool failed;
    ctq_report *report;
} sound_list;

typedef struct {
    ctq_module *module;
    uint32_t from_track;
    uint32_t to_track;
    ctq_track from;
    ctq_track to;
    const ctq_voice *from_voice;
    const ctq_voice *to_voice;
    uint8_t instruments[CTQ_NONE]; // what each becomes, or CTQ_NONE
    sound_list *recorded;          // in their place, where instruments are recorded; else NULL
    bool keeps_speeds;             // the old track has patterns with nothing but its speed commands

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
// Whether it goes to the same voice of the same hardware.
bool move_keeps_voice(const move *m);
// Sets `recorded` if the track's sounds can be recorded. False if memory ran out.
bool move_start_recording(move *m, ctq_report *report);
// The sound of a cell's note, instrument and command, recorded when it is first asked for. NULL if
// there is no room for it, which without a command is a failure.
const moved_sound *move_sound(const move *m, ctq_cell cell, int8_t raised);
// A module whose first instrument plays as the cell does. NULL if memory ran out.
ctq_module *move_record(const move *m, ctq_cell cell, moved_sound *sound);
// Puts the sample that the cell plays in the other chip's kit.
bool move_sample(const move *m, ctq_cell cell, moved_sound *sound, ctq_report *report);
// The track's first note, if no instrument is named by then; or NULL.
ctq_cell *move_unnamed_note(const ctq_module *module, const ctq_song *song, uint32_t track);
// Writes an older driver's track anew for the standard one, step by step: its effects last until
// they are stopped, so what a pattern becomes depends on the one before. `taken` has the other
// track's patterns that are not free.
bool move_to_standard(move *m, const uint8_t taken[CTQ_MAX_PATTERNS], ctq_report *report);

#endif
