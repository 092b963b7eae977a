// The programs in the wave, pulse and filter tables, and the commands that act once.

#include "drivers/goattracker/player.h"

void gt_run_command(gt_player player, gt_voice *voice, gt_command command, uint8_t argument) {
    gt_filter *filter = &player.state->filter;
    switch (command) {
    case GT_SET_ATTACK_DECAY:
        voice->attack_decay = argument;
        break;
    case GT_SET_SUSTAIN_RELEASE:
        voice->sustain_release = argument;
        break;
    case GT_SET_WAVEFORM:
        voice->waveform = argument;
        break;
    case GT_RUN_WAVE:
        voice->wave = (gt_program){.row = argument};
        break;
    case GT_RUN_PULSE:
        voice->pulse = (gt_program){.row = argument};
        break;
    case GT_RUN_FILTER:
        filter->program = (gt_program){.row = argument};
        break;
    case GT_SET_ROUTING:
        filter->routing = argument;
        if (argument == 0)
            filter->program.row = 0;
        break;
    case GT_SET_CUTOFF:
        filter->cutoff = argument;
        break;
    case GT_SET_VOLUME:
        player.state->volume = argument;
        break;
    case GT_FUNKTEMPO:
        if (!voice->live)
            gt_set_funktempo(player, argument);
        break;
    case GT_SET_TEMPO:
        if (!voice->live)
            gt_set_tempo(player, voice, argument);
        break;
    default:
        break;
    }
}

// A jump takes no time: it is followed on leaving the row above it.
//
// Quirk, a jump onto a jump: the second is not followed. It is played as if it were a tempo, a
// width or a pass band, and the program goes on into whatever the packer has put below it.

static uint32_t row_below(gt_player player, uint32_t table, uint8_t row) {
    if (gt_value(player, table, row, GT_LEFT) == GT_JUMP)
        return gt_packed_below(&player.state->packing, table, row);
    return row + 1U;
}

static uint8_t right_side(gt_player player, uint32_t table, uint8_t row) {
    uint8_t right = gt_value(player, table, row, GT_RIGHT);
    bool jumps = gt_value(player, table, row, GT_LEFT) == GT_JUMP;
    return jumps ? player.state->packing.numbers[table][right] : right;
}

static uint8_t row_after(gt_player player, uint32_t table, uint8_t row) {
    uint32_t below = row_below(player, table, row);
    if (gt_value(player, table, below, GT_LEFT) == GT_JUMP)
        return gt_value(player, table, below, GT_RIGHT);
    return (uint8_t)below;
}

bool gt_step_wave(gt_player player, gt_voice *voice) {
    gt_program *wave = &voice->wave;
    if (wave->row == 0)
        return false;
    uint8_t left = gt_value(player, GT_WAVE, wave->row, GT_LEFT);
    uint8_t right = right_side(player, GT_WAVE, wave->row);
    if (left < GT_FIRST_WAVEFORM && wave->calls != left) {
        wave->calls++;
        return false;
    }
    *wave = (gt_program){.row = row_after(player, GT_WAVE, wave->row)};

    if (left >= GT_WAVE_COMMAND) {
        gt_command command = (gt_command)(left - GT_WAVE_COMMAND);
        if (command <= GT_VIBRATO)
            gt_run_effect(player, voice, command, right);
        else if (left == GT_JUMP) // the packer takes 1 from a real tempo, and the player adds it
            gt_run_command(player, voice, command, (uint8_t)(right + ((right & 0x7f) > 2)));
        else
            gt_run_command(player, voice, command, right);
        return true;
    }
    if (left >= GT_FIRST_WAVEFORM)
        voice->waveform = left < GT_SILENT_WAVEFORM ? left : (uint8_t)(left - GT_SILENT_WAVEFORM);
    if (right == GT_SAME_PITCH)
        return false;
    gt_sound_note(voice, (right > GT_SAME_PITCH ? right : right + voice->note) & 0x7f);
    return true;
}

void gt_step_pulse(gt_player player, gt_voice *voice) {
    gt_program *pulse = &voice->pulse;
    if (pulse->row == 0)
        return;
    uint8_t left = gt_value(player, GT_PULSE, pulse->row, GT_LEFT);
    uint8_t right = right_side(player, GT_PULSE, pulse->row);
    if (pulse->calls == 0 && left >= GT_SET) {
        voice->width = (uint16_t)(left << 8 | right);
    } else {
        voice->width = (uint16_t)(voice->width + (int8_t)right);
        pulse->calls = (uint8_t)((pulse->calls ? pulse->calls : left) - 1);
    }
    if (pulse->calls == 0)
        pulse->row = row_after(player, GT_PULSE, pulse->row);
}

void gt_step_filter(gt_player player) {
    gt_filter *filter = &player.state->filter;
    gt_program *program = &filter->program;
    if (program->row == 0)
        return;
    uint8_t left = gt_value(player, GT_FILTER, program->row, GT_LEFT);
    uint8_t right = right_side(player, GT_FILTER, program->row);
    if (program->calls > 0 || (left > 0 && left < GT_SET)) {
        filter->cutoff = (uint8_t)(filter->cutoff + right);
        program->calls = (uint8_t)((program->calls ? program->calls : left) - 1);
    } else if (left == 0) {
        filter->cutoff = right;
    } else {
        filter->pass = left == GT_JUMP ? 0xfe : left & 0x70;
        filter->routing = right;
        // A cutoff in the row below is set in the same call.
        uint8_t below = (uint8_t)row_below(player, GT_FILTER, program->row);
        if (below > 0 && gt_value(player, GT_FILTER, below, GT_LEFT) == 0) {
            filter->cutoff = gt_value(player, GT_FILTER, below, GT_RIGHT);
            program->row = below;
        }
    }
    if (program->calls == 0)
        program->row = row_after(player, GT_FILTER, program->row);
}
