#include "src/live/frame_queue.h"

#include "lib/player/core.h"
#include "src/live/click.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLOTS = 512,
    MAX_BYTES = 16 << 20, // of writes and uploads that wait
    MAX_MIXERS = 8,
    MOST_TYPED_WRITES = 256,
    PAGE = 1 << 14,
    GAIN_STEP = 16, // for each sample: from full to silent in about 5 ms
};

#define SLICE (2 * MILLISECOND) // idle time is mixed in slices, so that it can be interrupted

typedef struct {
    ctq_frame frame;
    ctq_rig rig;
    uint8_t flags;
    uint16_t gain;
    uint8_t typed[CTQ_MAX_CHIPS];
    ctq_write *writes;  // the frame's
    nanoseconds start;  // in queue time: the sum of all earlier frames' durations
    ctq_mixer *mixer;   // the new chips of a LIVE_RESET frame
    ctq_mixer *retired; // the one that it replaces
    uint32_t rate;
    uint8_t *storage;
    size_t size;
} slot;

struct frame_queue {
    slot slots[SLOTS];

    // Counts of frames, which only grow.
    _Atomic uint64_t released;
    _Atomic uint64_t finished;
    _Atomic nanoseconds played; // in queue time
    _Atomic nanoseconds origin; // the clock's time at the last read, minus `played`
    _Atomic uint32_t late_frames;

    // Used only by the pushing thread.
    uint64_t pushed;
    uint64_t reclaimed;
    nanoseconds pushed_time;
    nanoseconds immediate_start; // where the last LIVE_IMMEDIATE frame starts, in queue time
    nanoseconds immediate_at;    // when that frame was pushed, by the clock
    ctq_mixer *newest;
    uint32_t mixers;
    size_t bytes;

    // Used only by the reading thread.
    uint64_t taken;
    uint64_t scanned;
    uint64_t skip_before; // earlier frames are applied but take no time
    ctq_mixer *mixer;
    uint32_t rate;
    ctq_frame slice; // an empty frame with the last one's mutes
    uint8_t flags;
    bool has_played;         // a frame with a duration has come since the last reset
    nanoseconds unfed;       // what is left of a frame that is fed in slices
    nanoseconds starved_for; // since the frames ran out
    nanoseconds start;       // of the current frame, in queue time
    nanoseconds end;
    uint64_t samples; // read from the current frame
    int32_t gain;
    int32_t target_gain;
    click click;
    ctq_write typed_writes[MOST_TYPED_WRITES];
};

frame_queue *frame_queue_new(void) {
    return calloc(1, sizeof(frame_queue));
}

static void reclaim(frame_queue *q, uint64_t up_to) {
    for (; q->reclaimed < up_to; q->reclaimed++) {
        slot *s = &q->slots[q->reclaimed % SLOTS];
        q->mixers -= s->retired != NULL;
        q->bytes -= s->size;
        ctq_mixer_free(s->retired);
        free(s->storage);
    }
}

void frame_queue_free(frame_queue *q) {
    if (!q)
        return;
    reclaim(q, q->pushed);
    ctq_mixer_free(q->newest);
    free(q);
}

// Gives the slot its own copy of the frame's uploads, its writes and the uploads' bytes.
static bool store(frame_queue *q, slot *s) {
    const ctq_frame original = s->frame;
    size_t writes_at = original.upload_count * sizeof(ctq_upload);
    size_t at = writes_at + original.write_count * sizeof(ctq_write);
    s->size = at;
    for (uint32_t i = 0; i < original.upload_count; i++)
        s->size += original.uploads[i].size;
    if (q->bytes + s->size > MAX_BYTES || !(s->storage = malloc(s->size + 1)))
        return false;

    if (original.write_count > 0)
        s->frame.writes = s->writes =
            memcpy(s->storage + writes_at, original.writes, at - writes_at);
    ctq_upload *uploads = (ctq_upload *)s->storage;
    s->frame.uploads = uploads;
    for (uint32_t i = 0; i < original.upload_count; i++) {
        uploads[i] = original.uploads[i];
        uploads[i].bytes =
            memcpy(s->storage + at, original.uploads[i].bytes, original.uploads[i].size);
        at += original.uploads[i].size;
    }
    return true;
}

