#include "src/live/link/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ANSWER_TIMEOUT (2 * SECOND) // before the link counts as stalled

enum { CHUNKS_WITH_A_FRAME = 2 };

static bool awaits_answer(const link_session *s) {
    return s->frames != s->frames_received || s->pings != s->echoes;
}

static void ping(link_session *s, nanoseconds now) {
    if (!awaits_answer(s))
        s->answered_at = now;
    s->pinged_at[s->pings % SESSION_PINGS] = now;
    wire_put_number(wire_begin(s->wire), s->pings++);
    wire_end(s->wire, WIRE_PING);
}

link_session *link_session_new(nanoseconds now) {
    link_session *s = calloc(1, sizeof *s);
    if (!s || !(s->wire = wire_new())) {
        free(s);
        return NULL;
    }
    s->needs_reset = true;
    s->desk_chips = link_first_chips();
    ping(s, now);
    return s;
}

void link_session_free(link_session *s) {
    if (!s)
        return;
    wire_free(s->wire);
    register_cache_free(&s->remote);
    free(s);
}

static void take_echo(link_session *s, uint32_t number, nanoseconds now) {
    if (number != s->echoes || s->echoes == s->pings)
        return;
    bool playing = s->mode != PACE_NO_SONG && !s->loading;
    pace_echo(&s->pace, now - s->pinged_at[s->echoes++ % SESSION_PINGS], playing);
    s->greeted = true;
}

static void take_timing(link_session *s, wire_cursor *body) {
    link_timing timing;
    if (!link_get_timing(body, &timing) || timing.frames > s->frames)
        return;
    s->frames_received = timing.frames;
    s->dropouts = timing.dropouts;
    if (timing.frames > s->last_immediate && !s->desk_lacks_device)
        pace_report(&s->pace, &timing);
}

static void take_midi(link_session *s, byte_view bytes) {
    bytes = view_part(bytes, 0, sizeof s->midi - s->midi_size);
    if (bytes.size > 0)
        memcpy(s->midi + s->midi_size, bytes.bytes, bytes.size);
    s->midi_size += bytes.size;
}

static void start_again(link_session *s) {
    s->openings++;
    s->needs_reset = true;
}

bool link_session_take(link_session *s, byte_view bytes, nanoseconds now, ctq_report *report) {
    uint8_t type;
    wire_cursor body;
    wire_result result;
    while ((result = wire_read(s->wire, &bytes, &type, &body, report)) == WIRE_MESSAGE) {
        s->answered_at = now;
        if (type == WIRE_ECHO)
            take_echo(s, wire_number(&body), now);
        else if (type == WIRE_TIMING)
            take_timing(s, &body);
        else if (type == WIRE_RESTART)
            start_again(s);
        else if (type == WIRE_DEVICE)
            s->desk_lacks_device = wire_byte(&body) == 0;
        else if (type == WIRE_CHIPS)
            s->desk_chips = link_get_chips(&body);
        else if (type == WIRE_MIDI)
            take_midi(s, body.rest);
    }
    if (s->stalled && !awaits_answer(s)) {
        s->stalled = false;
        start_again(s);
    }
    return result == WIRE_NEED_MORE;
}

nanoseconds link_session_due(const link_session *s, nanoseconds frame_time) {
    if (s->loading)
        return NEVER;
    if (s->next_is_immediate)
        return 0;
    bool makes_room = s->uploading && s->mode != PACE_NO_SONG;
    return frame_time - pace_lead(&s->pace, makes_room ? PACE_UPLOADING : s->mode);
}

// The rig as the desk can play it.
static ctq_rig rig_for_desk(link_session *s, ctq_rig rig) {
    char *names = s->lacking_names;
    names[0] = '\0';
    s->lacking = 0;
    for (uint32_t chip = 0; chip < rig.count; chip++) {
        const char *name = ctq_core_name(rig.chips[chip].core);
        size_t used = strlen(names);
        if (link_has_chip(s->desk_chips, rig.chips[chip].core))
            continue;
        if (!strstr(names, name))
            snprintf(names + used, sizeof s->lacking_names - used, "%s%s", used ? " or " : "",
                     name);
        s->lacking |= (uint8_t)(1 << chip);
        rig.chips[chip] = link_stand_in();
    }
    return rig;
}

