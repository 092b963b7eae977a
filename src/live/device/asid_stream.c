#include "src/live/device/asid_stream.h"

#include "src/live/midi/asid.h"
#include "src/live/midi/port.h"

#include <stdatomic.h>
#include <stdlib.h>

#define LOOK_EVERY (2 * MILLISECOND) // for a frame that is to be played at once
#define IDLE_LOOK_EVERY (SECOND / 4)

typedef struct {
    frame_queue *queue;
    asid_writer writer;
    nanoseconds ends_at; // the last frame
} source;

struct asid_stream {
    midi_port port;
    pthread_t thread;
    bool has_thread;
    wakeup wake;
    _Atomic bool running;
    _Atomic bool closing;
    _Atomic bool gone;
    uint32_t count;
    source sources[];
};

static void send_message(void *user, const uint8_t *message, size_t size) {
    asid_stream *s = user;
    if (!s->gone && !midi_port_send(&s->port, message, size))
        s->gone = true;
}

// Returns when the next frame's time comes.
static nanoseconds send_due_frames(source *from, nanoseconds now) {
    for (queued_frame taken; frame_queue_take(from->queue, now, &taken);) {
        asid_write(&from->writer, taken.rig, taken.frame, taken.flags);
        from->ends_at = taken.ends_at;
    }
    if (now - from->ends_at > FRAME_QUEUE_PATIENCE)
        asid_silence(&from->writer);
    return from->ends_at > now ? from->ends_at : NEVER;
}

static void *run_stream(void *argument) {
    asid_stream *s = argument;
    system_set_realtime(true);
    while (wakeup_clear(&s->wake), !s->closing) {
        nanoseconds now = clock_now();
        wait_set next = {.deadline = now + (s->running ? LOOK_EVERY : IDLE_LOOK_EVERY)};
        for (uint32_t i = 0; i < s->count; i++)
            wait_set_deadline(&next, send_due_frames(&s->sources[i], now));
        wait_set_add(&next, s->wake.read_end, POLLIN);
        wait_set_sleep(&next);
    }
    for (uint32_t i = 0; i < s->count; i++)
        asid_silence(&s->sources[i].writer);
    return NULL;
}

asid_stream *asid_stream_open(const char *port, frame_queue *const *queues, uint32_t count,
                              ctq_report *report) {
    asid_stream *s = calloc(1, sizeof *s + count * sizeof(source));
    if (!s) {
        ctq_fail_memory(report);
        return NULL;
    }
    s->port = NO_MIDI_PORT;
    s->wake = NO_WAKEUP;
    for (; s->count < count; s->count++)
        s->sources[s->count] =
            (source){.queue = queues[s->count], .writer = {.send = send_message, .user = s}};
    if (wakeup_open(&s->wake, report) && midi_port_open(&s->port, port, MIDI_OUT, report) &&
        ((s->has_thread = system_start_thread(&s->thread, run_stream, s)) ||
         ctq_fail(report, "cannot start a thread")))
        return s;
    asid_stream_close(s);
    return NULL;
}

void asid_stream_close(asid_stream *s) {
    if (!s)
        return;
    if (s->has_thread) {
        s->closing = true;
        wakeup_send(&s->wake);
        pthread_join(s->thread, NULL);
    }
    midi_port_close(&s->port);
    wakeup_close(&s->wake);
    free(s);
}

const char *asid_stream_name(const asid_stream *s) {
    return s->port.name;
}

bool asid_stream_run(asid_stream *s, bool on) {
    if (atomic_exchange(&s->running, on) != on)
        wakeup_send(&s->wake);
    return !s->gone;
}
