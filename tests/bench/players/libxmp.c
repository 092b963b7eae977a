#include "tests/bench/players/player.h"

#include <xmp.h>

void *player_open(const uint8_t *bytes, size_t size) {
    xmp_context player = xmp_create_context();
    if (!player || xmp_load_module_from_memory(player, bytes, (long)size) != 0 ||
        xmp_start_player(player, PLAYER_RATE, 0) != 0)
        return NULL;
    xmp_set_player(player, XMP_PLAYER_INTERP, XMP_INTERP_LINEAR);
    return player;
}

bool player_read(void *player, int16_t *pairs, size_t count) {
    return xmp_play_buffer(player, pairs, (int)(2 * count * sizeof *pairs), 0) == 0;
}
