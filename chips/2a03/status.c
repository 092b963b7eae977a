#include "chips/2a03/status.h"

#include "chips/2a03/dpcm.h"
#include "chips/2a03/voices.h"

enum { TRIANGLE = 2, VOICES = 4, HALT = 0x20, TRIANGLE_HALT = 0x80 };
enum { DMC_RATE = 0x10, DMC_LENGTH = 0x13, ENABLE = 0x15, FRAME_COUNTER = 0x17 };
enum { DMC_LOOPS = 0x40, DMC_INTERRUPTS = 0x80, NO_FRAME_INTERRUPT = 0x40, FIVE_STEPS = 0x80 };
enum { DMC_PLAYS = 0x10, FRAME_FLAG = 0x40, DMC_FLAG = 0x80 };

static void count_lengths(apu_status *status) {
    for (uint32_t voice = 0; voice < VOICES; voice++)
        if (status->lengths[voice] &&
            !(status->registers[4 * voice] & (voice == TRIANGLE ? TRIANGLE_HALT : HALT)))
            status->lengths[voice]--;
}

static uint32_t tick_gap(const apu_status *status) {
    return apu_tick_gaps[status->region][status->registers[FRAME_COUNTER] >= FIVE_STEPS]
                        [status->tick];
}

static uint32_t sample_cycles(const apu_status *status) {
    return (status->registers[DMC_LENGTH] * 16U + 1) * 8 *
           dpcm_bit_cycles[status->region][status->registers[DMC_RATE] & DPCM_TOP_RATE];
}

static void run_to(apu_status *status, uint64_t now) {
    for (; status->tick_due < now; status->tick_due += tick_gap(status)) {
        if (status->tick % 2)
            count_lengths(status);
        if (status->tick == 3 && status->registers[FRAME_COUNTER] < NO_FRAME_INTERRUPT)
            status->flags |= FRAME_FLAG;
        status->tick = (status->tick + 1) % 4;
    }
    if (status->sample_end == 0 || status->sample_end > now)
        return;
    if (status->registers[DMC_RATE] & DMC_LOOPS) {
        status->sample_end +=
            ((now - status->sample_end) / sample_cycles(status) + 1) * sample_cycles(status);
    } else {
        status->sample_end = 0;
        if (status->registers[DMC_RATE] & DMC_INTERRUPTS)
            status->flags |= DMC_FLAG;
    }
}

static void enable(apu_status *status, uint64_t now, uint8_t voices) {
    for (uint32_t voice = 0; voice < VOICES; voice++)
        status->lengths[voice] = voices >> voice & 1 ? status->lengths[voice] : 0;
    if (!(voices & DMC_PLAYS))
        status->sample_end = 0;
    else if (status->sample_end == 0)
        status->sample_end = now + sample_cycles(status);
}

void apu_status_write(apu_status *status, uint64_t now, uint8_t reg, uint8_t value) {
    run_to(status, now);
    status->registers[reg] = value;
    if (reg < DMC_RATE && reg % 4 == 3 && status->registers[ENABLE] >> reg / 4 & 1)
        status->lengths[reg / 4] = apu_lengths[value >> 3];
    if (reg == ENABLE)
        enable(status, now, value);
    if (reg == ENABLE || (reg == DMC_RATE && !(value & DMC_INTERRUPTS)))
        status->flags &= FRAME_FLAG;
    if (reg != FRAME_COUNTER)
        return;
    status->tick = 0;
    status->tick_due = now + tick_gap(status) + 1;
    if (value & FIVE_STEPS)
        count_lengths(status);
    if (value & NO_FRAME_INTERRUPT)
        status->flags &= DMC_FLAG;
}

uint8_t apu_status_read(apu_status *status, uint64_t now) {
    run_to(status, now);
    uint32_t value = status->flags | (status->sample_end ? DMC_PLAYS : 0U);
    for (uint32_t voice = 0; voice < VOICES; voice++)
        value |= (uint32_t)(status->lengths[voice] > 0) << voice;
    status->flags &= DMC_FLAG;
    return (uint8_t)value;
}
