#include "formats/machines/listener.h"

#include "lib/base/repeat.h"

#include <string.h>

// Changes of one register in a frame, which is more than any note needs. Short frames are counted
// together, until they have lasted so many nanoseconds.
enum { SAMPLE_CHANGES = 12, SHORTEST_COUNT = 10000000 };

void listener_init(listener *ear, const ctq_rig *rig) {
    *ear = (listener){.chip_count = rig->count};
    for (uint32_t chip = 0; chip < rig->count; chip++)
        ear->rules[chip] = rig->chips[chip].core->listener;
}

static void mark_change(uint32_t *mark, const ctq_write *write, uint8_t before, uint8_t bits) {
    if ((before ^ write->value) & bits)
        *mark = repeat_mark(
            *mark, (uint32_t)(write->chip << 16 | write->reg << 8 | (write->value & bits)));
}

static bool is_turned_up(const listener *ear, uint32_t chip) {
    const listener_rules *rules = ear->rules[chip];
    return ear->registers[chip][rules->volume_register] & rules->volume_bits;
}

heard listener_hear(listener *ear, const ctq_write *writes, uint32_t count, uint64_t now) {
    heard stretch = {0};
    bool audible = false;
    for (const ctq_write *write = writes; count > 0; write++, count--) {
        const listener_rules *rules = ear->rules[write->chip];
        uint8_t *held = &ear->registers[write->chip][write->reg];
        if (rules->strikes && rules->strikes(ear->registers[write->chip], write->reg))
            stretch.rhythm = repeat_mark(stretch.rhythm, (uint32_t)(write->chip << 8 | write->reg));
        if (*held == write->value)
            continue;
        mark_change(&stretch.melody, write, *held, rules->melody[write->reg]);
        mark_change(&stretch.rhythm, write, *held, rules->rhythm[write->reg]);
        audible |= !rules->volume_bits || is_turned_up(ear, write->chip) ||
                   (write->reg && write->reg == rules->sample_register);
        if (++ear->changes[write->chip][write->reg] >= SAMPLE_CHANGES) {
            stretch.samples = true;
            stretch.sample_register = write->reg;
        }
        *held = (uint8_t)write->value;
    }
    if (now - ear->counting_since >= SHORTEST_COUNT || ear->counting_since == 0) {
        memset(ear->changes, 0, ear->chip_count * sizeof *ear->changes);
        ear->counting_since = now;
    }
    for (uint32_t chip = 0; chip < ear->chip_count; chip++) {
        const listener_rules *rules = ear->rules[chip];
        stretch.holds |= rules->sounds && rules->sounds(ear->registers[chip]);
        audible |= stretch.holds || is_turned_up(ear, chip);
    }
    return audible ? stretch : (heard){0};
}

bool heard_sound(heard stretch) {
    return stretch.rhythm || stretch.holds || stretch.samples;
}