static void apply_at_once(ctq_mixer *mixer, ctq_frame frame) {
    int16_t none[2];
    frame.duration = 0;
    ctq_mixer_feed(mixer, &frame);
    while (ctq_mixer_read_16(mixer, none, 1) > 0) {
    }
}

// Copies only pages that are not all zero: most are, and untouched pages use no real memory.
static void copy_memory(ctq_mixer *mixer, uint8_t chip, const cached_memory *memory) {
    for (uint32_t at = 0; at < memory->used; at += PAGE) {
        uint32_t size = memory->used - at < PAGE ? memory->used - at : PAGE;
        const uint8_t *bytes = memory->bytes + at;
        ctq_upload page = {chip, at, size, bytes};
        if (bytes[0] != 0 || memcmp(bytes, bytes + 1, size - 1) != 0)
            apply_at_once(mixer, (ctq_frame){.uploads = &page, .upload_count = 1});
    }
}

static ctq_mixer *new_chips(const register_cache *chips, uint32_t rate) {
    ctq_mixer *mixer = ctq_mixer_new(&chips->rig, rate, NULL);
    for (uint8_t chip = 0; mixer && chip < chips->rig.count; chip++)
        copy_memory(mixer, chip, &chips->memory[chip]);
    return mixer;
}

bool frame_queue_push(frame_queue *q, const live_frame *live, uint32_t rate, nanoseconds now) {
    bool reset = live->flags & LIVE_RESET;
    reclaim(q, q->finished);
    if (q->pushed - q->reclaimed == SLOTS || (reset && q->mixers == MAX_MIXERS))
        return false;

    slot *s = &q->slots[q->pushed % SLOTS];
    *s = (slot){.frame = live->frame, .rig = live->chips->rig, .flags = live->flags};
    s->gain = live->gain;
    memcpy(s->typed, live->typed, sizeof s->typed);
    s->start = q->pushed_time;
    s->frame.uploads = live->chips->changes;
    s->frame.upload_count = reset ? 0 : live->chips->change_count;
    if (!store(q, s))
        return false;
    if (reset) {
        if (!(s->mixer = new_chips(live->chips, rate))) {
            free(s->storage);
            return false;
        }
        s->rate = rate;
        s->retired = q->newest;
        q->newest = s->mixer;
        q->mixers++;
    }
    if (live->flags & LIVE_IMMEDIATE) {
        q->immediate_start = q->pushed_time;
        q->immediate_at = now;
    }
    q->bytes += s->size;
    q->pushed_time += s->frame.duration;
    q->pushed++;
    return true;
}

void frame_queue_release_one(frame_queue *q) {
    if (q->released < q->pushed)
        q->released++;
}

void frame_queue_release(frame_queue *q) {
    q->released = q->pushed;
}

nanoseconds frame_queue_empty_at(const frame_queue *q) {
    if (q->played <= q->immediate_start)
        return q->immediate_at + q->pushed_time - q->immediate_start;
    return q->origin + q->pushed_time;
}

nanoseconds frame_queue_duration(const frame_queue *q) {
    return q->pushed_time - time_max(q->played, q->immediate_start);
}

uint32_t frame_queue_late_frames(const frame_queue *q) {
    return q->late_frames;
}

// Looks through the newly released frames for LIVE_IMMEDIATE. A LIVE_RESET replaces the chips, so
// the frames before it are dropped altogether.
static void scan_released(frame_queue *q) {
    for (uint64_t released = q->released; q->scanned < released; q->scanned++) {
        uint8_t flags = q->slots[q->scanned % SLOTS].flags;
        if (flags & LIVE_IMMEDIATE) {
            q->skip_before = q->scanned;
            q->unfed = 0;
        }
        if (flags & LIVE_RESET) {
            q->taken = q->scanned;
            q->mixer = NULL;
        }
    }
}

