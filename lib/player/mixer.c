// Frames are cut into spans by time alone, and reads take from the latest span; that is why the
// size of a read cannot change a sample. Cycles and samples are both worked out afresh from the
// time, in integers, so no rounding adds up and the chips keep in step for ever.

#include "lib/player/mixer.h"

#include "lib/dsp/steps.h"
#include "lib/player/core.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64, CHANNEL_SIZE = CORE_MAX_SPAN + VECTOR_BLOCK };

// How many chips at full tilt fit in full scale. With more than that, all are turned down.
static const float CHIPS_IN_FULL_SCALE = 1.4F;

typedef struct {
    ctq_wiring wiring;
    void *state;
    uint8_t *memory;
    uint64_t pace;
    float gain[2];       // on the left and the right
    float crossed;       // the share of each side that comes from the core's other channel
    uint32_t next_write; // of the frame
    uint8_t muted;       // by ctq_mixer_mute
    uint8_t core_muted;  // what the core was last told
    bool joined;         // its sound comes out of the next chip
} mixer_chip;

struct ctq_mixer {
    step_kernel kernel;
    _Alignas(ALIGNMENT) float channels[2][CHANNEL_SIZE]; // of one chip
    _Alignas(ALIGNMENT) float sum[2][CHANNEL_SIZE];
    _Alignas(ALIGNMENT) float silence[CHANNEL_SIZE];
    mixer_chip chips[CTQ_MAX_CHIPS];
    uint32_t chip_count;
    uint32_t rate;
    uint32_t longest_span; // in time

    ctq_frame frame;
    bool frame_open;
    uint32_t frame_time; // how much of it has been rendered
    uint64_t time;       // within the second: cycles and samples all line up at each whole one

    stereo_view span; // the latest
    size_t span_read;
    size_t unread_count;
};

// A console and the chips of its cartridge count as one.
static uint32_t count_in_mix(const ctq_rig *rig) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < rig->count; i++) {
        const ctq_core *core = rig->chips[i].core;
        count += rig_find(rig, core->expands) < 0 || rig_find(rig, core) != (int32_t)i;
    }
    return count;
}

static void set_gains(mixer_chip *chip, uint32_t chip_count) {
    const ctq_wiring *wiring = &chip->wiring;
    float level = fminf(wiring->level, CTQ_MAX_LEVEL) / 100;
    level *= fminf(1, CHIPS_IN_FULL_SCALE / (float)chip_count);
    float pan = fmaxf(-1, fminf(1, (float)wiring->pan / 100));
    // A stereo chip narrows as it is panned, so that none of its voices is lost.
    float width = fminf(wiring->width, 100) / 100 * (1 - fabsf(pan));
    chip->crossed = (1 - width) / 2;
    chip->gain[0] = level * fminf(1, 1 - pan);
    chip->gain[1] = level * fminf(1, 1 + pan);
}

static bool check_rig(const ctq_rig *rig, uint32_t rate, ctq_report *report) {
    if (rate < CTQ_MIN_SAMPLE_RATE || rate > CTQ_MAX_SAMPLE_RATE)
        return ctq_fail(report, "a sample rate of %u Hz is outside %d to %d", rate,
                        CTQ_MIN_SAMPLE_RATE, CTQ_MAX_SAMPLE_RATE);
    if (rig->count > CTQ_MAX_CHIPS)
        return ctq_fail(report, "%u chips are more than %d", rig->count, CTQ_MAX_CHIPS);
    for (uint32_t i = 0; i < rig->count; i++) {
        const ctq_wiring *wiring = &rig->chips[i];
        const ctq_core *core = wiring->core;
        if (!core)
            return ctq_fail(report, "chip %u is of no known kind", i + 1);
        uint32_t slowest = core->min_clock > rate ? core->min_clock : rate;
        if (wiring->clock < slowest || wiring->clock > core->max_clock)
            return ctq_fail(report, "the %s's clock of %u Hz is outside %u to %u", core->name,
                            wiring->clock, slowest, core->max_clock);
        if (wiring->model > 0 && !ctq_core_model(core, wiring->model))
            return ctq_fail(report, "the %s has no model %u", core->name, wiring->model);
        if (wiring->region > CTQ_PAL)
            return ctq_fail(report, "the %s's region is neither NTSC nor PAL", core->name);
    }
    return true;
}

