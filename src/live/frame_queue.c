#include "src/live/frame_queue.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLOTS = 512,
    MAX_BYTES = 16 << 20, // of writes and uploads that wait
    MAX_MIXERS = 8,
    PAGE = 1 << 14,
    GAIN_STEP = 16, // for each sample: from full to silent in about 5 ms
};

#define SLICE (2 * MILLISECOND) // how finely time is cut when it may have to be cut short
#define LONGEST_HOLD (100 * MILLISECOND)

typedef struct {
    ctq_frame frame;
    ctq_rig rig;
    uint8_t flags;
    uint16_t gain;
    moment start;       // in the sum of all frames' durations
    ctq_mixer *mixer;   // of a fresh frame
    ctq_mixer *retired; // the one that it replaces
    uint32_t rate;
    uint8_t *storage;
    size_t size;
} slot;

struct playout {
    slot slots[SLOTS];

    // Counts of frames, which only grow.
    _Atomic uint64_t released;
    _Atomic uint64_t finished;
    _Atomic moment played; // in the sum of durations
    _Atomic moment origin; // the time of the last read, less `played`
    _Atomic uint32_t late_frames;

    // The pusher's own.
    uint64_t pushed;
    uint64_t reclaimed;
    moment pushed_time;
    moment cut_time; // where the last cut is in the sum of durations,
    moment cut_at;   // and when it was pushed
    ctq_mixer *newest;
    uint32_t mixers;
    size_t bytes;

    // The reader's own.
    uint64_t taken;
    uint64_t scanned;
    uint64_t cut; // frames before this one are passed over
    ctq_mixer *mixer;
    uint32_t rate;
    ctq_frame slice; // an empty frame with the last one's mutes
    uint8_t flags;
    bool primed;  // a frame that lasts has come since the chips were new
    moment owed;  // of a loose frame, yet to be fed
    moment held;  // since the frames ran out
    moment start; // of the frame in hand
    moment end;
    uint64_t samples; // read of it
    int32_t gain;
    int32_t target_gain;
};

playout *playout_new(void) {
    return calloc(1, sizeof(playout));
}

static void reclaim(playout *p, uint64_t up_to) {
    for (; p->reclaimed < up_to; p->reclaimed++) {
        slot *s = &p->slots[p->reclaimed % SLOTS];
        p->mixers -= s->retired != NULL;
        p->bytes -= s->size;
        ctq_mixer_free(s->retired);
        free(s->storage);
    }
}

void playout_free(playout *p) {
    if (!p)
        return;
    reclaim(p, p->pushed);
    ctq_mixer_free(p->newest);
    free(p);
}

// Gives the slot its own copy of the frame's uploads, its writes and the uploads' bytes.
static bool store(playout *p, slot *s) {
    const ctq_frame lent = s->frame;
    size_t writes_at = lent.upload_count * sizeof(ctq_upload);
    size_t at = writes_at + lent.write_count * sizeof(ctq_write);
    s->size = at;
    for (uint32_t i = 0; i < lent.upload_count; i++)
        s->size += lent.uploads[i].size;
    if (p->bytes + s->size > MAX_BYTES || !(s->storage = malloc(s->size + 1)))
        return false;

    if (lent.write_count > 0)
        s->frame.writes = memcpy(s->storage + writes_at, lent.writes, at - writes_at);
    ctq_upload *uploads = (ctq_upload *)s->storage;
    s->frame.uploads = uploads;
    for (uint32_t i = 0; i < lent.upload_count; i++) {
        uploads[i] = lent.uploads[i];
        uploads[i].bytes = memcpy(s->storage + at, lent.uploads[i].bytes, lent.uploads[i].size);
        at += lent.uploads[i].size;
    }
    return true;
}

static void pass_over(ctq_mixer *mixer, ctq_frame frame) {
    int16_t none[2];
    frame.duration = 0;
    ctq_mixer_feed(mixer, &frame);
    while (ctq_mixer_read_16(mixer, none, 1) > 0) {
    }
}

// Sample memory is mostly empty, and a page that is left alone costs nothing.
static void copy_memory(ctq_mixer *mixer, uint8_t chip, const cached_memory *memory) {
    for (uint32_t at = 0; at < memory->used; at += PAGE) {
        uint32_t size = memory->used - at < PAGE ? memory->used - at : PAGE;
        const uint8_t *bytes = memory->bytes + at;
        ctq_upload page = {chip, at, size, bytes};
        if (bytes[0] != 0 || memcmp(bytes, bytes + 1, size - 1) != 0)
            pass_over(mixer, (ctq_frame){.uploads = &page, .upload_count = 1});
    }
}

static ctq_mixer *new_chips(const register_cache *chips, uint32_t rate) {
    ctq_mixer *mixer = ctq_mixer_new(&chips->rig, rate, NULL);
    for (uint8_t chip = 0; mixer && chip < chips->rig.count; chip++)
        copy_memory(mixer, chip, &chips->memory[chip]);
    return mixer;
}

bool playout_push(playout *p, const live_frame *live, uint32_t rate, moment now) {
    bool fresh = live->flags & LIVE_FRESH;
    reclaim(p, p->finished);
    if (p->pushed - p->reclaimed == SLOTS || (fresh && p->mixers == MAX_MIXERS))
        return false;

    slot *s = &p->slots[p->pushed % SLOTS];
    *s = (slot){.frame = live->frame, .rig = live->chips->rig, .flags = live->flags};
    s->gain = live->gain;
    s->start = p->pushed_time;
    s->frame.uploads = live->chips->changes;
    s->frame.upload_count = fresh ? 0 : live->chips->change_count;
    if (!store(p, s))
        return false;
    if (fresh) {
        if (!(s->mixer = new_chips(live->chips, rate))) {
            free(s->storage);
            return false;
        }
        s->rate = rate;
        s->retired = p->newest;
        p->newest = s->mixer;
        p->mixers++;
    }
    if (live->flags & LIVE_CUT) {
        p->cut_time = p->pushed_time;
        p->cut_at = now;
    }
    p->bytes += s->size;
    p->pushed_time += s->frame.duration;
    p->pushed++;
    return true;
}