static void feed_slice(frame_queue *q, nanoseconds duration) {
    q->slice.duration = (uint32_t)duration;
    ctq_mixer_feed(q->mixer, &q->slice);
}

// A frame that may be interrupted is fed to the mixer as far as its last write, and the rest in
// slices.
static uint32_t first_part(const ctq_frame *frame) {
    nanoseconds part = SLICE;
    for (uint32_t i = 0; i < frame->write_count; i++)
        part = time_max(part, frame->writes[i].time + MICROSECOND);
    return (uint32_t)time_min(part, frame->duration);
}

// The first waiting frame that has LIVE_TYPED, or `scanned` if there is none.
static uint64_t next_typed(const frame_queue *q) {
    uint64_t at = q->taken;
    while (at < q->scanned && !(q->slots[at % SLOTS].flags & LIVE_TYPED))
        at++;
    return at;
}

static bool is_for_typed_voice(const slot *typed, ctq_write write) {
    if (write.chip >= typed->rig.count || !typed->rig.chips[write.chip].core->written_voices)
        return false;
    uint8_t voices = typed->rig.chips[write.chip].core->written_voices(write.reg, write.value);
    return voices && !(voices & ~typed->typed[write.chip]);
}

// A typed note does not wait for the frames before it. Its voice's writes are taken out of them and
// out of its own frame, and played in place of a slice. So the note's first frame lasts longer.
static bool feed_typed_note(frame_queue *q) {
    uint64_t last = next_typed(q);
    slot *typed = &q->slots[last % SLOTS];
    if (last == q->scanned || first_part(&typed->frame) > q->unfed)
        return false;
    typed->flags &= (uint8_t)~LIVE_TYPED;
    ctq_frame note = q->slice;
    note.writes = q->typed_writes;
    note.duration = first_part(&typed->frame);
    for (uint64_t at = q->taken; at <= last; at++) {
        slot *s = &q->slots[at % SLOTS];
        for (uint32_t i = 0; i < s->frame.write_count && note.write_count < MOST_TYPED_WRITES;
             i++) {
            if (!is_for_typed_voice(typed, s->writes[i]))
                continue;
            q->typed_writes[note.write_count] = s->writes[i];
            q->typed_writes[note.write_count++].time = s == typed ? s->writes[i].time : 0;
            s->writes[i].chip = CTQ_MAX_CHIPS; // which no mixer has
        }
    }
    q->unfed -= note.duration;
    ctq_mixer_feed(q->mixer, &note);
    return true;
}

static void start_next_frame(frame_queue *q) {
    const slot *s = &q->slots[q->taken % SLOTS];
    bool skipped = q->taken++ < q->skip_before;
    if (s->mixer) {
        q->mixer = s->mixer;
        q->rate = s->rate;
        q->gain = s->gain;
        q->has_played = false;
    }
    q->flags = s->flags;
    q->target_gain = s->flags & LIVE_SUSPEND ? 0 : s->gain;
    q->start = s->start;
    q->end = s->start + s->frame.duration;
    q->samples = 0;
    q->starved_for = 0;
    q->has_played |= s->frame.duration > 0;
    memcpy(q->slice.muted, s->frame.muted, sizeof q->slice.muted);
    if (!q->mixer)
        return;

    if (s->flags & LIVE_BEAT && !skipped)
        click_start(&q->click, s->flags & LIVE_BAR, q->rate);
    ctq_mixer_rewire(q->mixer, &s->rig);
    ctq_frame frame = s->frame;
    if (skipped) {
        apply_at_once(q->mixer, frame);
        return;
    }
    if (s->flags & (LIVE_NO_SONG | LIVE_MAY_TYPE) || next_typed(q) < q->scanned)
        frame.duration = first_part(&frame);
    q->unfed = s->frame.duration - frame.duration;
    ctq_mixer_feed(q->mixer, &frame);
}