static bool add_chip(ctq_mixer *mixer, const ctq_rig *rig) {
    const ctq_wiring *wiring = &rig->chips[mixer->chip_count];
    const ctq_core *core = wiring->core;
    mixer_chip *chip = &mixer->chips[mixer->chip_count++];
    chip->wiring = *wiring;
    chip->pace = ((uint64_t)mixer->rate << 32) / wiring->clock;
    chip->state = allocate_aligned(core->state_size);
    chip->memory = calloc(core->memory_size + 1, 1);
    if (!chip->state || !chip->memory)
        return false;
    core_setup setup = {*wiring, mixer->rate, chip->memory, &mixer->kernel};
    int32_t console = rig_find(rig, core->expands);
    if (console >= 0)
        setup.wiring.model = rig->chips[console].model;
    core->init(chip->state, &setup);
    return true;
}

static bool wired_alike(const ctq_wiring *one, const ctq_wiring *other) {
    return one->core->join == other->core->join && one->clock == other->clock &&
           one->level == other->level && one->pan == other->pan &&
           (one->core->channels == 1 || one->width == other->width);
}

static void join_pairs(ctq_mixer *mixer) {
    for (uint32_t i = 0; i + 1 < mixer->chip_count; i++) {
        mixer_chip *chip = &mixer->chips[i];
        chip->joined = chip->wiring.core->join && wired_alike(&chip->wiring, &chip[1].wiring) &&
                       chip->wiring.core->join(chip->state, chip[1].state);
        i += chip->joined;
    }
}

ctq_mixer *mixer_with_loops(const ctq_rig *rig, uint32_t rate, const vector_loops *loops,
                            ctq_report *report) {
    if (!check_rig(rig, rate, report))
        return NULL;
    ctq_mixer *mixer = allocate_aligned(sizeof *mixer);
    bool whole = mixer != NULL;
    if (whole) {
        mixer->rate = rate;
        mixer->longest_span = (uint32_t)(CORE_MAX_SPAN * CTQ_SECOND / rate);
        step_kernel_init(&mixer->kernel, loops);
    }
    for (uint32_t i = 0; whole && i < rig->count; i++)
        whole = add_chip(mixer, rig);
    if (!whole) {
        ctq_mixer_free(mixer);
        ctq_fail_memory(report);
        return NULL;
    }
    ctq_mixer_rewire(mixer, rig);
    join_pairs(mixer);
    return mixer;
}

ctq_mixer *ctq_mixer_new(const ctq_rig *rig, uint32_t rate, ctq_report *report) {
    return mixer_with_loops(rig, rate, vector_loops_best(), report);
}

void ctq_mixer_free(ctq_mixer *mixer) {
    for (uint32_t i = 0; mixer && i < mixer->chip_count; i++) {
        free(mixer->chips[i].state);
        free(mixer->chips[i].memory);
    }
    free(mixer);
}

bool ctq_mixer_rewire(ctq_mixer *mixer, const ctq_rig *rig) {
    if (rig->count != mixer->chip_count)
        return false;
    for (uint32_t i = 0; i < rig->count; i++) {
        const ctq_wiring *old = &mixer->chips[i].wiring;
        const ctq_wiring *fresh = &rig->chips[i];
        if (old->core != fresh->core || old->clock != fresh->clock ||
            old->region != fresh->region || old->model != fresh->model)
            return false;
    }
    for (uint32_t i = 0; i < rig->count; i++) {
        mixer_chip *chip = &mixer->chips[i];
        chip->wiring = rig->chips[i];
        set_gains(chip, count_in_mix(rig));
        if (chip->joined && !wired_alike(&rig->chips[i], &rig->chips[i + 1])) {
            chip->wiring.core->join(chip->state, NULL);
            chip->joined = false;
        }
    }
    return true;
}

