// The DPCM track. A note is a slot of the bank in its high digit, and a rate in its low one.

#include "drivers/ntrq/player.h"

enum { REG_LEVEL = 1, REG_START, REG_LENGTH };
enum { LENGTH_UNITS_PER_BLOCK = 4, APU_MEMORY_START = 0x8000 };

void ntrq_index_kit(ntrq_sampler *sampler, const ctq_row *kit) {
    kit_write_index(kit, sampler->index);
    for (uint32_t slot = 0; slot < KIT_SLOTS; slot++)
        sampler->drums[slot] = (uint8_t)kit[slot].values[KIT_DRUM];
}

void ntrq_upload_kit(void *state, const driver_context *context) {
    ntrq_sampler *sampler = &((ntrq_player *)state)->sampler;
    const ctq_row *kit = context->tables[NTRQ_KIT_TABLE];
    ntrq_index_kit(sampler, kit);
    uint32_t size = kit_write_image(kit, sampler->memory);
    driver_upload(context, KIT_ADDRESS - APU_MEMORY_START, sampler->memory, size);
}

// Choosing another built-in drum edits a value, not a sample, so the sequencer does not see it.
static bool drums_changed(const ntrq_sampler *sampler, const ctq_row *kit) {
    for (uint32_t slot = 0; slot < KIT_SLOTS; slot++)
        if (sampler->drums[slot] != kit[slot].values[KIT_DRUM])
            return true;
    return false;
}

static bool may_sound(const ntrq_track *track) {
    return !ntrq_is_muted(track) && track->context->master_volume >= QUIETEST_GATED;
}

// The sample that is playing stops at once, even if the new one is delayed.
void ntrq_cue_sample(const ntrq_track *track, uint8_t note) {
    ntrq_sampler *sampler = &track->player->sampler;
    uint8_t instrument = track->voice->instrument;
    track->voice->age = 0;
    driver_write(track->context, REG_STATUS, STATUS_TONES);
    if (!may_sound(track))
        return;
    if (drums_changed(sampler, track->tables[NTRQ_KIT_TABLE]))
        ntrq_upload_kit(track->player, track->context);

    // Quirk, the level is set once: this reaches the chip only before a song's first sample.
    track->wanted[REG_LEVEL] = DPCM_CENTRE;
    int slot = (instrument & 15) * DPCM_BANK_SLOTS + ((note & NOTE_MASK) >> 4);
    sampler->control = (note & 15) | (instrument & DPCM_LOOP ? DPCM_LOOP_FLAG : 0);
    sampler->start = sampler->index[slot] + sampler->offset;
    int blocks = sampler->index[slot + 1] - sampler->start;
    sampler->length = (uint8_t)(blocks * LENGTH_UNITS_PER_BLOCK - 1 - sampler->shorten);
}

void ntrq_step_sampler(const ntrq_track *track) {
    const ntrq_sampler *sampler = &track->player->sampler;
    if (track->voice->age != 0 || !may_sound(track))
        return;
    track->wanted[REG_CONTROL] = sampler->control;
    track->wanted[REG_START] = sampler->start;
    track->wanted[REG_LENGTH] = sampler->length;
    track->player->wanted[REG_STATUS] = STATUS_ALL;
    track->player->sent[REG_STATUS] = STALE;
}
