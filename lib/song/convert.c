#include "lib/song/convert.h"

#include "lib/song/parts.h"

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