static void take_upload(ctq_mixer *mixer, const ctq_upload *upload) {
    if (upload->chip < mixer->chip_count)
        core_upload(mixer->chips[upload->chip].wiring.core, mixer->chips[upload->chip].memory,
                    upload);
}

void ctq_mixer_feed(ctq_mixer *mixer, const ctq_frame *frame) {
    for (uint32_t i = 0; i < frame->upload_count; i++)
        take_upload(mixer, &frame->uploads[i]);
    for (uint32_t i = 0; i < mixer->chip_count; i++)
        mixer->chips[i].next_write = 0;
    mixer->frame = *frame;
    if (frame->duration > CTQ_SECOND)
        mixer->frame.duration = CTQ_SECOND;
    mixer->frame_time = 0;
    mixer->frame_open = true;
}

static uint64_t ticks_at(uint64_t time, uint32_t hz) {
    return time * hz / CTQ_SECOND;
}

// Gives a chip its writes for the span. The frame's last span takes all that are left.
static void play_writes(ctq_mixer *mixer, uint32_t index, uint32_t length) {
    mixer_chip *chip = &mixer->chips[index];
    const ctq_core *core = chip->wiring.core;
    const ctq_frame *frame = &mixer->frame;
    const uint32_t end = mixer->frame_time + length;
    const uint64_t first_cycle = ticks_at(mixer->time, chip->wiring.clock);
    uint32_t time = mixer->frame_time;
    uint32_t cycle = 0;
    for (; chip->next_write < frame->write_count; chip->next_write++) {
        const ctq_write *write = &frame->writes[chip->next_write];
        if (write->chip != index)
            continue;
        if (write->time >= end && end < frame->duration)
            break;
        if (write->time > time) {
            time = write->time < end ? write->time : end;
            uint64_t when = mixer->time + (time - mixer->frame_time);
            cycle = (uint32_t)(ticks_at(when, chip->wiring.clock) - first_cycle);
        }
        core_write(core, chip->state, cycle, write->reg, write->value);
    }
}

// Returns whether it gave one channel only.
static bool run_chip(ctq_mixer *mixer, uint32_t index, uint32_t length, uint32_t samples) {
    mixer_chip *chip = &mixer->chips[index];
    const ctq_core *core = chip->wiring.core;
    const uint32_t clock = chip->wiring.clock;
    uint8_t muted = chip->muted | mixer->frame.muted[index];
    if (muted != chip->core_muted)
        core->mute(chip->state, muted);
    chip->core_muted = muted;

    // The span's first cycle may have begun just before its first sample, so all are one late.
    // The origin is divided as a double, which is quicker, and exact to far more bits than are
    // used.
    uint64_t first_cycle = ticks_at(mixer->time, clock);
    uint64_t lead = first_cycle * mixer->rate + clock - ticks_at(mixer->time, mixer->rate) * clock;
    core_span span = {
        .cycles = (uint32_t)(ticks_at(mixer->time + length, clock) - first_cycle),
        .samples = samples,
        .origin = (uint64_t)((double)(int64_t)lead * 0x1p32 / clock),
        .pace = chip->pace,
    };
    core->begin(chip->state, &span);
    play_writes(mixer, index, length);
    core->finish(chip->state, (float *const[2]){mixer->channels[0], mixer->channels[1]});
    return core->channels == 1 || (core->was_mono && core->was_mono(chip->state));
}

// The sum so far has one channel for both sides, until a chip comes whose sides differ.
static void add_to_sum(ctq_mixer *mixer, const mixer_chip *chip, bool mono, uint32_t samples) {
    const vector_loops *loops = mixer->kernel.loops;
    const float **so_far = mixer->span.samples;
    const bool centred = mono && chip->gain[0] == chip->gain[1] && so_far[0] == so_far[1];
    for (int side = centred ? 0 : 1; side >= 0; side--)
        loops->accumulate(mixer->sum[side], so_far[side], mixer->channels[mono ? 0 : side],
                          chip->gain[side], samples);
    so_far[0] = mixer->sum[0];
    so_far[1] = mixer->sum[!centred];
}

