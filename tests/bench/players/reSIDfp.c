#include "tests/bench/players/player.h"
#include "tests/peers/sidplayfp.h"

void *player_open(const uint8_t *bytes, size_t size) {
    return sid_peer_open(bytes, size, &(sid_peer_options){.rate = PLAYER_RATE});
}

bool player_read(void *player, int16_t *pairs, size_t count) {
    bool playing = sid_peer_render(player, pairs, count);
    for (size_t i = count; i-- > 0;)
        pairs[2 * i] = pairs[2 * i + 1] = pairs[i];
    return playing;
}
