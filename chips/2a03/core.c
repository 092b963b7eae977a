// The 2A03's sound: the frame counter, the two DACs and the console's filters.
//
//     pulse 1, pulse 2 ──────── DAC ─┐
//                                    ├─ the console's filters
//     triangle, noise, DMC ──── DAC ─┘
//
// Registers are as at $4000, and memory is $8000 to $FFFF.

#include "chips/2a03/clock.h"
#include "chips/2a03/dac.h"
#include "chips/2a03/dpcm.h"
#include "chips/2a03/formats.h"
#include "chips/2a03/output.h"
#include "chips/list.h"

enum { PULSE_1, PULSE_2, TRIANGLE, NOISE, DMC, VOICES };
enum {
    REG_DMC_LEVEL = 0x11,
    REG_DMC_START,
    REG_DMC_LENGTH,
    REG_ENABLE = 0x15,
    REG_FRAME_COUNTER = 0x17,
    REGISTERS
};
enum {
    FIVE_STEPS = 0x80,
    MAX_WRITES = 500, // in a stretch
    // For the edges that writes and ticks add or bring forward, and for loops that run on.
    SPARE = 2 * MAX_WRITES + 128 + VECTOR_BLOCK,
    PULSE_EDGES = APU_STRETCH / PULSE_PACE + 3 * SPARE,
    TRIANGLE_EDGES = APU_STRETCH / TRIANGLE_PACE + SPARE,
    NOISE_BURSTS = APU_STRETCH / NOISE_PACE / NOISE_BATCH + 2 * SPARE,
    NOISE_EDGES = APU_STRETCH / NOISE_PACE + 2 * SPARE,
    DMC_EDGES = APU_STRETCH / DMC_PACE + SPARE,
};

typedef struct {
    console_output output;
    uint8_t region;
    uint32_t cycles; // of the span

    apu_pulse pulses[2];
    apu_triangle triangle;
    apu_noise noise;
    apu_dmc dmc;
    resistor_dac pulse_dac;
    resistor_dac other_dac;

    bool five_steps;
    uint32_t tick;
    uint32_t next_tick;

    uint32_t stretch_start; // in the span
    uint32_t stretch_writes;
    bool started;
    uint8_t muted;
    int32_t unheard[VOICES]; // how far each voice has moved while muted

    apu_voice *voices[VOICES];
    level_edge *lists[VOICES];
    level_edge pulse_edges[2][PULSE_EDGES];
    level_edge triangle_edges[TRIANGLE_EDGES];
    edge_burst noise_bursts[NOISE_BURSTS];
    level_edge dmc_edges[DMC_EDGES];
    level_edge merged_edges[TRIANGLE_EDGES + DMC_EDGES];
    level_edge all_edges[TRIANGLE_EDGES + DMC_EDGES + NOISE_EDGES];
} apu;

static edge_list edges_of(apu *chip, uint32_t index) {
    return take_edges(chip->voices[index], chip->lists[index], chip->muted >> index & 1,
                      &chip->unheard[index]);
}

static burst_list take_bursts(apu *chip) {
    burst_list list = {chip->noise_bursts, (size_t)(chip->noise.end - chip->noise_bursts)};
    chip->noise.end = chip->noise_bursts;
    if (chip->muted >> NOISE & 1)
        for (; list.count > 0; list.count--)
            chip->unheard[NOISE] += burst_change(&list.bursts[list.count - 1]);
    return list;
}

static void tick_voices(apu *chip, uint32_t cycle, bool half) {
    pulse_tick(&chip->pulses[0], cycle, half);
    pulse_tick(&chip->pulses[1], cycle, half);
    triangle_tick(&chip->triangle, cycle, half);
    noise_tick(&chip->noise, cycle, half);
}

static void run_frame_counter(apu *chip, uint32_t end) {
    while (chip->next_tick < end) {
        tick_voices(chip, chip->next_tick, chip->tick % 2);
        chip->tick = (chip->tick + 1) % 4;
        chip->next_tick += apu_tick_gaps[chip->region][chip->five_steps][chip->tick];
    }
}

static void restart_frame_counter(apu *chip, uint32_t cycle, bool five_steps) {
    chip->five_steps = five_steps;
    chip->tick = 0;
    chip->next_tick = cycle + apu_tick_gaps[chip->region][five_steps][0] + 1;
    if (five_steps)
        tick_voices(chip, cycle, true);
}

