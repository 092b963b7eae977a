#include "src/live/router.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// How far ahead of the device the frames are made: little while keys are played, since a note
// waits behind them, and else nearly two frames, to ride out a busy machine.
#define NIMBLE_LEAD (4 * MILLISECOND)
#define SAFE_LEAD (30 * MILLISECOND)
#define LEAD_STEP (4 * MILLISECOND) // added each time that it proves too little
#define MOST_EXTRA_LEAD (60 * MILLISECOND)
#define START_UP (200 * MILLISECOND) // a stream that starts fills its whole buffer at once

// With no keys to answer, waking costs more than the chips do, so work is done in larger lots.
#define EASY_BUFFER (160 * MILLISECOND)
#define EASY_NAP (33 * MILLISECOND)

#define LONGEST_HOLD (3 * SECOND)
#define LOST_BEAT (SECOND / 2) // so far behind the clock, the process must have been stopped

bool outlet_init(outlet *o, bool takes_keys, const bell *wake) {
    o->wake = wake;
    o->queue = playout_new();
    o->nap = takes_keys ? 0 : EASY_NAP;
    moment buffer = takes_keys ? LIVE_SHORT_BUFFER : EASY_BUFFER;
    o->speaker = o->queue ? device_new(&o->queue, 1, buffer, wake) : NULL;
    return o->speaker != NULL;
}

void outlet_free(outlet *o) {
    link_sender_free(o->link);
    web_close(o->web);
    device_free(o->speaker);
    playout_free(o->queue);
}

static const char *after_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static web_server *open_web(const outlet *o, const char *port_text, ctq_report *report) {
    if (!port_text)
        return web_open(WEB_USUAL_PORT, o->wake, report);
    char *end;
    unsigned long port = strtoul(port_text, &end, 10);
    if (port_text[0] < '0' || port_text[0] > '9' || *end || port > UINT16_MAX) {
        ctq_fail(report, "web:%s: a port is a number up to 65535", port_text);
        return NULL;
    }
    return web_open((int32_t)port, o->wake, report);
}

bool outlet_choose(outlet *o, const char *audio, ctq_report *report) {
    const char *name = audio ? audio : "";
    const char *path = after_prefix(name, "link:");
    const char *port = after_prefix(name, "web:");
    bool wants_web = port || strcmp(name, "web") == 0;
    link_sender *link = NULL;
    web_server *web = NULL;
    if ((path || !*name) && !(link = link_sender_new(path, report)))
        return false;
    if (wants_web && !(web = open_web(o, port, report)))
        return false;

    link_sender_free(o->link);
    web_close(o->web);
    o->link = link;
    o->web = web;
    o->named_link = path != NULL;
    device_choose(o->speaker, path || web || strcmp(name, "none") == 0 ? NULL : name);
    o->end = OUTLET_CLOCK;
    o->chosen_at = moment_now();
    outlet_listen(o, o->chosen_at);
    return true;
}

static void use(outlet *o, outlet_end end, uint32_t opening) {
    if (end != OUTLET_CLOCK && (end != o->end || opening != o->opening))
        o->needs_restate = true;
    o->end = end;
    o->opening = opening;
}

void outlet_listen(outlet *o, moment now) {
    o->speaker_status = device_look(o->speaker);
    link_status link = {.state = LINK_DOWN};
    if (o->link) {
        link_sender_listen(o->link, now);
        link = link_sender_status(o->link);
    }
    if (o->web && web_listeners(o->web) > 0)
        use(o, OUTLET_WEB, web_openings(o->web));
    else if (link.state == LINK_UP)
        use(o, OUTLET_LINK, link.openings);
    else if (o->speaker_status.state == DEVICE_READY && link.state != LINK_STALLED)
        use(o, OUTLET_DEVICE, o->speaker_status.openings);
    else
        use(o, OUTLET_CLOCK, 0);

    bool opening = link.state == LINK_GREETING ||
                   (o->end == OUTLET_CLOCK && o->speaker_status.state == DEVICE_OPENING);
    o->holding = opening && now - o->chosen_at < LONGEST_HOLD;
    if (o->holding)
        o->beat = now;
}

moment outlet_due(const outlet *o, moment now) {
    if (o->end == OUTLET_LINK)
        return link_sender_due(o->link, o->beat);
    if (o->end != OUTLET_DEVICE)
        return o->beat;
    // A device that has stopped reading does not say so, but its queue grows.
    if (playout_queued(o->queue) > o->lead + 2 * SAFE_LEAD)
        return moment_max(playout_dry_at(o->queue) - o->lead, now + NIMBLE_LEAD);
    return playout_dry_at(o->queue) - o->lead;
}

