#include "drivers/standard/dpcm.h"

#include "chips/2a03/dpcm.h"

#include <string.h>

enum { REG_CONTROL = 0x10, REG_LEVEL, REG_START, REG_LENGTH, REG_ENABLE = 0x15 };
enum { ENABLE_TONES = 0x0f, ENABLE_ALL = 0x1f, LOOP_FLAG = 0x40 };
enum {
    LENGTH_UNIT = 16,       // a sample is some of these, and one byte more
    WINDOW = 0x4000,        // $C000, in the core's memory
    WINDOW_BLOCKS = 255,    // the last has the 6502's vectors
    MAX_BYTES = 256 * 1024, // of all samples
};

// Samples lie end to end in the window. Those that do not fit start at its bottom again, and are
// uploaded when they are played.

static uint16_t blocks_of(const ctq_row *sample) {
    return (uint16_t)((sample->sample_size + DPCM_BLOCK - 1) / DPCM_BLOCK);
}

static void lay_out(const ctq_row *samples, uint8_t starts[APU_SAMPLES]) {
    uint16_t block = 0;
    for (uint32_t slot = 0; slot < APU_SAMPLES; slot++) {
        if (block + blocks_of(&samples[slot]) > WINDOW_BLOCKS)
            block = 0;
        starts[slot] = (uint8_t)block;
        block += blocks_of(&samples[slot]);
    }
}

static void upload_sample(std_sampler *sampler, const driver_context *context,
                          const uint8_t starts[APU_SAMPLES], uint32_t slot) {
    const ctq_row *samples = context->tables[APU_SAMPLE_TABLE];
    for (uint32_t other = 0; other < APU_SAMPLES; other++)
        if (starts[other] < starts[slot] + blocks_of(&samples[slot]) &&
            starts[slot] < starts[other] + blocks_of(&samples[other]))
            sampler->in_memory &= ~(UINT64_C(1) << other);
    sampler->in_memory |= UINT64_C(1) << slot;
    driver_upload(context, WINDOW + (uint32_t)starts[slot] * DPCM_BLOCK, samples[slot].sample,
                  samples[slot].sample_size);
}

void sampler_upload(std_sampler *sampler, const driver_context *context) {
    const ctq_row *samples = context->tables[APU_SAMPLE_TABLE];
    uint8_t starts[APU_SAMPLES];
    lay_out(samples, starts);
    sampler->in_memory = 0;
    for (uint32_t slot = 0; slot < APU_SAMPLES; slot++) {
        if (samples[slot].sample_size == 0)
            continue;
        if (starts[slot] == 0 && sampler->in_memory)
            break;
        upload_sample(sampler, context, starts, slot);
    }
}

// Playing.

bool sampler_take_effect(std_sampler *sampler, ctq_effect effect) {
    switch (effect.command) {
    case 'W':
        sampler->has_rate = true;
        sampler->rate = effect.argument & DPCM_TOP_RATE;
        return true;
    case 'X':
        sampler->retrigger = (uint8_t)(effect.argument + 1);
        if (!sampler->retrigger_count)
            sampler->retrigger_count = sampler->retrigger;
        return true;
    case 'Y':
        sampler->offset = effect.argument;
        return true;
    case 'Z':
        sampler->level_is_due = true;
        sampler->level = effect.argument & 0x7f;
        return true;
    default:
        return false;
    }
}

