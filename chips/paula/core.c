#include "chips/paula/core.h"

#include "chips/list.h"
#include "chips/paula/led.h"
#include "lib/dsp/steps.h"

enum {
    ADDRESS_MASK = PAULA_MEMORY_SIZE - 1,
    COUNTER_SPAN = 1 << 16,
    // An Amiga's DMA cannot keep up below 124. Modules from other machines go down to 28.
    MIN_PERIOD = 16,
};

// The RC stages between the chip and the socket.
#define A500_LOW_PASS_HZ 4421.0
#define HIGH_PASS_HZ 5.2
// Two voices on one side, each with the largest byte at full volume, reach 0.7.
#define UNIT_GAIN (0.7F / (2 * 128 * PAULA_FULL_VOLUME))

typedef struct {
    uint32_t location; // these five are the registers
    uint32_t length;   // bytes
    uint32_t period;
    int32_t volume;
    bool once;

    bool running;
    bool spent;       // the block that is to be played once has been started
    uint32_t address; // of the next byte
    uint32_t left;    // bytes until location and length are copied again
    uint32_t due;     // the cycle of the next byte
    int32_t byte;     // at the converter
    int32_t gain;     // the volume, or 0 while muted
} dma_voice;

typedef struct {
    step_buffer sides[2];
    pole_filter low_pass[2];
    led_filter led;
    dma_voice voices[PAULA_VOICES];
    const int8_t *memory;
    core_span span;
    uint8_t model;
    uint8_t muted;
    bool led_on;
    bool led_was_on;     // when the span began
    uint32_t led_switch; // the sample at which it changed
} paula;

static step_buffer *side_of(paula *chip, uint32_t voice) {
    return &chip->sides[voice == 1 || voice == 2];
}

