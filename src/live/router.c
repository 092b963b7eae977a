#include "src/live/router.h"

#include "src/live/device/asid_stream.h"
#include "src/live/names.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// How far ahead of the device the frames are made. The lead is short while notes are being played,
// since a typed note's first frame lasts until the queued ones have been played. Otherwise it is
// nearly two frames, to survive a busy machine.
#define SHORT_LEAD (4 * MILLISECOND)
#define SAFE_LEAD (30 * MILLISECOND)
#define LEAD_STEP (4 * MILLISECOND) // added each time that a frame is late
#define MOST_EXTRA_LEAD (60 * MILLISECOND)
#define START_UP (200 * MILLISECOND) // a stream that starts fills its whole buffer at once

// When only listening, waking the thread costs more than the chips do, so work is done in batches.
#define LISTENING_BUFFER (160 * MILLISECOND)
#define LISTENING_BATCH (33 * MILLISECOND)

#define LONGEST_WAIT (3 * SECOND)
#define LONGEST_LAG (SECOND / 2) // any later, and the process must have been suspended

bool router_init(router *r, bool takes_keys, const wakeup *wake) {
    r->queue = frame_queue_new();
    r->batch_time = takes_keys ? 0 : LISTENING_BATCH;
    nanoseconds buffer = takes_keys ? LIVE_SHORT_BUFFER : LISTENING_BUFFER;
    r->device = r->queue ? device_new(&r->queue, 1, buffer, wake) : NULL;
    return r->device != NULL;
}

void router_free(router *r) {
    router_choice_close(&r->chosen);
    device_free(r->device);
    frame_queue_free(r->queue);
}

static web_server *open_web(const char *port_text, const wakeup *wake, ctq_report *report) {
    if (!port_text)
        return web_open(WEB_USUAL_PORT, wake, report);
    char *end;
    unsigned long port = strtoul(port_text, &end, 10);
    if (port_text[0] < '0' || port_text[0] > '9' || *end || port > UINT16_MAX) {
        ctq_fail(report, "web:%s: a port is a number up to 65535", port_text);
        return NULL;
    }
    return web_open((int32_t)port, wake, report);
}

bool router_choice_open(router_choice *choice, const char *audio, const wakeup *wake,
                        ctq_report *report) {
    const char *name = audio ? audio : "";
    const char *path = name_after(name, "link:");
    const char *port = name_after(name, "web:");
    bool wants_web = port || strcmp(name, "web") == 0;
    if (strcmp(name, "asid") == 0 || strcmp(name, ASID_PREFIX) == 0)
        return ctq_fail(report, "asid:PORT needs a MIDI port; `chiptrq devices` lists them");
    choice->named_link = path != NULL;
    choice->wants_device = !path && !wants_web && strcmp(name, "none") != 0;
    snprintf(choice->device, sizeof choice->device, "%s", name);
    if (path || !*name)
        return (choice->link = link_sender_new(path, wake, report)) != NULL;
    return !wants_web || (choice->web = open_web(port, wake, report)) != NULL;
}

void router_choice_close(router_choice *choice) {
    link_sender_free(choice->link);
    web_close(choice->web);
}

void router_choose(router *r, const router_choice *choice) {
    router_choice_close(&r->chosen);
    r->chosen = *choice;
    device_choose(r->device, choice->wants_device ? choice->device : NULL);
    r->output = OUTPUT_CLOCK;
    r->chosen_at = clock_now();
    router_poll(r, r->chosen_at);
}

static void use(router *r, router_output output, uint32_t opening) {
    if (output != OUTPUT_CLOCK && (output != r->output || opening != r->opening))
        r->needs_restate = true;
    r->output = output;
    r->opening = opening;
}

void router_poll(router *r, nanoseconds now) {
    r->device_status = device_look(r->device);
    link_status link = {.state = LINK_DOWN};
    if (r->chosen.link) {
        link_sender_poll(r->chosen.link, now);
        link = link_sender_status(r->chosen.link);
    }
    if (r->chosen.web && web_listeners(r->chosen.web) > 0)
        use(r, OUTPUT_WEB, web_openings(r->chosen.web));
    else if (link.state == LINK_UP)
        use(r, OUTPUT_LINK, link.openings);
    else if (r->device_status.state == DEVICE_READY && link.state != LINK_STALLED)
        use(r, OUTPUT_DEVICE, r->device_status.openings);
    else
        use(r, OUTPUT_CLOCK, 0);

    bool opening = link.state == LINK_GREETING ||
                   (r->output == OUTPUT_CLOCK && r->device_status.state == DEVICE_OPENING);
    r->awaiting_output = opening && now - r->chosen_at < LONGEST_WAIT;
    if (r->awaiting_output)
        r->frame_time = now;
}

nanoseconds router_due(const router *r, nanoseconds now) {
    if (r->output == OUTPUT_LINK)
        return link_sender_due(r->chosen.link, r->frame_time);
    if (r->output != OUTPUT_DEVICE)
        return r->frame_time;
    // A device that has stopped reading does not say so, but its queue grows.
    if (frame_queue_duration(r->queue) > r->lead + 2 * SAFE_LEAD)
        return time_max(frame_queue_empty_at(r->queue) - r->lead, now + SHORT_LEAD);
    return frame_queue_empty_at(r->queue) - r->lead;
}