// False if the note has no sample.
static bool find_key(const std_track *track, uint16_t key[KEY_FIELDS]) {
    const ctq_row *keys = track->context->tables[APU_KEY_TABLE];
    const ctq_row *samples = track->context->tables[APU_SAMPLE_TABLE];
    uint16_t row = std_instrument(track)->values[APU_KEYS];
    if (row == 0) {
        key[KEY_SAMPLE] = (uint16_t)(track->voice->note - APU_FIRST_KEY) % APU_SAMPLES;
        key[KEY_RATE] = samples[key[KEY_SAMPLE]].values[SAMPLE_RATE_FIELD];
        key[KEY_LOOP] = false;
        key[KEY_LEVEL] = KEY_NO_LEVEL;
        return samples[key[KEY_SAMPLE]].sample_size != 0;
    }
    for (; row < APU_KEY_ROWS && keys[row].values[KEY_NOTE] != KEY_NO_NOTE; row++) {
        memcpy(key, keys[row].values, KEY_FIELDS * sizeof *key);
        if (key[KEY_NOTE] == track->voice->note)
            return key[KEY_SAMPLE] < APU_SAMPLES && samples[key[KEY_SAMPLE]].sample_size != 0;
    }
    return false;
}

void sampler_follow_cell(std_sampler *sampler, const std_track *track, ctq_cell cell) {
    uint16_t key[KEY_FIELDS];
    if (cell.note == CTQ_NOTE_OFF || cell.note == CTQ_NOTE_RELEASE) {
        sampler->starts = false;
        sampler->was_sounding = true;
        sampler->was_released = false;
    }
    if (cell.note > CTQ_LAST_NOTE || !find_key(track, key))
        return;
    memcpy(sampler->key, key, sizeof key);
    sampler->has_key = sampler->starts = sampler->was_sounding = true;
    sampler->was_released = false;
    sampler->retrigger_count = sampler->retrigger;
    if (key[KEY_LEVEL] < KEY_NO_LEVEL && !sampler->level_is_due) {
        sampler->level_is_due = true;
        sampler->level = (uint8_t)key[KEY_LEVEL];
    }
}

static void start_sample(std_sampler *sampler, const driver_context *context) {
    const ctq_row *samples = context->tables[APU_SAMPLE_TABLE];
    uint16_t slot = sampler->key[KEY_SAMPLE];
    uint8_t starts[APU_SAMPLES];
    if (!sampler->has_key || samples[slot].sample_size == 0 || context->master_volume == 0)
        return;
    lay_out(samples, starts);
    if (!(sampler->in_memory >> slot & 1))
        upload_sample(sampler, context, starts, slot);
    uint8_t rate = sampler->has_rate ? sampler->rate : sampler->key[KEY_RATE] & DPCM_TOP_RATE;
    uint8_t length = (uint8_t)((samples[slot].sample_size - 1) / LENGTH_UNIT);
    uint8_t skipped = (uint8_t)(sampler->offset * (DPCM_BLOCK / LENGTH_UNIT));
    driver_write(context, REG_CONTROL, rate | (sampler->key[KEY_LOOP] ? LOOP_FLAG : 0));
    driver_write(context, REG_START, (uint8_t)(starts[slot] + sampler->offset));
    driver_write(context, REG_LENGTH, (uint8_t)(length - skipped));
    driver_write(context, REG_ENABLE, ENABLE_TONES);
    driver_write(context, REG_ENABLE, ENABLE_ALL);
    sampler->playing = true;
    sampler->has_rate = false;
}

void sampler_write(std_sampler *sampler, const std_track *track, bool all) {
    const driver_context *context = track->context;
    const std_voice *voice = track->voice;
    bool is_cut = sampler->was_sounding && !voice->sounding;
    bool stops = is_cut || (voice->released && !sampler->was_released) ||
                 (sampler->playing && context->master_volume == 0);
    sampler->was_sounding = voice->sounding;
    sampler->was_released = voice->released;
    bool retriggers = !all && context->call == 0 && context->playing && sampler->retrigger &&
                      --sampler->retrigger_count == 0;
    if (retriggers)
        sampler->retrigger_count = sampler->retrigger;

    // Quirk, odd writes: a cut drops the output to 0, with a click.
    if (is_cut && !retriggers && std_quirk(track, NES_ODD_WRITES)) {
        sampler->level_is_due = true;
        sampler->level = 0;
    }
    if (sampler->level_is_due || all)
        driver_write(context, REG_LEVEL, sampler->level);
    if (stops && !retriggers) {
        driver_write(context, REG_ENABLE, ENABLE_TONES);
        sampler->playing = false;
    } else if (all ? sampler->playing && sampler->key[KEY_LOOP] : sampler->starts || retriggers) {
        start_sample(sampler, context);
    }
    sampler->starts = sampler->level_is_due = false;
}

