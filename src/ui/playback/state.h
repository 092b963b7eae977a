// What the editor knows of the music that is playing.

#ifndef UI_PLAYBACK_STATE_H
#define UI_PLAYBACK_STATE_H

#include "src/live/engine.h"

// A note that was played by hand on a track.
typedef struct {
    uint32_t key;      // that holds it down, or 0
    bool recorded;     // so the key's release is recorded too
    bool has_tail;     // its instrument has something to play after a release
    uint64_t cut_time; // when that tail is cut off; 0 for never
} played_note;

typedef struct {
    engine *engine;
    engine_view view;
    bool following;
    bool looping;
    bool previewing; // a page is previewing other music
    int song;        // that was last started
    int synced;      // the song that follows MIDI, or -1
    int marker;      // a step
    uint64_t muted;  // a bit for each track that solo or the play view has silenced
    int solo;        // a track, or NO_TRACK
    int live_track;  // on which a note sounds until `release_time`, or NO_TRACK
    uint64_t release_time;
    played_note notes[CTQ_MAX_TRACKS];
    uint64_t row_began, row_length; // in the song's time: of the row heard, and of the one before
    bool clicking;                  // the engine's metronome is on
    float levels[CTQ_MAX_TRACKS];
    uint64_t levels_time, drawn_time;
    bool notice_shown; // there is no sound, and a line says how to get it
    bool announces;    // say when the output changes; false until the first has opened
} playback;

void playback_reset(playback *play); // for another song

#endif
