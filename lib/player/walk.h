// The way through a song: which row each track plays next, by the order lists, the master track
// and what the drivers ask for. It knows nothing of time.

#ifndef PLAYER_WALK_H
#define PLAYER_WALK_H

#include "lib/player/driver.h"

typedef struct {
    uint16_t step;
    uint16_t row;
    bool ended;
    bool wrapped; // it has gone round its order list's loop
} walk_cursor;

typedef struct {
    walk_cursor next[CTQ_MAX_TRACKS]; // a song that is in step uses the first for all
    bool step_is_new;                 // its master command has yet to act
    bool loop_step;

    uint16_t repeats; // of this step, so far
    bool in_section;
    uint16_t section_start;
    uint16_t section_passes;

    uint8_t volume;
    int8_t fade_direction;
    uint8_t fade_period; // rows
    uint8_t fade_count;
} song_walk;

void walk_start(song_walk *walk);
// Moves every track to a place, leaving the master track's state alone.
void walk_place(song_walk *walk, uint16_t step, uint16_t row);
const walk_cursor *walk_next(const song_walk *walk, const ctq_song *song, uint32_t track);
bool walk_is_over(const song_walk *walk, const ctq_module *module, const ctq_song *song);

// Obeys a new step's volume, fade or speed command, once.
void walk_enter_step(song_walk *walk, const ctq_song *song, driver_flow *flow);
// The next rows have been played: finds the ones after them.
void walk_on(song_walk *walk, const ctq_module *module, const ctq_song *song,
             const driver_flow *flow);
// A digest of all that decides where the song goes from here.
uint64_t walk_digest(const song_walk *walk, const ctq_module *module, const ctq_song *song);

#endif