static nanoseconds send_to_device(router *r, const live_frame *live, nanoseconds now) {
    if (live->flags & LIVE_IMMEDIATE)
        r->started_at = now;
    uint32_t late_frames = frame_queue_late_frames(r->queue);
    if (late_frames != r->late_frames)
        r->extra_lead = time_min(r->extra_lead + LEAD_STEP, MOST_EXTRA_LEAD);
    else if (live->flags & LIVE_SUSPEND)
        r->extra_lead /= 2;
    r->late_frames = late_frames;
    bool starting = now - r->started_at < START_UP;
    bool prompt = live->flags & LIVE_NO_SONG || (live->playing_along && !starting);
    nanoseconds extra_buffer = time_max(r->device_status.latency - LIVE_SHORT_BUFFER, 0);
    r->lead = (prompt ? SHORT_LEAD : SAFE_LEAD) +
              (starting && !prompt ? extra_buffer : extra_buffer / 3) + r->batch_time +
              r->extra_lead;

    nanoseconds start =
        live->flags & LIVE_IMMEDIATE ? now : time_max(frame_queue_empty_at(r->queue), now);
    if (!frame_queue_push(r->queue, live, r->device_status.rate, now) &&
        !(live->flags & LIVE_RESET))
        r->needs_restate = true;
    r->frame_time = start;
    return start + r->device_status.latency;
}

nanoseconds router_send(router *r, const live_frame *live, nanoseconds now) {
    bool can_interrupt =
        r->output != OUTPUT_WEB || r->frame_time < now; // samples once sent will all be played
    if ((live->flags & LIVE_IMMEDIATE && can_interrupt) || now - r->frame_time > LONGEST_LAG)
        r->frame_time = now;
    nanoseconds heard = r->frame_time;
    if (r->output == OUTPUT_DEVICE)
        heard = send_to_device(r, live, now);
    else if (r->output == OUTPUT_LINK)
        heard = link_sender_send(r->chosen.link, live, &r->frame_time, now);
    else if (r->output == OUTPUT_WEB)
        heard += web_send(r->chosen.web, live, now);
    r->frame_time += live->frame.duration;
    return heard;
}

void router_flush(router *r, const register_cache *chips, bool awake, nanoseconds now,
                  wait_set *next) {
    frame_queue_release(r->queue);
    device_run(r->device, awake && (r->output == OUTPUT_DEVICE || r->output == OUTPUT_CLOCK));
    if (r->chosen.link)
        link_sender_flush(r->chosen.link, chips, now, next);
    if (r->awaiting_output)
        wait_set_deadline(next, r->chosen_at + LONGEST_WAIT);
    else if (awake)
        wait_set_deadline(next, time_max(router_due(r, now),
                                         r->output == OUTPUT_DEVICE ? now + r->batch_time : 0));
}

CTQ_PRINTF(3) static void say(engine_view *view, engine_sound sound, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(view->status, sizeof view->status, format, arguments);
    va_end(arguments);
    view->sound = sound;
}

static void describe_link(const link_status *link, bool named, engine_view *view) {
    if (link->state == LINK_GREETING)
        say(view, ENGINE_OPENING, "Sound: opening the link");
    else if (link->state == LINK_STALLED)
        say(view, ENGINE_WAITING, "No sound: the link has stalled");
    else if (link->state == LINK_DOWN && link->error[0])
        say(view, named && link->openings == 0 ? ENGINE_SILENT : ENGINE_WAITING, "No sound: %s",
            link->error);
    else if (link->state == LINK_DOWN)
        say(view, ENGINE_WAITING, "No sound: the link is down; `chiptrq ssh HOST -- tmux attach`");
    else if (link->desk_lacks_device)
        say(view, ENGINE_WAITING, "No sound: the link is up, but your own machine has no device");
    else if (link->lacking_chips[0])
        say(view, ENGINE_PARTLY, "Some chips are silent: your desk's chiptrq has no %s; update it",
            link->lacking_chips);
    else
        say(view, ENGINE_AUDIBLE, "Sound: over the link");
}

static void describe_device(const device_status *status, engine_view *view) {
    switch (status->state) {
    case DEVICE_UNWANTED:
        say(view, ENGINE_CLOCK, "Sound: off");
        break;
    case DEVICE_OPENING:
        say(view, ENGINE_OPENING, "Sound: opening the device");
        break;
    case DEVICE_READY:
        if (name_after(status->name, ASID_PREFIX))
            say(view, ENGINE_AUDIBLE, "Sound: only the SID, to %s", status->name);
        else
            say(view, ENGINE_AUDIBLE, "Sound: %s, %u Hz", status->name, status->rate);
        break;
    case DEVICE_LOST:
        say(view, ENGINE_WAITING, "No sound: %s has gone; waiting for it", status->name);
        break;
    case DEVICE_MISSING:
        if (status->error[0])
            say(view, ENGINE_SILENT, "No sound: %s", status->error);
        else if (status->name[0])
            say(view, ENGINE_SILENT, "No sound device \"%s\": see `chiptrq devices`", status->name);
        else
            say(view, ENGINE_SILENT, "No sound device: " NO_DEVICE_ADVICE);
    }
}

void router_describe(const router *r, engine_view *view) {
    link_status link =
        r->chosen.link ? link_sender_status(r->chosen.link) : (link_status){.error = ""};
    bool link_matters = r->chosen.named_link || link.state != LINK_DOWN ||
                        (r->output == OUTPUT_CLOCK && (link.openings > 0 || link.error[0]));
    view->address[0] = '\0';
    if (r->chosen.web) {
        bool heard = r->output == OUTPUT_WEB;
        say(view, heard ? ENGINE_AUDIBLE : ENGINE_WAITING, "%s", web_tunnel(r->chosen.web));
        snprintf(view->address, sizeof view->address, "%s", web_address(r->chosen.web));
    } else if (link_matters) {
        describe_link(&link, r->chosen.named_link, view);
    } else {
        describe_device(&r->device_status, view);
    }
}