static void end_stretch(apu *chip, uint32_t end) {
    run_frame_counter(chip, end);
    pulse_run(&chip->pulses[0], end);
    pulse_run(&chip->pulses[1], end);
    triangle_run(&chip->triangle, end);
    noise_run(&chip->noise, end);
    dmc_run(&chip->dmc, end);

    step_buffer *out = chip->output.steps;
    edge_list edges =
        merge_edges(edges_of(chip, PULSE_1), edges_of(chip, PULSE_2), chip->merged_edges);
    steps_add_edges(out, edges, &chip->pulse_dac, chip->stretch_start);
    edges = merge_edges(edges_of(chip, TRIANGLE), edges_of(chip, DMC), chip->merged_edges);
    burst_list noise = take_bursts(chip);
    if (noise.count > 0)
        edges = out->kernel->loops->merge_bursts(out->kernel, edges, noise, chip->all_edges);
    steps_add_edges(out, edges, &chip->other_dac, chip->stretch_start);

    for (uint32_t i = 0; i < VOICES; i++)
        chip->voices[i]->timer.next -= end;
    chip->next_tick -= end;
    chip->stretch_start += end;
    chip->stretch_writes = 0;
    chip->started |= end > 0;
}

// Returns where a cycle of the span lies in the stretch that holds it.
static uint32_t reach(apu *chip, uint32_t cycle) {
    while (cycle - chip->stretch_start > APU_STRETCH)
        end_stretch(chip, APU_STRETCH);
    return cycle - chip->stretch_start;
}

static void enable_voices(apu *chip, uint32_t cycle, uint8_t voices) {
    pulse_enable(&chip->pulses[0], cycle, voices >> PULSE_1 & 1);
    pulse_enable(&chip->pulses[1], cycle, voices >> PULSE_2 & 1);
    triangle_enable(&chip->triangle, cycle, voices >> TRIANGLE & 1);
    noise_enable(&chip->noise, cycle, voices >> NOISE & 1);
    dmc_enable(&chip->dmc, cycle, voices >> DMC & 1);
}

// A level that is set before any time has passed makes no step, so a song opens without a thump.
static void preset_dmc_level(apu *chip, uint8_t value) {
    apu_voice *voice = &chip->dmc.voice;
    level_edge *end = voice->end;
    int32_t before = voice->level;
    dmc_write(&chip->dmc, 0, REG_DMC_LEVEL % 4, value);
    voice->end = end;
    chip->other_dac.conductance += voice->level - before;
}

static void apu_write(void *state, uint32_t span_cycle, uint8_t reg, uint16_t word) {
    apu *chip = state;
    if (++chip->stretch_writes == MAX_WRITES)
        end_stretch(chip, reach(chip, span_cycle));
    const uint32_t cycle = reach(chip, span_cycle);
    const uint8_t value = (uint8_t)word;
    const uint32_t index = reg / 4;
    run_frame_counter(chip, cycle);
    if (index <= PULSE_2)
        pulse_write(&chip->pulses[index], cycle, reg % 4, value);
    else if (index == TRIANGLE)
        triangle_write(&chip->triangle, cycle, reg % 4, value);
    else if (index == NOISE)
        noise_write(&chip->noise, cycle, reg % 4, value);
    else if (reg == REG_DMC_LEVEL && !chip->started && cycle == 0)
        preset_dmc_level(chip, value);
    else if (index == DMC)
        dmc_write(&chip->dmc, cycle, reg % 4, value);
    else if (reg == REG_ENABLE)
        enable_voices(chip, cycle, value);
    else if (reg == REG_FRAME_COUNTER)
        restart_frame_counter(chip, cycle, value & FIVE_STEPS);
}

static void add_voice(apu *chip, uint32_t index, apu_voice *voice, level_edge *list) {
    chip->voices[index] = voice;
    chip->lists[index] = voice->end = list;
}

static void apu_init(void *state, const core_setup *setup) {
    apu *chip = state;
    chip->region = setup->wiring.region;
    console_init(&chip->output, setup);

    pulse_init(&chip->pulses[0], ONES_COMPLEMENT_SWEEP);
    pulse_init(&chip->pulses[1], TWOS_COMPLEMENT_SWEEP);
    triangle_init(&chip->triangle);
    noise_init(&chip->noise, chip->region);
    dmc_init(&chip->dmc, chip->region, setup->memory);
    add_voice(chip, PULSE_1, &chip->pulses[0].voice, chip->pulse_edges[0]);
    add_voice(chip, PULSE_2, &chip->pulses[1].voice, chip->pulse_edges[1]);
    add_voice(chip, TRIANGLE, &chip->triangle.voice, chip->triangle_edges);
    add_voice(chip, NOISE, &chip->noise.voice, NULL);
    chip->noise.end = chip->noise_bursts;
    add_voice(chip, DMC, &chip->dmc.voice, chip->dmc_edges);
    restart_frame_counter(chip, 0, false);

    chip->pulse_dac = dac_for_pulses();
    chip->other_dac = dac_for_others();
    chip->other_dac.conductance += chip->triangle.voice.level;
}

