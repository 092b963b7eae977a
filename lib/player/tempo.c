// A song's tempo, in beats a minute.

#include "lib/player/sequencer.h"

double ctq_song_bpm(const ctq_module *module, uint32_t song, uint32_t speed_row) {
    enum { ROWS_A_BEAT = 4 };
    const ctq_row *speeds = module->speeds;
    uint32_t row = speed_row % CTQ_SPEED_ROWS;
    for (uint32_t i = 0; i < CTQ_SPEED_ROWS; i++) // far enough to be inside the table's ring
        row = speeds[row].values[CTQ_SPEED_NEXT] % CTQ_SPEED_ROWS;
    double frames = 0;
    uint32_t rows = 0;
    for (uint32_t at = row; rows == 0 || at != row; rows++) {
        uint32_t value = speeds[at].values[CTQ_SPEED_VALUE];
        frames += value < CTQ_FIRST_FRACTION ? value + 1 : 256.0 / value;
        at = speeds[at].values[CTQ_SPEED_NEXT] % CTQ_SPEED_ROWS;
    }
    double row_time = frames / rows * song_frame_time(module, module->songs[song]);
    return 60.0 * (double)CTQ_SECOND / (row_time * ROWS_A_BEAT);
}
