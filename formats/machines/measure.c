#include "formats/machines/measure.h"

#include "lib/base/repeat.h"

enum { LOOK_EVERY = 15, MAX_FRAMES = 1 << 20 }; // seconds of music between searches

typedef enum { MELODY, RHYTHM, MARK_KINDS } mark_kind;

// How many seconds must have repeated.
static const uint64_t proof_seconds[MARK_KINDS] = {[MELODY] = 90, [RHYTHM] = 480};

typedef struct {
    uint64_t start;
    uint32_t marks[MARK_KINDS]; // 0 where nothing changed
    bool sounds;
} frame_summary;

typedef struct {
    const measure_rules *rules;
    uint8_t registers[CTQ_MAX_CHIPS][MEASURE_REGISTERS];
    uint32_t chip_count;
    ctq_buffer summaries;
    ctq_buffer marks[MARK_KINDS];
    uint32_t count;
    uint64_t time;
} history;

static const frame_summary *frames_of(const history *past) {
    return (const void *)past->summaries.bytes;
}

static uint64_t time_of(const history *past, uint32_t frame) {
    return frame < past->count ? frames_of(past)[frame].start : past->time;
}

static void mark_change(uint32_t *mark, const ctq_write *write, uint8_t before, uint8_t bits) {
    if ((before ^ write->value) & bits)
        *mark = repeat_mark(
            *mark, (uint32_t)(write->chip << 16 | write->reg << 8 | (write->value & bits)));
}

static frame_summary summarise(history *past, const ctq_frame *frame) {
    const measure_rules *rules = past->rules;
    frame_summary summary = {.start = past->time};
    uint8_t volume = 0;
    for (uint32_t i = 0; i < frame->write_count; i++) {
        const ctq_write *write = &frame->writes[i];
        uint8_t *held = &past->registers[write->chip][write->reg];
        mark_change(&summary.marks[MELODY], write, *held, rules->melody[write->reg]);
        mark_change(&summary.marks[RHYTHM], write, *held, rules->rhythm[write->reg]);
        if (write->reg == rules->volume_register)
            volume |= *held;
        *held = (uint8_t)write->value;
    }
    for (uint32_t chip = 0; chip < past->chip_count; chip++) {
        volume |= past->registers[chip][rules->volume_register];
        summary.sounds |= rules->sounds(past->registers[chip]);
    }
    return volume & rules->volume_bits ? summary : (frame_summary){.start = past->time};
}

static bool run_on(history *past, ctq_source *source, ctq_report *report) {
    uint64_t until = past->time + LOOK_EVERY * CTQ_SECOND;
    while (past->time < until && past->count < MAX_FRAMES) {
        ctq_frame frame;
        if (source->next(source, &frame, report) == CTQ_FAILED)
            return false;
        frame_summary summary = summarise(past, &frame);
        buffer_put(&past->summaries, &summary, sizeof summary);
        for (mark_kind kind = MELODY; kind < MARK_KINDS; kind++)
            buffer_put(&past->marks[kind], &summary.marks[kind], sizeof(uint32_t));
        past->count++;
        past->time += frame.duration;
    }
    return !past->summaries.failed || ctq_fail_memory(report);
}

// Leaves `found` alone unless a repeat is proved.
static bool look(const history *past, repeat *found, ctq_report *report) {
    for (mark_kind kind = MELODY; kind < MARK_KINDS && !found->period; kind++) {
        uint64_t proof = proof_seconds[kind] * CTQ_SECOND;
        repeat seen = {0};
        if (past->time >= proof && !repeat_find(&past->marks[kind], &seen))
            return ctq_fail_memory(report);
        if (past->time - time_of(past, past->count - seen.copied) >= proof)
            *found = seen;
    }
    return true;
}

static ctq_length length_to(const history *past, ctq_ending ending, uint32_t end, uint32_t loop) {
    return (ctq_length){ending, time_of(past, end), end, time_of(past, loop), loop};
}

static ctq_length endless(const history *past) {
    uint64_t time = CTQ_MAX_SECONDS * CTQ_SECOND;
    uint32_t frames = (uint32_t)((double)time / (double)past->time * past->count);
    return (ctq_length){.ending = CTQ_ENDLESS, .time = time, .frames = frames};
}

// A loop with no rhythm in it means that the song is over, unless it has been a drone from the
// start.
static ctq_length judge(const history *past, repeat found) {
    const frame_summary *frames = frames_of(past);
    uint32_t end = found.start + found.period;
    bool rhythm = false;
    bool sounds = false;
    for (uint32_t i = found.start; i < end; i++) {
        rhythm |= frames[i].marks[RHYTHM] != 0;
        sounds |= frames[i].sounds;
    }
    if (rhythm || (sounds && found.period > 1))
        return length_to(past, CTQ_LOOPS, end, found.start);
    if (sounds && time_of(past, end) < CTQ_SECOND)
        return endless(past);
    while (!sounds && end > 1 && !frames[end - 1].marks[RHYTHM] && !frames[end - 1].sounds)
        end--;
    return length_to(past, CTQ_STOPS, end, 0);
}

static bool search(history *past, ctq_source *source, ctq_length *length, ctq_report *report) {
    ctq_frame set_up;
    if (source->next(source, &set_up, report) == CTQ_FAILED)
        return false;
    summarise(past, &set_up);
    repeat found = {0};
    do {
        if (!run_on(past, source, report) || !look(past, &found, report))
            return false;
    } while (!found.period && past->time < 2 * CTQ_SECOND * CTQ_MAX_SECONDS &&
             past->count < MAX_FRAMES);
    *length = found.period ? judge(past, found) : endless(past);
    if (length->time > CTQ_MAX_SECONDS * CTQ_SECOND)
        *length = endless(past);
    return true;
}

bool measure(const ctq_program *program, uint32_t song, const measure_rules *rules,
             ctq_length *length, ctq_report *report) {
    ctq_source *source = program->open(program, song, report);
    if (!source)
        return false;
    history past = {.rules = rules, .chip_count = source->rig.count};
    bool measured = search(&past, source, length, report);
    ctq_buffer_free(&past.summaries);
    for (mark_kind kind = MELODY; kind < MARK_KINDS; kind++)
        ctq_buffer_free(&past.marks[kind]);
    source->free(source);
    return measured;
}