static void apu_begin(void *state, const core_span *span) {
    apu *chip = state;
    chip->cycles = span->cycles;
    chip->stretch_start = 0;
    steps_begin(chip->output.steps, span);
}

static void apu_finish(void *state, float *const channels[2]) {
    apu *chip = state;
    end_stretch(chip, reach(chip, chip->cycles));
    console_finish(&chip->output, channels[0]);
}

static void apu_mute(void *state, uint8_t voices) {
    apu *chip = state;
    chip->muted = voices;
    for (uint32_t i = 0; i < VOICES; i++) {
        if (voices >> i & 1)
            continue;
        if (i == NOISE)
            *chip->noise.end++ = burst_at(0, chip->unheard[i]);
        else
            *chip->voices[i]->end++ = edge_at(0, chip->unheard[i]);
        chip->unheard[i] = 0;
    }
}

// The DMC is drawn by playing a copy of it on, about the level at which it starts.
static void sketch_dmc(apu_dmc dmc, uint32_t cycles, float *points, uint32_t count) {
    enum { BITS_AT_ONCE = 64, FULL_HEIGHT = 48 * DMC_WEIGHT };
    level_edge edges[BITS_AT_ONCE + 1];
    const int32_t start = dmc.voice.level;
    uint32_t cycle = 0;
    for (uint32_t i = 0; i < count; i++) {
        for (uint64_t end = (uint64_t)cycles * i / count; cycle < end;) {
            cycle = end - cycle < BITS_AT_ONCE * DMC_PACE ? (uint32_t)end
                                                          : cycle + BITS_AT_ONCE * DMC_PACE;
            dmc.voice.end = edges;
            dmc_run(&dmc, cycle);
        }
        float height = (float)(dmc.voice.level - start) / FULL_HEIGHT;
        points[i] = height > 1 ? 1 : height < -1 ? -1 : height;
    }
}

// From -1 to 1, `steps` steps of its timer after the start of a wave.
static float sketch_point(const apu *chip, uint32_t index, uint32_t steps, bool noise_high) {
    if (index == TRIANGLE)
        return chip->triangle.running && chip->triangle.voice.timer.period >= TRIANGLE_PACE
                   ? (float)triangle_height(steps + 24) / 7.5F - 1
                   : 0;
    return (float)(noise_high ? chip->noise.volume : -chip->noise.volume) / 15;
}

static void apu_sketch(const void *state, uint32_t index, uint32_t cycles, float *points,
                       uint32_t count) {
    const apu *chip = state;
    if (index <= PULSE_2) {
        pulse_sketch(&chip->pulses[index], cycles, points, count);
        return;
    }
    if (index == DMC) {
        sketch_dmc(chip->dmc, cycles, points, count);
        return;
    }
    divider timer = {chip->voices[index]->timer.period, chip->voices[index]->timer.period};
    shift_register shifter = chip->noise.shifter;
    uint32_t steps = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t ticks = divider_run(&timer, (uint32_t)((uint64_t)cycles * i / count));
        steps += ticks;
        noise_shift(&shifter, ticks < NOISE_BATCH ? ticks : NOISE_BATCH);
        points[i] = sketch_point(chip, index, steps, !(shifter.bits & 1));
    }
}

static void apu_skip(void *state, uint32_t cycles) {
    apu *chip = state;
    end_stretch(chip, reach(chip, cycles));
    chip->stretch_start = 0;
}

