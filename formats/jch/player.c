#include "formats/jch/player.h"

#include <string.h>

const jch_player *jch_player_at(uint32_t index) {
#define ADDRESS(name) &(name),
    static const jch_player *const players[] = {JCH_PLAYERS(ADDRESS)};
#undef ADDRESS
    return index < sizeof players / sizeof players[0] ? players[index] : NULL;
}

const jch_player *jch_player_for(const char *version) {
    for (uint32_t i = 0; jch_player_at(i); i++)
        if (strncmp(jch_player_at(i)->version, version, JCH_VERSION_SIZE - 1) == 0)
            return jch_player_at(i);
    return NULL;
}

uint16_t *jch_row(const ctq_module *module, uint32_t table, uint32_t row) {
    return ctq_chip_table(module, 0, table)[row].values;
}

void jch_leave(ctq_module *module, np_leftover item, uint32_t voice, uint16_t value) {
    for (uint32_t row = 0; value && row < NP_LEFTOVER_ROWS; row++) {
        uint16_t *values = jch_row(module, NP_LEFTOVERS, row);
        if (values[NP_LEFTOVER_ITEM] != NP_LEFT_NOTHING)
            continue;
        values[NP_LEFTOVER_ITEM] = (uint16_t)item;
        values[NP_LEFTOVER_VOICE] = (uint16_t)voice;
        values[NP_LEFTOVER_VALUE] = value;
        return;
    }
}

uint16_t jch_left(const ctq_module *module, np_leftover item, uint32_t voice) {
    uint16_t value = 0;
    for (uint32_t row = 0; row < NP_LEFTOVER_ROWS; row++) {
        const uint16_t *values = jch_row(module, NP_LEFTOVERS, row);
        if (values[NP_LEFTOVER_ITEM] == item &&
            (item >= NP_FIRST_CHIP_LEFTOVER || values[NP_LEFTOVER_VOICE] == voice))
            value = values[NP_LEFTOVER_VALUE];
    }
    return value;
}
