// How far a song has got: which row each track plays next, by the order lists, the master track
// and what the drivers ask for. It knows nothing of time.

#ifndef PLAYER_PROGRESS_H
#define PLAYER_PROGRESS_H

#include "lib/player/driver.h"

typedef struct {
    uint16_t step;
    uint16_t row;
    uint8_t pass; // through a step that has repeats, from 0
    bool ended;
    bool wrapped; // it has gone round its order list's loop
} track_cursor;

typedef struct {
    track_cursor next[CTQ_MAX_TRACKS]; // a song that is in step uses the first for all
    bool step_is_new;                  // its master command has yet to act
    bool loop_step;

    uint16_t repeats; // of this step, so far
    bool in_section;
    uint16_t section_start;
    uint16_t section_passes;

    uint8_t volume;
    int8_t fade_direction;
    uint8_t fade_period; // rows
    uint8_t fade_count;
} song_progress;

void progress_start(song_progress *progress);
// Moves every track to a place, leaving the master track's state alone.
void progress_move_to(song_progress *progress, uint16_t step, uint16_t row);
const track_cursor *progress_next(const song_progress *progress, const ctq_song *song,
                                  uint32_t track);
// The tracks that have no row left to play.
track_set progress_ended(const song_progress *progress, const ctq_module *module,
                         const ctq_song *song);

// Obeys a new step's volume, fade or speed command, once.
void progress_enter_step(song_progress *progress, const ctq_song *song, driver_flow *flow);
// Call it once these tracks' rows in `next` have been played: it finds the ones after them.
void progress_advance(song_progress *progress, const ctq_module *module, const ctq_song *song,
                      track_set tracks, const driver_flow *flow);
// Moves these tracks of a song that runs free past the patterns that they are in.
void progress_skip(song_progress *progress, const ctq_module *module, const ctq_song *song,
                   track_set tracks);
// A digest of all that decides where the song goes from here.
uint64_t progress_digest(const song_progress *progress, const ctq_module *module,
                         const ctq_song *song);

#endif