// Gives the mixer more to play, once it has run out. False if there is nothing.
static bool feed(frame_queue *q) {
    if (q->unfed > 0) {
        if (feed_typed_note(q))
            return true;
        nanoseconds part = time_min(q->unfed, SLICE);
        q->unfed -= part;
        feed_slice(q, part);
        return true;
    }
    q->finished = q->taken;
    if (q->taken == q->scanned)
        return false;
    start_next_frame(q);
    return true;
}

// Keeps the chips running while the next frame is late. False once they have faded out.
static bool run_without_frame(frame_queue *q) {
    if (!q->mixer || !q->has_played || (q->gain == 0 && q->target_gain == 0))
        return false;
    if (q->starved_for == 0 && !(q->flags & (LIVE_NO_SONG | LIVE_SUSPEND)))
        q->late_frames++;
    q->starved_for += SLICE;
    if (q->starved_for > FRAME_QUEUE_PATIENCE)
        q->target_gain = 0;
    feed_slice(q, SLICE);
    return true;
}

static void apply_gain(frame_queue *q, int16_t *samples, size_t count) {
    if (q->gain == LIVE_FULL_GAIN && q->target_gain == LIVE_FULL_GAIN)
        return;
    for (size_t i = 0; i < 2 * count; i += 2) {
        int32_t gap = q->target_gain - q->gain;
        q->gain += gap > GAIN_STEP ? GAIN_STEP : gap < -GAIN_STEP ? -GAIN_STEP : gap;
        samples[i] = (int16_t)(samples[i] * q->gain / LIVE_FULL_GAIN);
        samples[i + 1] = (int16_t)(samples[i + 1] * q->gain / LIVE_FULL_GAIN);
    }
}

static size_t mix(frame_queue *q, int16_t *out, size_t count, bool real_time) {
    size_t done = 0;
    scan_released(q);
    do {
        size_t got = q->mixer ? ctq_mixer_read_16(q->mixer, out + 2 * done, count - done) : 0;
        apply_gain(q, out + 2 * done, got);
        click_add(&q->click, out + 2 * done, got);
        q->samples += got;
        done += got;
    } while (done < count && (feed(q) || (real_time && run_without_frame(q))));
    return done;
}

void frame_queue_read(frame_queue *q, int16_t *out, size_t count, nanoseconds now) {
    size_t done = mix(q, out, count, true);
    memset(out + 2 * done, 0, 2 * (count - done) * sizeof *out);

    nanoseconds into = q->rate ? (nanoseconds)q->samples * SECOND / q->rate : 0;
    nanoseconds played = time_min(q->start + into, q->end);
    q->origin = now - played;
    q->played = played;
}

size_t frame_queue_drain(frame_queue *q, int16_t *out, size_t count) {
    return mix(q, out, count, false);
}

void frame_queue_skip(frame_queue *q) {
    scan_released(q);
    q->skip_before = q->scanned;
    while (feed(q)) {
    }
}

const ctq_mixer *frame_queue_mixer(const frame_queue *q) {
    return q->mixer;
}

// Frames follow each other exactly, unless one is immediate or was not there in time.
bool frame_queue_take(frame_queue *q, nanoseconds now, queued_frame *out) {
    scan_released(q);
    q->finished = q->taken;
    q->mixer = NULL; // it is not kept up to date
    bool waiting = q->taken < q->scanned;
    const slot *s = &q->slots[q->taken % SLOTS];
    bool at_once = waiting && (q->taken < q->skip_before || s->flags & LIVE_IMMEDIATE);
    if (!at_once && now < q->origin + q->end) {
        q->played = now - q->origin;
        return false;
    }
    nanoseconds start = waiting ? s->start : q->end;
    if (at_once || !waiting || now - (q->origin + start) > FRAME_QUEUE_PATIENCE)
        q->origin = now - start;
    q->played = start;
    if (!waiting)
        return false;
    q->taken++;
    q->end = start + s->frame.duration;
    *out = (queued_frame){&s->frame, &s->rig, s->flags, q->origin + q->end};
    return true;
}