static uint32_t lesser(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

// A sample that has ended goes round one word of silence.
static bool is_resting(const dma_voice *voice, const int8_t *memory) {
    return voice->left == 2 && memory[voice->address] == voice->byte &&
           memory[voice->address + 1] == voice->byte;
}

static void latch_block(dma_voice *voice) {
    voice->address = voice->spent ? 0 : voice->location;
    voice->left = voice->spent ? 2 : voice->length;
    voice->spent = voice->once;
}

// Plays every byte that is due before `end`.
static void run_voice(paula *chip, uint32_t index, uint32_t end) {
    dma_voice *voice = &chip->voices[index];
    if (!voice->running || voice->due >= end)
        return;
    uint32_t wanted = (end - voice->due - 1) / voice->period + 1;
    while (wanted > 0) {
        if (voice->left == 0) {
            latch_block(voice);
            if (wanted > 2 && is_resting(voice, chip->memory)) {
                uint32_t skipped = (wanted - 1) & ~1U;
                voice->due += skipped * voice->period;
                wanted -= skipped;
            }
        }
        uint32_t count = lesser(lesser(wanted, voice->left), PAULA_MEMORY_SIZE - voice->address);
        const int8_t *bytes = chip->memory + voice->address;
        if (voice->gain != 0)
            steps_add_bytes(side_of(chip, index),
                            (step_bytes){bytes, count, voice->byte, voice->due, voice->period,
                                         (float)voice->gain * UNIT_GAIN});
        voice->byte = bytes[count - 1];
        voice->address = (voice->address + count) & ADDRESS_MASK;
        voice->left -= count;
        voice->due += count * voice->period;
        wanted -= count;
    }
}

static void update_gain(paula *chip, uint32_t index, uint32_t cycle) {
    dma_voice *voice = &chip->voices[index];
    int32_t gain = chip->muted >> index & 1 ? 0 : voice->volume;
    int32_t change = (gain - voice->gain) * voice->byte;
    if (change != 0)
        steps_add(side_of(chip, index), cycle, (float)change * UNIT_GAIN);
    voice->gain = gain;
}

static void write_voice(paula *chip, uint32_t index, uint32_t cycle, uint32_t reg, uint32_t value) {
    dma_voice *voice = &chip->voices[index];
    uint32_t count = value == 0 ? COUNTER_SPAN : value;
    run_voice(chip, index, cycle);
    if (reg != PAULA_PERIOD && reg != PAULA_VOLUME)
        voice->spent = false;
    switch (reg) {
    case PAULA_LOCATION_HIGH:
        voice->location = (value << 16 | (voice->location & 0xffff)) & ADDRESS_MASK;
        break;
    case PAULA_LOCATION_LOW:
        voice->location = (voice->location & ~0xffffU) | (value & ~1U);
        break;
    case PAULA_LENGTH:
        voice->length = 2 * count;
        break;
    case PAULA_PERIOD:
        if (voice->period == COUNTER_SPAN)
            voice->due = cycle;
        voice->period = count < MIN_PERIOD ? MIN_PERIOD : count;
        break;
    case PAULA_VOLUME: // bit 6 means full, whatever the bits below it
        voice->volume = (int32_t)(value & PAULA_FULL_VOLUME ? PAULA_FULL_VOLUME : value & 0x3f);
        update_gain(chip, index, cycle);
        break;
    case PAULA_ONCE:
        voice->once = value & 1;
        break;
    default:
        break;
    }
}

// A voice that is switched off holds its last byte.
static void write_dma(paula *chip, uint32_t cycle, uint32_t value) {
    bool on = value & PAULA_DMA_SET;
    for (uint32_t index = 0; index < PAULA_VOICES; index++) {
        dma_voice *voice = &chip->voices[index];
        if (!(value >> index & 1) || voice->running == on)
            continue;
        run_voice(chip, index, cycle);
        voice->running = on;
        voice->spent = false;
        latch_block(voice);
        voice->due = cycle;
    }
}

static void paula_write(void *state, uint32_t cycle, uint8_t reg, uint16_t value) {
    paula *chip = state;
    if (reg < PAULA_DMA) {
        write_voice(chip, reg / PAULA_VOICE_REGISTERS, cycle, reg % PAULA_VOICE_REGISTERS, value);
    } else if (reg == PAULA_DMA) {
        write_dma(chip, cycle, value);
    } else if (reg == PAULA_LED) {
        uint32_t sample = (uint32_t)((chip->span.origin + cycle * chip->span.pace) >> 32);
        chip->led_on = value & 1;
        chip->led_switch = lesser(sample, chip->span.samples);
    }
}

static void paula_init(void *state, const core_setup *setup) {
    paula *chip = state;
    chip->memory = (const int8_t *)setup->memory;
    chip->model = setup->wiring.model;
    for (int side = 0; side < 2; side++) {
        steps_init(&chip->sides[side], setup, HIGH_PASS_HZ);
        filter_low_pass(&chip->low_pass[side], setup, A500_LOW_PASS_HZ);
    }
    led_init(&chip->led, setup->rate);
    for (int index = 0; index < PAULA_VOICES; index++)
        chip->voices[index] = (dma_voice){.length = 2 * COUNTER_SPAN, .period = COUNTER_SPAN};
}

static void paula_begin(void *state, const core_span *span) {
    paula *chip = state;
    chip->span = *span;
    chip->led_was_on = chip->led_on;
    chip->led_switch = 0;
    steps_begin(&chip->sides[0], span);
    steps_begin(&chip->sides[1], span);
    for (uint32_t index = 0; index < PAULA_VOICES; index++)
        update_gain(chip, index, 0);
}

static void run_voices(void *state, uint32_t cycles) {
    paula *chip = state;
    for (uint32_t index = 0; index < PAULA_VOICES; index++) {
        run_voice(chip, index, cycles);
        chip->voices[index].due -= cycles;
    }
}

static void paula_finish(void *state, float *const channels[2]) {
    paula *chip = state;
    uint32_t samples = chip->span.samples;
    run_voices(chip, chip->span.cycles);
    for (int side = 0; side < 2; side++) {
        steps_finish(&chip->sides[side], channels[side]);
        // The A1200's low-pass is at 34 kHz, out of hearing.
        if (chip->model == PAULA_A500)
            filter_run(&chip->low_pass[side], channels[side], channels[side], samples);
    }
    (chip->led_was_on ? led_run : led_bypass)(&chip->led, channels, 0, chip->led_switch);
    (chip->led_on ? led_run : led_bypass)(&chip->led, channels, chip->led_switch, samples);
}

static void paula_mute(void *state, uint8_t voices) {
    ((paula *)state)->muted = voices;
}

static void paula_sketch(const void *state, uint32_t index, uint32_t cycles, float *points,
                         uint32_t count) {
    const paula *chip = state;
    const dma_voice *voice = &chip->voices[index];
    uint64_t bytes = cycles / voice->period;
    // A loop that fits the picture is drawn from its start.
    bool whole_loop = voice->length <= bytes && voice->address - voice->location <= voice->length;
    uint32_t left = whole_loop ? 0 : voice->left;
    bool silent = !voice->running || (voice->spent && voice->address <= 2);
    float gain = !silent ? (float)voice->gain / (128 * PAULA_FULL_VOLUME) : 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t ahead = (uint32_t)(bytes * i / count);
        uint32_t address = ahead < left ? voice->address + ahead
                                        : voice->location + (ahead - left) % voice->length;
        points[i] = (float)chip->memory[address & ADDRESS_MASK] * gain;
    }
}