void playout_release_one(playout *p) {
    if (p->released < p->pushed)
        p->released++;
}

void playout_release(playout *p) {
    p->released = p->pushed;
}

moment playout_dry_at(const playout *p) {
    if (p->played <= p->cut_time)
        return p->cut_at + p->pushed_time - p->cut_time;
    return p->origin + p->pushed_time;
}

moment playout_queued(const playout *p) {
    return p->pushed_time - moment_max(p->played, p->cut_time);
}

uint32_t playout_late_frames(const playout *p) {
    return p->late_frames;
}

// Looks through the newly released frames for a cut. New chips need not wait for anything.
static void find_cut(playout *p) {
    for (uint64_t released = p->released; p->scanned < released; p->scanned++) {
        uint8_t flags = p->slots[p->scanned % SLOTS].flags;
        if (flags & LIVE_CUT) {
            p->cut = p->scanned;
            p->owed = 0;
        }
        if (flags & LIVE_FRESH) {
            p->taken = p->scanned;
            p->mixer = NULL;
        }
    }
}

static void feed_slice(playout *p, moment duration) {
    p->slice.duration = (uint32_t)duration;
    ctq_mixer_feed(p->mixer, &p->slice);
}

// A loose frame is fed as far as its last write, and the rest in slices.
static uint32_t first_part(const ctq_frame *frame) {
    moment part = SLICE;
    for (uint32_t i = 0; i < frame->write_count; i++)
        part = moment_max(part, frame->writes[i].time + MICROSECOND);
    return (uint32_t)moment_min(part, frame->duration);
}

static void take(playout *p) {
    const slot *s = &p->slots[p->taken % SLOTS];
    bool skipped = p->taken++ < p->cut;
    if (s->mixer) {
        p->mixer = s->mixer;
        p->rate = s->rate;
        p->gain = s->gain;
        p->primed = false;
    }
    p->flags = s->flags;
    p->target_gain = s->flags & LIVE_REST ? 0 : s->gain;
    p->start = s->start;
    p->end = s->start + s->frame.duration;
    p->samples = 0;
    p->held = 0;
    p->primed |= s->frame.duration > 0;
    memcpy(p->slice.muted, s->frame.muted, sizeof p->slice.muted);
    if (!p->mixer)
        return;

    ctq_mixer_rewire(p->mixer, &s->rig);
    ctq_frame frame = s->frame;
    if (skipped) {
        pass_over(p->mixer, frame);
        return;
    }
    if (s->flags & LIVE_LOOSE)
        frame.duration = first_part(&frame);
    p->owed = s->frame.duration - frame.duration;
    ctq_mixer_feed(p->mixer, &frame);
}

// Called once the mixer has come up short. False if there is nothing to feed it.
static bool feed(playout *p) {
    if (p->owed > 0) {
        moment part = moment_min(p->owed, SLICE);
        p->owed -= part;
        feed_slice(p, part);
        return true;
    }
    p->finished = p->taken;
    if (p->taken == p->scanned)
        return false;
    take(p);
    return true;
}

// Runs the chips on for want of a frame. False once they have faded out.
static bool hold(playout *p) {
    if (!p->mixer || !p->primed || (p->gain == 0 && p->target_gain == 0))
        return false;
    if (p->held == 0 && !(p->flags & (LIVE_LOOSE | LIVE_REST)))
        p->late_frames++;
    p->held += SLICE;
    if (p->held > LONGEST_HOLD)
        p->target_gain = 0;
    feed_slice(p, SLICE);
    return true;
}

static void apply_gain(playout *p, int16_t *samples, size_t count) {
    if (p->gain == LIVE_FULL_GAIN && p->target_gain == LIVE_FULL_GAIN)
        return;
    for (size_t i = 0; i < 2 * count; i += 2) {
        int32_t gap = p->target_gain - p->gain;
        p->gain += gap > GAIN_STEP ? GAIN_STEP : gap < -GAIN_STEP ? -GAIN_STEP : gap;
        samples[i] = (int16_t)(samples[i] * p->gain / LIVE_FULL_GAIN);
        samples[i + 1] = (int16_t)(samples[i + 1] * p->gain / LIVE_FULL_GAIN);
    }
}

static size_t mix(playout *p, int16_t *out, size_t count, bool may_hold) {
    size_t done = 0;
    find_cut(p);
    do {
        size_t got = p->mixer ? ctq_mixer_read_16(p->mixer, out + 2 * done, count - done) : 0;
        apply_gain(p, out + 2 * done, got);
        p->samples += got;
        done += got;
    } while (done < count && (feed(p) || (may_hold && hold(p))));
    return done;
}

void playout_read(playout *p, int16_t *out, size_t count, moment now) {
    size_t done = mix(p, out, count, true);
    memset(out + 2 * done, 0, 2 * (count - done) * sizeof *out);

    moment into = p->rate ? (moment)p->samples * SECOND / p->rate : 0;
    moment played = moment_min(p->start + into, p->end);
    p->origin = now - played;
    p->played = played;
}

size_t playout_drain(playout *p, int16_t *out, size_t count) {
    return mix(p, out, count, false);
}

void playout_skip(playout *p) {
    find_cut(p);
    p->cut = p->scanned;
    while (feed(p)) {
    }
}

const ctq_mixer *playout_mixer(const playout *p) {
    return p->mixer;
}
