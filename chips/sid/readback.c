#include "chips/sid/readback.h"

enum { THIRD_VOICE = SID_VOICES - 1 };

void sid_readback_init(sid_readback *chip, uint32_t model) {
    sid_oscillators_init(&chip->oscillators, sid_model_at(model));
    sid_envelope_init(&chip->envelope);
    chip->cycle = 0;
}

static void run_to(sid_readback *chip, uint64_t cycle) {
    while (chip->cycle < cycle) {
        uint64_t left = cycle - chip->cycle;
        uint32_t stretch = sid_oscillators_steady(&chip->oscillators,
                                                  left < UINT32_MAX ? (uint32_t)left : UINT32_MAX);
        sid_oscillators_run(&chip->oscillators, stretch);
        sid_envelope_run(&chip->envelope, stretch);
        chip->cycle += stretch;
    }
}

void sid_readback_write(sid_readback *chip, uint64_t cycle, uint8_t reg, uint8_t value) {
    uint32_t voice = reg / SID_VOICE_REGISTERS;
    if (voice >= SID_VOICES)
        return;
    run_to(chip, cycle);
    sid_oscillators_write(&chip->oscillators, voice, reg % SID_VOICE_REGISTERS, value);
    if (voice == THIRD_VOICE)
        sid_envelope_write(&chip->envelope, reg % SID_VOICE_REGISTERS, value);
}

uint8_t sid_readback_read(sid_readback *chip, uint64_t cycle, uint8_t reg) {
    run_to(chip, cycle);
    if (reg == SID_ENV3)
        return chip->envelope.level;
    return (uint8_t)(sid_oscillators_output(&chip->oscillators, THIRD_VOICE) >>
                     (SID_WAVE_BITS - 8));
}