static void restate_block(const restatement *out, uint32_t first, uint32_t address,
                          uint32_t bytes) {
    restate_value(out, first + PAULA_LOCATION_HIGH, address >> 16);
    restate_value(out, first + PAULA_LOCATION_LOW, address & UINT16_MAX);
    restate_value(out, first + PAULA_LENGTH, bytes / 2);
}

// A voice is started on the rest of its block, and then given the block that comes next.
static void paula_restate(const void *state, const restatement *out) {
    const paula *chip = state;
    restate_value(out, PAULA_DMA, (1U << PAULA_VOICES) - 1);
    for (uint32_t index = 0; index < PAULA_VOICES; index++) {
        dma_voice voice = chip->voices[index];
        const uint32_t first = index * PAULA_VOICE_REGISTERS;
        if (voice.left < 2)
            latch_block(&voice);
        restate_registers(out, first + PAULA_PERIOD, 2);
        if (voice.running) {
            restate_block(out, first, voice.address & ~1U, voice.left + 1);
            restate_value(out, PAULA_DMA, PAULA_DMA_SET | 1U << index);
        }
        restate_block(out, first, voice.location, voice.length);
        restate_registers(out, first + PAULA_ONCE, 1);
    }
    restate_registers(out, PAULA_LED, 1);
}

// The byte at the converter comes as an unsigned number.
static void paula_resume(void *state) {
    paula *chip = state;
    for (uint32_t index = 0; index < PAULA_VOICES; index++)
        chip->voices[index].byte = ((chip->voices[index].byte & 0xff) ^ 0x80) - 0x80;
}

#define DMA_COUNTERS(index)                                                                    \
    WIDE_COUNTER(paula, voices[index].address, ADDRESS_MASK),                                  \
        WIDE_COUNTER(paula, voices[index].left, 2 * COUNTER_SPAN),                             \
        COUNTER(paula, voices[index].due, UINT16_MAX), COUNTER(paula, voices[index].spent, 1), \
        COUNTER(paula, voices[index].byte, UINT32_MAX)

static const core_counter counters[] = {DMA_COUNTERS(0), DMA_COUNTERS(1), DMA_COUNTERS(2),
                                        DMA_COUNTERS(3)};

static const core_follow follow = {
    .skip = run_voices,
    .restate = paula_restate,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = paula_resume,
};

static const char *const models[] = {[PAULA_A500] = "a500", [PAULA_A1200] = "a1200", NULL};

static const ctq_voice voice_names[PAULA_VOICES] = {
    {.name = "left 1", .label = "L1"},
    {.name = "right 1", .label = "R1"},
    {.name = "right 2", .label = "R2"},
    {.name = "left 2", .label = "L2"},
};

static uint8_t paula_written_voices(uint8_t reg, uint16_t value) {
    if (reg < PAULA_DMA)
        return (uint8_t)(1 << reg / PAULA_VOICE_REGISTERS);
    return (uint8_t)(reg == PAULA_DMA ? value % (1 << PAULA_VOICES) : 0);
}

const ctq_core core_paula = {
    .name = "paula",
    .models = models,
    .voices = voice_names,
    .voice_count = PAULA_VOICES,
    .channels = 2,
    .register_count = PAULA_REGISTERS,
    .min_clock = 1000000,
    .max_clock = 8000000,
    .memory_size = PAULA_MEMORY_SIZE,
    .state_size = sizeof(paula),
    .init = paula_init,
    .begin = paula_begin,
    .write = paula_write,
    .finish = paula_finish,
    .written_voices = paula_written_voices,
    .mute = paula_mute,
    .sketch = paula_sketch,
    .follow = &follow,
};
