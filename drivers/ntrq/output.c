// NTRQ writes a register only when its value has changed, since some writes restart a wave.

#include "drivers/ntrq/player.h"

enum {
    WRITE_CYCLES = 8, // between writes whose order the chip must see
    FOUR_STEPS = 0x40,
    FIVE_STEPS = 0xc0, // setting this mode clocks the sweep units at once
    SWEEP_LONGER = 0x87,
    SWEEP_SHORTER = 0x8f,
    SWEEP_REST = 0x0f,
    SHORTEST_LENGTH = 0x08,
    NOISE_LENGTH = 0x7f,
    FIRST_DPCM_REGISTER = NTRQ_DPCM * REGS_PER_VOICE,
    VOICE_REGISTERS = NTRQ_VOICES * REGS_PER_VOICE,
};

static void send(ntrq_player *player, const driver_context *context, uint32_t reg) {
    player->sent[reg] = player->wanted[reg];
    driver_write(context, (uint8_t)reg, player->wanted[reg]);
}

static void send_if_changed(ntrq_player *player, const driver_context *context, uint32_t reg) {
    if (player->wanted[reg] != player->sent[reg])
        send(player, context, reg);
}

// Writing a pulse's high period bits restarts its wave, which clicks. To move them by one, the
// low byte is put at the edge and the sweep unit is made to push the period over it.
static void nudge_high_bits(const ntrq_track *track, bool longer) {
    const uint8_t base = track->first_register;
    const uint8_t writes[][2] = {
        {REG_FRAME_COUNTER, FOUR_STEPS},
        {base + REG_LOW, longer ? 0xff : 0x00},
        {base + REG_SWEEP, longer ? SWEEP_LONGER : SWEEP_SHORTER},
        {REG_FRAME_COUNTER, FIVE_STEPS},
        {base + REG_SWEEP, SWEEP_REST},
    };
    for (size_t i = 0; i < sizeof writes / sizeof writes[0]; i++) {
        driver_write(track->context, writes[i][0], writes[i][1]);
        driver_wait(track->context, WRITE_CYCLES);
    }
    track->sent[REG_HIGH] = track->wanted[REG_HIGH];
    track->sent[REG_SWEEP] = STALE;
}

static void send_period(const ntrq_track *track) {
    const uint32_t base = track->first_register;
    int8_t change = (int8_t)(track->wanted[REG_HIGH] - track->sent[REG_HIGH]);
    if (track->voice->age != 1 && (change == 1 || change == -1))
        nudge_high_bits(track, change > 0);
    send_if_changed(track->player, track->context, base + REG_HIGH);
    send_if_changed(track->player, track->context, base + REG_LOW);
}

void ntrq_send_registers(ntrq_player *player, const driver_context *context) {
    ntrq_track second = ntrq_track_of(player, context, NTRQ_PULSE_2);
    ntrq_track first = ntrq_track_of(player, context, NTRQ_PULSE_1);
    send_period(&second);
    send_period(&first);
    for (uint32_t reg = 0; reg < NTRQ_REGISTERS; reg++)
        send_if_changed(player, context, reg);
}

void ntrq_reset_registers(ntrq_player *player, const driver_context *context) {
    for (uint32_t number = NTRQ_PULSE_1; number <= NTRQ_NOISE; number++) {
        uint8_t *wanted = ntrq_track_of(player, context, number).wanted;
        wanted[REG_CONTROL] = number == NTRQ_TRIANGLE ? 0 : CONTROL_HELD;
        wanted[REG_SWEEP] = SWEEP_OFF;
        wanted[REG_HIGH] = SHORTEST_LENGTH;
    }
    driver_write(context, REG_STATUS, 0);
    for (uint32_t reg = 0; reg < VOICE_REGISTERS; reg++)
        send(player, context, reg);
    driver_write(context, REG_STATUS, STATUS_TONES);
    // The noise's length counter only loads now that the voice is enabled.
    player->wanted[NTRQ_NOISE * REGS_PER_VOICE + REG_HIGH] = NOISE_LENGTH;
}

// A sample is not picked up in its middle; only a loop is started again.
void ntrq_restate_registers(void *state, const driver_context *context) {
    const ntrq_player *player = state;
    driver_write(context, REG_STATUS, STATUS_TONES);
    for (uint32_t reg = 0; reg < VOICE_REGISTERS; reg++)
        driver_write(context, (uint8_t)reg, player->wanted[reg]);
    if (player->wanted[FIRST_DPCM_REGISTER] & DPCM_LOOP_FLAG &&
        player->wanted[REG_STATUS] == STATUS_ALL)
        driver_write(context, REG_STATUS, STATUS_ALL);
}