// Finds the next chunk of memory that the desk does not have.
static bool next_chunk(link_session *s, const register_cache *chips, ctq_upload *chunk) {
    ctq_rig rig = rig_for_desk(s, chips->rig);
    if (!rig_same_chips(&rig, &s->remote.rig))
        return false;
    for (uint8_t chip = 0; chip < chips->rig.count; chip++) {
        if (s->lacking >> chip & 1)
            continue;
        const cached_memory *here = &chips->memory[chip];
        const cached_memory *there = &s->remote.memory[chip];
        uint32_t end = here->used > there->used ? here->used : there->used;
        for (uint32_t *at = &s->compared[chip]; *at < end; *at += PACE_CHUNK) {
            uint32_t size = end - *at < PACE_CHUNK ? end - *at : PACE_CHUNK;
            *chunk = (ctq_upload){chip, *at, size, here->bytes + *at};
            if (memcmp(chunk->bytes, there->bytes + *at, size) != 0)
                return true;
        }
    }
    return false;
}

// Each chunk is followed by a ping, whose echo confirms it and measures the congestion.
static void upload(link_session *s, const register_cache *chips, uint32_t window, nanoseconds now) {
    ctq_upload chunk;
    while ((s->uploading = next_chunk(s, chips, &chunk)) && s->pings - s->echoes < window) {
        link_put_memory(s->wire, chunk);
        register_cache_upload(&s->remote, chunk);
        ping(s, now);
    }
}

// A small change of sample memory is sent with its frame, as some effects need. A large one is
// uploaded in chunks, between frames.
static void update_chips(link_session *s, const live_frame *live, nanoseconds now) {
    const register_cache *chips = live->chips;
    ctq_rig rig = rig_for_desk(s, chips->rig);
    if (!rig_equal(&rig, &s->remote.rig) && register_cache_set_rig(&s->remote, &rig))
        link_put_rig(s->wire, &rig);
    size_t changed = 0;
    for (uint32_t i = 0; i < chips->change_count; i++)
        changed += chips->changes[i].size;
    if (live->flags & LIVE_RESET || changed > PACE_CHUNK) {
        memset(s->compared, 0, sizeof s->compared);
        if (s->mode != PACE_NO_SONG && !live->starts)
            pace_shrink_window(&s->pace);
        upload(s, chips, CHUNKS_WITH_A_FRAME, now);
        return;
    }
    for (uint32_t i = 0; i < chips->change_count; i++) {
        if (s->lacking >> chips->changes[i].chip & 1)
            continue;
        link_put_memory(s->wire, chips->changes[i]);
        register_cache_upload(&s->remote, chips->changes[i]);
    }
}

nanoseconds link_session_send(link_session *s, const live_frame *live, nanoseconds *frame_time,
                              nanoseconds now) {
    live_frame sent = *live;
    if (s->next_is_immediate)
        sent.flags |= LIVE_IMMEDIATE;
    s->needs_reset &= !(sent.flags & LIVE_RESET);
    if (s->needs_reset)
        return *frame_time;
    if (sent.flags & LIVE_IMMEDIATE) {
        *frame_time = now;
        s->last_immediate = s->frames;
        pace_restart(&s->pace);
    }
    s->mode = sent.flags & (LIVE_NO_SONG | LIVE_SUSPEND) ? PACE_NO_SONG
              : sent.playing_along                       ? PACE_PLAYING_ALONG
                                                         : PACE_LISTENING;
    update_chips(s, &sent, now);
    s->loading = s->next_is_immediate = sent.starts && s->uploading;
    if (!awaits_answer(s))
        s->answered_at = now;
    s->frames++;
    link_put_frame(s->wire, &s->remote, &sent, s->lacking, *frame_time - now);
    return *frame_time + pace_delay(&s->pace);
}

nanoseconds link_session_tick(link_session *s, const register_cache *chips, nanoseconds now) {
    if (s->uploading && !s->stalled)
        upload(s, chips, s->pace.window, now);
    s->loading &= s->uploading || s->pings - s->echoes > CHUNKS_WITH_A_FRAME;
    if (!s->greeted || s->stalled || !awaits_answer(s))
        return NEVER;
    nanoseconds deadline = s->answered_at + ANSWER_TIMEOUT + s->pace.round_trip;
    s->stalled = now >= deadline;
    return deadline;
}
