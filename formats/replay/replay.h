// Songs as a 6502 program: the replay player (player.s), and their writes packed for it.

#ifndef FORMATS_REPLAY_REPLAY_H
#define FORMATS_REPLAY_REPLAY_H

#include "formats/format.h"
#include "formats/replay/recording.h"

enum { REPLAY_MAX_SONGS = 128, REPLAY_INIT = 0, REPLAY_PLAY = 3, REPLAY_CHIP_SPAN = 0x20 };

typedef struct {
    const char *name;     // "an NSF"
    const ctq_core *core; // it takes the chips that expand this one too,
    uint32_t max_chips;   // and this many of each
    byte_view player;
    uint16_t start; // the player's address
    // Lanes follow the player; or, given a window, lie in 4 KiB banks that are switched in there.
    uint16_t window;
    uint32_t room; // in the window, or else from `start`
    // A song's CIA latch, given the nanoseconds between its calls. May be NULL.
    bool (*latch)(const ctq_rig *rig, uint32_t period, uint16_t *latch, ctq_report *report);
} replay_machine;

typedef struct {
    ctq_buffer image; // from the player's first byte; with a window, that is bank 0
    ctq_rig rig;
    uint32_t song_count;
    uint32_t first_song;
    uint32_t periods[REPLAY_MAX_SONGS]; // nanoseconds between calls
    uint16_t latches[REPLAY_MAX_SONGS];
    uint32_t frames[REPLAY_MAX_SONGS]; // calls until all that was packed has been played
} replay;

// NULL on failure.
replay *replay_new(const replay_machine *machine, const ctq_file *file,
                   const ctq_save_options *options, ctq_report *report);
void replay_free(replay *packed);

// Plays the finished file, and notes its size and the most time that it takes in a video frame.
bool replay_note_cost(const replay *packed, const file_format *format, byte_view bytes, size_t size,
                      uint32_t video_cycles, ctq_report *report);

#endif