static moment send_to_device(outlet *o, const live_frame *live, moment now) {
    if (live->flags & LIVE_CUT)
        o->started_at = now;
    uint32_t late_frames = playout_late_frames(o->queue);
    if (late_frames != o->late_frames)
        o->extra_lead = moment_min(o->extra_lead + LEAD_STEP, MOST_EXTRA_LEAD);
    else if (live->flags & LIVE_REST)
        o->extra_lead /= 2;
    o->late_frames = late_frames;
    bool starting = now - o->started_at < START_UP;
    bool nimble = live->flags & LIVE_LOOSE || (live->jamming && !starting);
    moment gulp = moment_max(o->speaker_status.latency - LIVE_SHORT_BUFFER, 0);
    o->lead = (nimble ? NIMBLE_LEAD : SAFE_LEAD) + (starting && !nimble ? gulp : gulp / 3) +
              o->nap + o->extra_lead;

    moment start = live->flags & LIVE_CUT ? now : moment_max(playout_dry_at(o->queue), now);
    if (!playout_push(o->queue, live, o->speaker_status.rate, now) && !(live->flags & LIVE_FRESH))
        o->needs_restate = true;
    o->beat = start;
    return start + o->speaker_status.latency;
}

moment outlet_send(outlet *o, const live_frame *live, moment now) {
    bool can_cut = o->end != OUTLET_WEB || o->beat < now; // samples once sent will all be played
    if ((live->flags & LIVE_CUT && can_cut) || now - o->beat > LOST_BEAT)
        o->beat = now;
    moment heard = o->beat;
    if (o->end == OUTLET_DEVICE)
        heard = send_to_device(o, live, now);
    else if (o->end == OUTLET_LINK)
        heard = link_sender_send(o->link, live, &o->beat, now);
    else if (o->end == OUTLET_WEB)
        heard += web_send(o->web, live, now);
    o->beat += live->frame.duration;
    return heard;
}

void outlet_flush(outlet *o, const register_cache *chips, bool awake, moment now, alarms *next) {
    playout_release(o->queue);
    device_run(o->speaker, awake && (o->end == OUTLET_DEVICE || o->end == OUTLET_CLOCK));
    if (o->link)
        link_sender_flush(o->link, chips, now, next);
    if (o->holding)
        alarm_at(next, o->chosen_at + LONGEST_HOLD);
    else if (awake)
        alarm_at(next, moment_max(outlet_due(o, now), o->end == OUTLET_DEVICE ? now + o->nap : 0));
}

CTQ_PRINTF(3) static void say(engine_view *view, engine_sound sound, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(view->status, sizeof view->status, format, arguments);
    va_end(arguments);
    view->sound = sound;
}

static void describe_link(const link_status *link, engine_view *view) {
    if (link->state == LINK_GREETING)
        say(view, ENGINE_OPENING, "Sound: opening the link");
    else if (link->state == LINK_STALLED)
        say(view, ENGINE_WAITING, "No sound: the link has stalled");
    else if (link->state == LINK_DOWN && link->error[0])
        say(view, ENGINE_WAITING, "No sound: %s", link->error);
    else if (link->state == LINK_DOWN)
        say(view, ENGINE_WAITING, "No sound: the link is down; `chiptrq ssh HOST -- tmux attach`");
    else if (link->desk_is_mute)
        say(view, ENGINE_WAITING, "No sound: the link is up, but your own machine has no device");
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
        say(view, ENGINE_AUDIBLE, "Sound: %s, %u Hz", status->name, status->rate);
        break;
    case DEVICE_LOST:
        say(view, ENGINE_WAITING, "No sound: %s has gone; waiting for it", status->name);
        break;
    case DEVICE_MISSING:
        if (status->name[0])
            say(view, ENGINE_SILENT, "No sound device \"%s\": see `chiptrq devices`", status->name);
        else
            say(view, ENGINE_SILENT, "No sound device: " DEVICE_WAYS_OUT);
    }
}

void outlet_describe(const outlet *o, engine_view *view) {
    link_status link = o->link ? link_sender_status(o->link) : (link_status){.error = ""};
    bool link_matters = o->named_link || link.state != LINK_DOWN ||
                        (o->end == OUTLET_CLOCK && (link.openings > 0 || link.error[0]));
    view->address[0] = '\0';
    if (o->web) {
        bool heard = o->end == OUTLET_WEB;
        say(view, heard ? ENGINE_AUDIBLE : ENGINE_WAITING, "%s", web_tunnel(o->web));
        snprintf(view->address, sizeof view->address, "%s", web_address(o->web));
    } else if (link_matters) {
        describe_link(&link, view);
    } else {
        describe_device(&o->speaker_status, view);
    }
}
