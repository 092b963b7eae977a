#include "src/live/link/receiver.h"

#include "src/live/link/messages.h"

#include <stdlib.h>

#define REPORT_EVERY (100 * MILLISECOND)
#define STALL (250 * MILLISECOND) // a frame this late is not worth playing
#define LONGEST_QUEUE (3 * SECOND)

// A limit on the work that one call may be made to do, in bytes of messages; creating chips counts
// extra. A real editor stays far below it, even with a backlog.
enum { MOST_WORK = 32 << 20, MESSAGE_WORK = 64, NEW_CHIPS_WORK = 1 << 18 };

struct link_receiver {
    wire *wire;
    frame_queue *out;
    register_cache chips;
    uint8_t lacking; // a bit for each chip that has a stand-in
    uint32_t rate;
    size_t work;

    bool awaiting_reset;  // frames are dropped until a LIVE_RESET
    bool expecting;       // another frame should follow the last
    nanoseconds empty_at; // when the queue will run out without it
    uint32_t late_before; // the queue's late frames before this connection
    uint32_t stalls;
    nanoseconds music_until;

    link_timing timing;
    uint32_t frames_reported;
    nanoseconds reported_at;
    nanoseconds slack_sum;
    uint32_t slack_count;

    ctq_write writes[LINK_MAX_WRITES];
};

link_receiver *link_receiver_new(frame_queue *out) {
    link_receiver *r = calloc(1, sizeof *r);
    if (!r || !(r->wire = wire_new())) {
        free(r);
        return NULL;
    }
    r->out = out;
    r->awaiting_reset = true;
    r->late_before = frame_queue_late_frames(out);
    return r;
}

static void fall_silent(link_receiver *r) {
    register_cache_forget_changes(&r->chips);
    frame_queue_push(r->out, &(live_frame){.chips = &r->chips, .flags = LIVE_SUSPEND}, 0, 0);
    frame_queue_release(r->out);
    r->awaiting_reset = true;
    r->expecting = false;
}

void link_receiver_free(link_receiver *r) {
    if (!r)
        return;
    fall_silent(r);
    wire_free(r->wire);
    register_cache_free(&r->chips);
    free(r);
}

static void request_restart(link_receiver *r) {
    fall_silent(r);
    wire_begin(r->wire);
    wire_end(r->wire, WIRE_RESTART);
}

void link_receiver_set_device(link_receiver *r, uint32_t rate, nanoseconds latency) {
    r->rate = rate;
    r->timing.latency = latency;
    buffer_u8(wire_begin(r->wire), rate > 0);
    wire_end(r->wire, WIRE_DEVICE);
    link_put_chips(r->wire);
    if (rate > 0 && r->timing.frames > 0)
        request_restart(r);
    else
        fall_silent(r);
}

static void note_slack(link_receiver *r, nanoseconds slack) {
    if (r->slack_count++ == 0 || slack < r->timing.least_slack)
        r->timing.least_slack = slack;
    r->slack_sum += slack;
    r->timing.mean_slack = r->slack_sum / r->slack_count;
}

static void forget_slack(link_receiver *r) {
    r->slack_count = 0;
    r->slack_sum = 0;
}

static void play(link_receiver *r, const live_frame *live, nanoseconds early, nanoseconds now) {
    if (live->flags & LIVE_RESET) {
        r->awaiting_reset = r->rate == 0;
        r->work += NEW_CHIPS_WORK;
    }
    if (r->awaiting_reset)
        return;
    if (live->flags & LIVE_IMMEDIATE) {
        forget_slack(r);
        note_slack(r, 0);
    } else if (r->expecting && now - r->empty_at > STALL) {
        r->stalls++;
        request_restart(r);
        return;
    } else {
        note_slack(r, time_max(frame_queue_empty_at(r->out) - now, 0) - early);
    }
    if (!frame_queue_push(r->out, live, r->rate, now) ||
        frame_queue_duration(r->out) > LONGEST_QUEUE) {
        request_restart(r);
        return;
    }
    register_cache_forget_changes(&r->chips);
    r->empty_at = time_max(frame_queue_empty_at(r->out), now);
    r->expecting = live->frame.duration > 0;
}

static bool take_frame(link_receiver *r, wire_cursor *body, nanoseconds now, ctq_report *report) {
    live_frame live;
    nanoseconds early;
    if (!link_get_frame(body, &r->chips, r->writes, &live, &early, report))
        return false;
    r->timing.frames++;
    r->music_until = live.flags & LIVE_SUSPEND ? 0 : now + LONGEST_QUEUE;
    play(r, &live, early, now);
    return true;
}

static bool take_rig(link_receiver *r, wire_cursor *body, ctq_report *report) {
    ctq_rig rig;
    if (!link_get_rig(body, &rig, &r->lacking, report))
        return false;
    r->work += rig_same_chips(&rig, &r->chips.rig) ? 0 : NEW_CHIPS_WORK;
    return register_cache_set_rig(&r->chips, &rig) || ctq_fail_memory(report);
}

static bool take_message(link_receiver *r, uint8_t type, wire_cursor *body, nanoseconds now,
                         ctq_report *report) {
    r->work += MESSAGE_WORK + body->rest.size;
    if (r->work > MOST_WORK)
        return ctq_fail(report, "the other end sends far more than could be played");
    switch (type) {
    case WIRE_RIG:
        return take_rig(r, body, report);
    case WIRE_MEMORY:
        return link_get_memory(body, &r->chips, r->lacking, report);
    case WIRE_FRAME:
        return take_frame(r, body, now, report);
    case WIRE_PING:
        wire_put_number(wire_begin(r->wire), wire_number(body));
        wire_end(r->wire, WIRE_ECHO);
        return true;
    default: // a later release's message is ignored
        return true;
    }
}

bool link_receiver_take(link_receiver *r, byte_view bytes, nanoseconds now, ctq_report *report) {
    uint8_t type;
    wire_cursor body;
    wire_result result;
    r->work = 0;
    while ((result = wire_read(r->wire, &bytes, &type, &body, report)) == WIRE_MESSAGE)
        if (!take_message(r, type, &body, now, report))
            return false;
    frame_queue_release(r->out);
    return result == WIRE_NEED_MORE;
}

void link_receiver_midi(link_receiver *r, byte_view bytes) {
    buffer_put(wire_begin(r->wire), bytes.bytes, bytes.size);
    wire_end(r->wire, WIRE_MIDI);
}

nanoseconds link_receiver_tick(link_receiver *r, uint32_t underruns, nanoseconds now) {
    if (r->frames_reported == r->timing.frames)
        return NEVER;
    if (now < r->reported_at + REPORT_EVERY)
        return r->reported_at + REPORT_EVERY;
    r->timing.dropouts = frame_queue_late_frames(r->out) - r->late_before + r->stalls + underruns;
    link_put_timing(r->wire, &r->timing);
    r->frames_reported = r->timing.frames;
    r->reported_at = now;
    forget_slack(r);
    return NEVER;
}

bool link_receiver_is_playing(const link_receiver *r, nanoseconds now) {
    return now < r->music_until;
}

wire *link_receiver_wire(link_receiver *r) {
    return r->wire;
}