// A lone chip, or joined pair, is read from where it was rendered.
static void run_chips(ctq_mixer *mixer, uint32_t length, uint32_t samples) {
    mixer->span = (stereo_view){{mixer->silence, mixer->silence}, {1, 1}};
    for (uint32_t i = 0; i < mixer->chip_count; i++) {
        const mixer_chip *chip = &mixer->chips[i];
        bool mono = run_chip(mixer, i, length, samples);
        if (chip->joined)
            continue;
        if (!mono && chip->crossed != 0)
            mixer->kernel.loops->narrow(mixer->channels[0], mixer->channels[1], chip->crossed,
                                        samples);
        if (mixer->chip_count == 1U + mixer->chips[0].joined)
            mixer->span = (stereo_view){{mixer->channels[0], mixer->channels[!mono]},
                                        {chip->gain[0], chip->gain[1]}};
        else
            add_to_sum(mixer, chip, mono, samples);
    }
}

static void render_span(ctq_mixer *mixer) {
    uint32_t length = mixer->frame.duration - mixer->frame_time;
    if (length > mixer->longest_span)
        length = mixer->longest_span;
    uint32_t samples = (uint32_t)(ticks_at(mixer->time + length, mixer->rate) -
                                  ticks_at(mixer->time, mixer->rate));
    run_chips(mixer, length, samples);
    mixer->span_read = 0;
    mixer->unread_count = samples;
    mixer->time = (mixer->time + length) % CTQ_SECOND;
    mixer->frame_time += length;
    mixer->frame_open = mixer->frame_time < mixer->frame.duration;
}

// Takes up to `wanted` samples that lie together; none once the frame is used up.
static size_t take(ctq_mixer *mixer, size_t wanted, stereo_view *view) {
    while (wanted > 0 && mixer->unread_count == 0 && mixer->frame_open)
        render_span(mixer);
    size_t count = wanted < mixer->unread_count ? wanted : mixer->unread_count;
    if (count == 0)
        return 0;
    for (int side = 0; side < 2; side++) {
        view->samples[side] = mixer->span.samples[side] + mixer->span_read;
        view->gain[side] = mixer->span.gain[side];
    }
    mixer->span_read += count;
    mixer->unread_count -= count;
    return count;
}

size_t ctq_mixer_read(ctq_mixer *mixer, float *out, size_t count) {
    stereo_view view;
    size_t done = 0;
    for (size_t got; (got = take(mixer, count - done, &view)) > 0; done += got)
        for (size_t i = 0; i < 2 * got; i++) {
            float sample = view.samples[i % 2][i / 2] * view.gain[i % 2];
            out[2 * done + i] = sample > 1 ? 1 : sample < -1 ? -1 : sample;
        }
    return done;
}

size_t ctq_mixer_read_16(ctq_mixer *mixer, int16_t *out, size_t count) {
    stereo_view view;
    size_t done = 0;
    for (size_t got; (got = take(mixer, count - done, &view)) > 0; done += got)
        mixer->kernel.loops->to_16(&view, out + 2 * done, got);
    return done;
}

void ctq_mixer_mute(ctq_mixer *mixer, uint32_t chip, uint8_t voices) {
    if (chip < mixer->chip_count)
        mixer->chips[chip].muted = voices;
}

void ctq_mixer_sketch(const ctq_mixer *mixer, uint32_t chip, uint32_t voice, uint32_t time,
                      float *points, uint32_t count) {
    if (count == 0)
        return;
    memset(points, 0, count * sizeof *points);
    if (chip >= mixer->chip_count)
        return;
    const mixer_chip *drawn = &mixer->chips[chip];
    const ctq_core *core = drawn->wiring.core;
    if (voice < core->voice_count && !(drawn->core_muted >> voice & 1))
        core->sketch(drawn->state, voice, (uint32_t)ticks_at(time, drawn->wiring.clock), points,
                     count);
}
