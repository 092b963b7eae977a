#include "tests/bench/players/player.h"

#include <gme/gme.h>

// Left alone it would skip a silent start, and fade out at the length that the file gives.
void *player_open(const uint8_t *bytes, size_t size) {
    Music_Emu *emu = NULL;
    if (gme_open_data(bytes, (long)size, &emu, PLAYER_RATE))
        return NULL;
    gme_ignore_silence(emu, 1);
    gme_set_autoload_playback_limit(emu, 0);
    return gme_start_track(emu, 0) ? NULL : emu;
}

bool player_read(void *player, int16_t *pairs, size_t count) {
    return !gme_play(player, (int)(2 * count), pairs) && !gme_track_ended(player);
}