// The samples as a kit, for importing sounds.

uint32_t sampler_playable_size(uint32_t size) {
    return size + ((1 - size) & (LENGTH_UNIT - 1));
}

static size_t points_in(uint32_t room) {
    return room < DPCM_BLOCK ? 0 : (size_t)((room - 1) / LENGTH_UNIT * LENGTH_UNIT) * 8;
}

static bool encode(const float *points, size_t count, ctq_buffer *out) {
    uint8_t *bytes = buffer_extend(out, dpcm_encoded_size(count));
    if (!bytes || !dpcm_encode(points, count, bytes))
        return false;
    out->size -= DPCM_UNPLAYED;
    return true;
}

static void pad(ctq_buffer *sample, uint32_t room) {
    uint32_t padded = sampler_playable_size((uint32_t)sample->size);
    while (padded <= room && sample->size < padded && !sample->failed)
        buffer_u8(sample, DPCM_SILENCE);
}

static kit_key key_of_slot(uint32_t slot, uint32_t rate) {
    (void)rate;
    uint32_t note = APU_FIRST_KEY + slot;
    return (kit_key){.note = (uint8_t)(note < STD_NOTES ? note : note - APU_SAMPLES)};
}

static uint32_t slot_size(const ctq_row *rows, uint32_t slot) {
    return rows[slot].sample_size;
}

static int32_t free_space(const ctq_row *rows) {
    int32_t space = MAX_BYTES;
    for (uint32_t slot = 0; slot < APU_SAMPLES; slot++)
        space -= blocks_of(&rows[slot]) * DPCM_BLOCK;
    return space;
}

static uint32_t room_in_slot(const ctq_row *rows, uint32_t slot) {
    (void)rows;
    (void)slot;
    return APU_MAX_SAMPLE;
}

static bool fits(uint32_t slot, const kit_sample *sample, ctq_report *report) {
    return sample->size <= APU_MAX_SAMPLE ||
           ctq_fail(report, "the sample is %zu bytes too long: slot %02X has room for %d",
                    sample->size - APU_MAX_SAMPLE, slot, APU_MAX_SAMPLE);
}

static bool put(ctq_module *module, ctq_row *rows, uint32_t slot, const kit_sample *sample,
                ctq_report *report) {
    if (!fits(slot, sample, report))
        return false;
    if (!ctq_row_set_sample(module, &rows[slot], sample->bytes, (uint32_t)sample->size))
        return ctq_fail_memory(report);
    rows[slot].values[SAMPLE_RATE_FIELD] = (KIT_TOP_RATE - sample->slower) & DPCM_TOP_RATE;
    memcpy(rows[slot].name, sample->name, sizeof rows[slot].name);
    return true;
}

static bool replace(ctq_module *module, ctq_row *rows, const kit_sample *samples,
                    ctq_report *report) {
    bool good = true;
    for (uint32_t slot = 0; good && slot < APU_SAMPLES; slot++)
        good = fits(slot, &samples[slot], report);
    for (uint32_t slot = 0; good && slot < APU_SAMPLES; slot++)
        good = put(module, rows, slot, &samples[slot], report);
    return good;
}

const ctq_kit std_dpcm_kit = {
    .capacity = MAX_BYTES,
    .points_a_second = dpcm_rate_hz,
    .points_in = points_in,
    .encode = encode,
    .pad = pad,
    .key = key_of_slot,
    .slot_size = slot_size,
    .room_in_slot = room_in_slot,
    .free_space = free_space,
    .put = put,
    .replace = replace,
};
