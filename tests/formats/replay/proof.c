#include "tests/formats/replay/proof.h"

#include "chips/list.h"
#include "lib/base/repeat.h"

enum { REGISTERS = 0x20, MEMORY = 0x8000, STATUS = 0x15, SAMPLE_TIME = 22676 };

typedef struct {
    uint16_t values[REGISTERS];
    uint32_t events[REGISTERS]; // a mark of this frame's writes that do more than set a value
} chip_effect;

typedef struct {
    ctq_source *source;
    uint64_t time;
    chip_effect chips[CTQ_MAX_CHIPS];
    uint8_t memory[MEMORY];
    uint32_t samples; // a mark of the bytes of every DPCM sample started
} listener;

static bool is_event(const ctq_core *core, const chip_effect *chip, ctq_write write) {
    if (core == &core_sid)
        return write.reg % 7 >= 4 && write.reg < 21 && chip->values[write.reg] != write.value;
    return core == &core_2a03   ? (write.reg < 16 && write.reg % 4 == 3) || write.reg >= 0x11 + 4
           : core == &core_mmc5 ? write.reg % 4 == 3
                                : core == &core_sn76489 && write.reg == 6;
}

static void hear_write(listener *ear, ctq_write write) {
    const ctq_core *core = ear->source->rig.chips[write.chip].core;
    chip_effect *chip = &ear->chips[write.chip];
    uint32_t *events = &chip->events[core == &core_sid ? write.reg / 7 : write.reg];
    if (is_event(core, chip, write))
        *events = repeat_mark(*events, (uint32_t)write.reg << 16 | write.value);
    if (core != &core_2a03 || (write.reg != 0x09 && write.reg != 0x0d && write.reg != 0x14))
        chip->values[write.reg] = write.value;
    if (core == &core_2a03 && write.reg == 0x17 && write.value & 0x80) // it clocks the sweeps
        for (int reg = 1; reg < 8; reg += reg == 3 ? 2 : 1)
            *events = repeat_mark(*events, chip->values[reg]);
    if (core == &core_2a03 && write.reg == STATUS && write.value & 0x10)
        for (uint32_t i = 0, at = 0x4000 + chip->values[0x12] * 64u;
             i <= chip->values[0x13] * 16u && at < MEMORY; i++, at++)
            ear->samples = repeat_mark(ear->samples, ear->memory[at]);
}

static void hear_frame(listener *ear) {
    ctq_frame frame;
    ctq_report report = {0};
    CHECK_THAT(ear->source->next(ear->source, &frame, &report) != CTQ_FAILED, "%s", report.error);
    for (uint32_t i = 0; i < frame.upload_count; i++)
        memcpy(ear->memory + frame.uploads[i].address, frame.uploads[i].bytes,
               frame.uploads[i].size);
    for (uint32_t chip = 0; chip < ear->source->rig.count; chip++)
        memset(ear->chips[chip].events, 0, sizeof ear->chips[chip].events);
    for (uint32_t i = 0; i < frame.write_count; i++)
        hear_write(ear, frame.writes[i]);
    ear->time += frame.duration;
}

static listener *listen_to(const ctq_file *file, uint32_t song) {
    listener *ear = calloc(1, sizeof *ear);
    CHECK(ear);
    ear->source = ctq_file_open(file, song, NULL);
    CHECK(ear->source);
    for (uint32_t chip = 0; chip < ear->source->rig.count; chip++)
        if (ear->source->rig.chips[chip].core == &core_2a03)
            ear->chips[chip].values[0x17] = 0x40; // where an NSF player leaves it
    hear_frame(ear);
    return ear;
}

void check_reads_back(const ctq_file *song, uint32_t number, byte_view exported,
                      uint32_t exported_number) {
    ctq_file copy = test_load(exported);
    ctq_length length = test_length(song, number);
    listener *ears[2] = {listen_to(song, number), listen_to(&copy, exported_number)};
    CHECK_EQ(ears[1]->source->rig.count, ears[0]->source->rig.count);
    for (uint32_t frame = 0;
         frame < (length.ending == CTQ_LOOPS ? length.frames * 5 / 2 : length.frames); frame++) {
        hear_frame(ears[0]);
        hear_frame(ears[1]);
        if (frame == 0) // a timed PSID starts late
            ears[0]->time = ears[1]->time = 0;
        CHECK_THAT(memcmp(ears[0]->chips, ears[1]->chips,
                          ears[0]->source->rig.count * sizeof(chip_effect)) == 0,
                   "frame %u differs", frame);
    }
    CHECK_EQ(ears[1]->samples, ears[0]->samples);
    CHECK_NEAR((double)ears[1]->time, (double)ears[0]->time,
               (double)ears[0]->time / 5000 + SAMPLE_TIME);
    for (int i = 0; i < 2; i++) {
        ctq_source_free(ears[i]->source);
        free(ears[i]);
    }
    ctq_file_free(&copy);
}

void check_sounds_alike(const ctq_file *song, uint32_t number, signal_buffer theirs) {
    const double latest = 0.3;
    double seconds = (double)theirs.count / theirs.rate - latest;
    float *pairs = test_render(song, number, theirs.count);
    signal_buffer ours = signal_from_floats(pairs, theirs.count, PEER_RATE, SIDE_MID);
    double best = 0;
    for (int step = 0; step < 30; step++) {
        double start = latest * step / 30;
        double match =
            measure_loudness_match(signal_part(ours, 0.5, seconds),
                                   signal_part(theirs, start + 0.5, start + seconds), 0.05);
        best = match > best ? match : best;
    }
    CHECK_THAT(best >= 0.92, "the loudness contours correlate only %.3f", best);
    free(pairs);
    signal_free(&ours);
    signal_free(&theirs);
}
