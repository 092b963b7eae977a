#include "lib/song/convert.h"

#include "lib/song/parts.h"

#include <math.h>

bool kind_is_standard(const ctq_chip_kind *kind) {
    return kind->has_volume;
}

int32_t convert_note(uint8_t note, const ctq_voice *from, const ctq_voice *to) {
    if (from->first_pitch == CTQ_UNPITCHED || to->first_pitch == CTQ_UNPITCHED)
        return note;
    return note + from->first_pitch - to->first_pitch;
}

const ctq_command *convert_command(const ctq_command *command, uint32_t *argument,
                                   const ctq_chip_kind *to, uint32_t voice) {
    if (command->meaning == CTQ_OWN_MEANING)
        return NULL;
    for (uint32_t i = 0; i < to->command_count; i++) {
        const ctq_command *other = &to->commands[i];
        if (other->meaning != command->meaning || other->link.scale != command->link.scale ||
            !command_is_obeyed(other, voice))
            continue;
        if (command->meaning == CTQ_VOLUME)
            *argument = (*argument * other->max + command->max / 2U) / command->max;
        return other;
    }
    return NULL;
}

// What is not nothing stays so.
static uint8_t steps(double amount, uint8_t most) {
    return (uint8_t)(amount <= 0 ? 0 : amount >= most ? most : amount < 1 ? 1 : lround(amount));
}

uint8_t convert_volume(double part_of_full) {
    return steps(part_of_full * CTQ_FULL_VOLUME, CTQ_FULL_VOLUME);
}

// A wave has 64 steps, and its depth picks one of these peaks.
static uint8_t wave(double calls, double peak) {
    static const uint8_t peaks[16] = {0, 1, 2, 3, 4, 6, 9, 11, 13, 16, 21, 29, 43, 63, 95, 127};
    if (calls <= 0 || peak <= 0)
        return 0;
    uint8_t depth = 1;
    while (depth < 15 && 2 * peak > peaks[depth] + peaks[depth + 1])
        depth++;
    return (uint8_t)(steps(64 / calls, 15) << 4 | depth);
}

uint8_t convert_gist(ctq_gist gist) {
    enum { SEMITONE = 32, FULL = 8 * CTQ_FULL_VOLUME, TREMOLO_FULL = 4 * CTQ_FULL_VOLUME };
    switch (gist.meaning) {
    case CTQ_SLIDE_UP:
    case CTQ_SLIDE_DOWN:
    case CTQ_GLIDE:
        return steps(gist.amount * SEMITONE, UINT8_MAX);
    case CTQ_VIBRATO:
        return wave(gist.calls, gist.amount * SEMITONE);
    case CTQ_TREMOLO:
        return wave(gist.calls, gist.amount * TREMOLO_FULL);
    case CTQ_VOLUME_SLIDE:
        return (uint8_t)(steps(gist.amount * FULL, 15) << 4 | steps(-gist.amount * FULL, 15));
    case CTQ_SET_SPEED:
        return gist.calls > 0 ? steps(gist.calls, 0x1f) : gist.argument;
    default:
        return gist.argument;
    }
}
