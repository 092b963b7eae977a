#include "formats/machines/measure.h"

#include "formats/machines/host.h"
#include "lib/base/repeat.h"

enum { LOOK_EVERY = 15, MAX_FRAMES = 1 << 20 };          // seconds of music between searches
enum { PROOF_SECONDS = 90, RHYTHM_PROOF_SECONDS = 480 }; // that must have repeated
enum { CUT_BITS = 8, SHORTEST_CUT = 32 };                // samples are cut into runs of about 256

typedef struct {
    uint64_t start;
    heard sound;
} frame_summary;

// Marks, and the frame in which each was made.
typedef struct {
    ctq_buffer marks;
    ctq_buffer frames;
} mark_list;

typedef struct {
    ctq_buffer summaries;
    mark_list melody, rhythm, samples;
    uint32_t recent;      // a hash of the last 32 samples
    uint32_t cut;         // a hash of those since the last cut,
    uint32_t cut_size;    // and their number
    uint32_t samples_end; // one past the last frame that had samples
    uint8_t sample_register;
    uint32_t count;
    uint64_t time;
} history;

static const frame_summary *frames_of(const history *past) {
    return (const void *)past->summaries.bytes;
}

static uint64_t time_of(const history *past, uint32_t frame) {
    return frame < past->count ? frames_of(past)[frame].start : past->time;
}

static void add_mark(mark_list *list, uint32_t mark, uint32_t frame) {
    buffer_put(&list->marks, &mark, sizeof mark);
    buffer_put(&list->frames, &frame, sizeof frame);
}

static void free_marks(mark_list *list) {
    ctq_buffer_free(&list->marks);
    ctq_buffer_free(&list->frames);
}

// Cuts where the last few samples have a rare hash, so that each pass is cut alike.
static void mark_samples(history *past, const ctq_frame *frame) {
    for (uint32_t i = 0; i < frame->write_count; i++) {
        const ctq_write *write = &frame->writes[i];
        if (write->reg != past->sample_register)
            continue;
        past->recent = past->recent * 2 + repeat_mark(0, write->value);
        past->cut = repeat_mark(past->cut, write->value);
        if (++past->cut_size >= SHORTEST_CUT && past->recent >> (32 - CUT_BITS) == 0) {
            add_mark(&past->samples, past->cut, past->count);
            past->cut = past->cut_size = 0;
        }
    }
}

static bool run_on(history *past, host *machine, ctq_report *report) {
    uint64_t until = past->time + LOOK_EVERY * CTQ_SECOND;
    while (past->time < until && past->count < MAX_FRAMES) {
        ctq_frame frame;
        if (machine->source.next(&machine->source, &frame, NULL) == CTQ_FAILED)
            return ctq_fail(report, "%s", machine->failure.error);
        frame_summary summary = {past->time, machine->frame_heard};
        buffer_put(&past->summaries, &summary, sizeof summary);
        add_mark(&past->melody, summary.sound.melody, past->count);
        add_mark(&past->rhythm, summary.sound.rhythm, past->count);
        if (summary.sound.samples) {
            past->samples_end = past->count + 1;
            past->sample_register = summary.sound.sample_register;
        }
        if (past->samples_end)
            mark_samples(past, &frame);
        past->count++;
        past->time += frame.duration;
    }
    return !past->summaries.failed || ctq_fail_memory(report);
}

// Sets `found`, in frames, if it is not set yet and the marks have repeated for so many seconds.
// False if memory ran out.
static bool prove(const history *past, const mark_list *list, uint64_t seconds, repeat *found) {
    if (list->marks.failed || list->frames.failed)
        return false;
    if (found->period || past->time < seconds * CTQ_SECOND || list->marks.size == 0)
        return true;
    repeat seen = {0};
    if (!repeat_find(&list->marks, &seen))
        return false;
    const uint32_t *frames = (const void *)list->frames.bytes;
    size_t count = list->frames.size / sizeof *frames;
    if (seen.period &&
        time_of(past, frames[count - 1] + 1) - time_of(past, frames[count - seen.copied]) >=
            seconds * CTQ_SECOND)
        *found = (repeat){.start = frames[seen.start],
                          .period = frames[seen.start + seen.period] - frames[seen.start]};
    return true;
}

static bool has_rhythm(const history *past, repeat loop) {
    for (uint32_t i = loop.start; i < loop.start + loop.period; i++)
        if (frames_of(past)[i].sound.rhythm)
            return true;
    return false;
}

// Sets `found` if a repeat is proved. Where the voices rest, the samples are the music.
static bool look(const history *past, repeat *found) {
    if (!prove(past, &past->melody, PROOF_SECONDS, found) ||
        !prove(past, &past->rhythm, RHYTHM_PROOF_SECONDS, found))
        return false;
    if (past->samples_end == 0 || has_rhythm(past, *found))
        return true;
    if (past->time - time_of(past, past->samples_end) < PROOF_SECONDS * CTQ_SECOND) {
        *found = (repeat){0};
        return prove(past, &past->samples, PROOF_SECONDS, found);
    }
    if (found->period && found->start < past->samples_end)
        *found = (repeat){.start = past->samples_end, .period = 1};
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

// A loop with no rhythm and no samples in it means that the song is over, unless it has been a
// drone from the start.
static ctq_length judge(const history *past, repeat found) {
    const frame_summary *frames = frames_of(past);
    uint32_t end = found.start + found.period;
    bool holds = false;
    for (uint32_t i = found.start; i < end; i++)
        holds |= frames[i].sound.holds;
    if (has_rhythm(past, found) || past->samples_end > found.start || (holds && found.period > 1))
        return length_to(past, CTQ_LOOPS, end, found.start);
    if (holds && time_of(past, end) < CTQ_SECOND)
        return endless(past);
    while (!holds && end > 1 && !heard_sound(frames[end - 1].sound))
        end--;
    return length_to(past, CTQ_STOPS, end, 0);
}

// A loop must be seen twice. Samples are slow to run and too big for a long one.
static uint64_t longest_search(const history *past) {
    bool samples = past->samples_end && past->time - time_of(past, past->samples_end) < CTQ_SECOND;
    return (samples ? 1 : 2) * CTQ_SECOND * CTQ_MAX_SECONDS;
}

static bool search(history *past, host *machine, ctq_length *length, ctq_report *report) {
    ctq_frame set_up;
    if (machine->source.next(&machine->source, &set_up, report) == CTQ_FAILED)
        return false;
    repeat found = {0};
    do {
        if (!run_on(past, machine, report))
            return false;
        if (!look(past, &found))
            return ctq_fail_memory(report);
    } while (!found.period && past->time < longest_search(past) && past->count < MAX_FRAMES);
    *length = found.period ? judge(past, found) : endless(past);
    if (length->time > CTQ_MAX_SECONDS * CTQ_SECOND)
        *length = endless(past);
    if (!machine->song_sounded)
        ctq_note(report, "song %u stays silent", machine->song);
    return true;
}

bool measure(const ctq_program *program, uint32_t song, ctq_length *length, ctq_report *report) {
    ctq_source *source = program->open(program, song, report);
    if (!source)
        return false;
    history past = {0};
    bool measured = search(&past, (host *)source, length, report);
    ctq_buffer_free(&past.summaries);
    free_marks(&past.melody);
    free_marks(&past.rhythm);
    free_marks(&past.samples);
    source->free(source);
    return measured;
}
