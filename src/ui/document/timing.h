// How a song is paced at its start, read from wherever that is written and written back there:
// the song's own values, the speed table, or commands on its first rows.

#ifndef UI_DOCUMENT_TIMING_H
#define UI_DOCUMENT_TIMING_H

#include "chiptrq/song.h"

typedef struct {
    enum { FROM_TABLE, FROM_SONG_SPEED, FROM_COMMANDS } source; // of the speeds
    double speeds[CTQ_SPEED_ROWS]; // frames or ticks of each row; several make a swing
    uint32_t count;
    uint32_t loop; // the speed that follows the last
    uint8_t table_row;
    uint32_t per_frame;  // what a speed counts: 1 for frames, more for calls
    uint32_t most_speed; // that is whole
    bool adds_command;   // the song has none yet, so one is put on its first row

    // The tempo, or 2.5 times the frames a second, which is the same thing at speed 6.
    double tempo;
    bool tempo_is_command;
    bool uses_song_tempo; // and not its frame rate
} timing;

timing timing_read(const ctq_module *module, uint32_t song);
double timing_average(const timing *t); // of the speeds that repeat, in frames
// The same timing, set by a new command. False if the first chip has no command for a speed.
bool timing_by_command(const ctq_module *module, uint32_t song, timing *t);

// Changes this song, and no other, from `old` to `wanted`. Commands that restate the old speed or
// tempo follow. `others` says whether the song has further speed commands, which were left alone.
bool timing_write(ctq_module *module, uint32_t song, const timing *old, const timing *wanted,
                  bool *others, ctq_report *report);

#endif