// A voice must be on before its length is loaded, and one whose note is over must not be loaded.
// A sample goes on from the start of the block that it has reached.
static void apu_restate(const void *state, const restatement *out) {
    const apu *chip = state;
    uint32_t sounding = 0;
    for (uint32_t i = 0; i < DMC; i++)
        sounding |= (uint32_t)(chip->voices[i]->length > 0) << i;
    restate_registers(out, REG_FRAME_COUNTER, 1);
    restate_value(out, REG_ENABLE, sounding);
    restate_registers(out, 0, REG_DMC_LEVEL);
    for (uint32_t i = PULSE_1; i <= PULSE_2; i++) {
        if (chip->pulses[i].period == (out->values[4 * i + 3] % 8 << 8 | out->values[4 * i + 2]))
            continue; // no sweep has moved it
        restate_value(out, 4 * i + 2, chip->pulses[i].period & 0xffU);
        restate_value(out, 4 * i + 3,
                      (out->values[4 * i + 3] & 0xf8U) | chip->pulses[i].period >> 8);
    }
    restate_value(out, REG_DMC_LEVEL, (uint32_t)chip->dmc.voice.level / DMC_WEIGHT);
    restate_value(out, REG_DMC_START, chip->dmc.address / DPCM_BLOCK & 0xffU);
    restate_value(out, REG_DMC_LENGTH, chip->dmc.bytes_left / 16U);
    restate_value(out, REG_ENABLE,
                  (out->values[REG_ENABLE] & 0x0fU) | (chip->dmc.bytes_left ? 1U << DMC : 0));
    restate_value(out, REG_DMC_START, out->values[REG_DMC_START]);
    restate_value(out, REG_DMC_LENGTH, out->values[REG_DMC_LENGTH]);
}

static void apu_resume(void *state) {
    apu *chip = state;
    pulse_resume(&chip->pulses[0]);
    pulse_resume(&chip->pulses[1]);
    triangle_resume(&chip->triangle);
    noise_resume(&chip->noise);
    end_stretch(chip, 0);
}

static const core_counter counters[] = {
    PULSE_COUNTERS(apu, pulses[0]),
    PULSE_COUNTERS(apu, pulses[1]),
    VOICE_COUNTERS(apu, triangle),
    COUNTER(apu, triangle.linear, 0x7f),
    COUNTER(apu, triangle.linear_restart, 1),
    COUNTER(apu, triangle.phase, 31),
    VOICE_COUNTERS(apu, noise),
    ENVELOPE_COUNTERS(apu, noise),
    COUNTER(apu, noise.shifter.bits, 0x7fff),
    COUNTER(apu, noise.shifter.owed, 0x7fff),
    COUNTER(apu, dmc.voice.timer.next, 0x1000),
    COUNTER(apu, dmc.address, APU_MEMORY - 1),
    COUNTER(apu, dmc.bytes_left, DPCM_MAX_SIZE),
    COUNTER(apu, dmc.buffer, 0xff),
    COUNTER(apu, dmc.buffer_full, 1),
    COUNTER(apu, dmc.bits, 0xff),
    COUNTER_BITS(apu, dmc.bits_left, 0, 1, 8),
    COUNTER(apu, dmc.playing, 1),
    COUNTER(apu, tick, 3),
    COUNTER(apu, next_tick, UINT16_MAX),
};

static const core_follow follow = {
    .skip = apu_skip,
    .restate = apu_restate,
    .counters = counters,
    .counter_count = sizeof counters / sizeof *counters,
    .resume = apu_resume,
};

static const char *const models[] = {[MODEL_FAMICOM] = "famicom", [MODEL_NES] = "nes", NULL};

static const ctq_voice voice_names[VOICES] = {
    {.name = "pulse 1", .label = "A"},  {.name = "pulse 2", .label = "B"},
    {.name = "triangle", .label = "C"}, {.name = "noise", .label = "D"},
    {.name = "DPCM", .label = "E"},
};

// Drivers write $4015 only to start and stop samples.
static uint8_t apu_written_voices(uint8_t reg, uint16_t value) {
    (void)value;
    return (uint8_t)(reg / 4 < VOICES ? 1 << reg / 4 : reg == REG_ENABLE ? 1 << DMC : 0);
}

const ctq_core core_2a03 = {
    .name = "2a03",
    .models = models,
    .voices = voice_names,
    .voice_count = VOICES,
    .channels = 1,
    .register_count = REGISTERS,
    .min_clock = APU_MIN_CLOCK,
    .max_clock = APU_MAX_CLOCK,
    .memory_size = APU_MEMORY,
    .state_size = sizeof(apu),
    .init = apu_init,
    .begin = apu_begin,
    .write = apu_write,
    .finish = apu_finish,
    .written_voices = apu_written_voices,
    .join = console_join,
    .mute = apu_mute,
    .sketch = apu_sketch,
    .follow = &follow,
    .muted_value = apu_muted_value,
    .addresses = apu_addresses,
    .samples = &apu_samples,
    .listener = &apu_listener,
    .replay = &apu_replay,
    .vgm = &apu_vgm,
};
