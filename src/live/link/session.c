#include "src/live/link/session.h"

#include <stdlib.h>
#include <string.h>

#define PATIENCE (2 * SECOND) // with a desk that does not answer

enum { CHUNKS_WITH_A_FRAME = 2 };

static bool awaits_answer(const link_session *s) {
    return s->frames != s->frames_heard || s->pings != s->echoes;
}

static void ping(link_session *s, moment now) {
    if (!awaits_answer(s))
        s->answered_at = now;
    s->pinged_at[s->pings % SESSION_PINGS] = now;
    wire_put_number(wire_begin(s->wire), s->pings++);
    wire_end(s->wire, WIRE_PING);
}

link_session *link_session_new(moment now) {
    link_session *s = calloc(1, sizeof *s);
    if (!s || !(s->wire = wire_new())) {
        free(s);
        return NULL;
    }
    s->needs_fresh = true;
    ping(s, now);
    return s;
}

void link_session_free(link_session *s) {
    if (!s)
        return;
    wire_free(s->wire);
    register_cache_free(&s->desk);
    free(s);
}

static void take_echo(link_session *s, uint32_t number, moment now) {
    if (number != s->echoes || s->echoes == s->pings)
        return;
    bool playing = s->mood != PACE_LOOSE && !s->loading;
    pace_echo(&s->pace, now - s->pinged_at[s->echoes++ % SESSION_PINGS], playing);
    s->greeted = true;
}

static void take_heard(link_session *s, wire_cursor *body) {
    link_heard heard;
    if (!link_get_heard(body, &heard) || heard.frames > s->frames)
        return;
    s->frames_heard = heard.frames;
    s->dropouts = heard.dropouts;
    if (heard.frames > s->cut_frame && !s->desk_is_mute)
        pace_report(&s->pace, &heard);
}

static void take_midi(link_session *s, byte_view bytes) {
    bytes = view_part(bytes, 0, sizeof s->midi - s->midi_size);
    if (bytes.size > 0)
        memcpy(s->midi + s->midi_size, bytes.bytes, bytes.size);
    s->midi_size += bytes.size;
}

static void start_again(link_session *s) {
    s->openings++;
    s->needs_fresh = true;
}

bool link_session_take(link_session *s, byte_view bytes, moment now, ctq_report *report) {
    uint8_t type;
    wire_cursor body;
    wire_result result;
    while ((result = wire_read(s->wire, &bytes, &type, &body, report)) == WIRE_MESSAGE) {
        s->answered_at = now;
        if (type == WIRE_ECHO)
            take_echo(s, wire_number(&body), now);
        else if (type == WIRE_HEARD)
            take_heard(s, &body);
        else if (type == WIRE_AGAIN)
            start_again(s);
        else if (type == WIRE_DEVICE)
            s->desk_is_mute = wire_byte(&body) == 0;
        else if (type == WIRE_MIDI)
            take_midi(s, body.rest);
    }
    if (s->stalled && !awaits_answer(s)) {
        s->stalled = false;
        start_again(s);
    }
    return result == WIRE_HUNGRY;
}

moment link_session_due(const link_session *s, moment beat) {
    if (s->loading)
        return NEVER;
    if (s->owes_cut)
        return 0;
    bool makes_room = s->uploading && s->mood != PACE_LOOSE;
    return beat - pace_lead(&s->pace, makes_room ? PACE_UPLOADING : s->mood);
}

// Finds the next chunk of memory that the desk does not have.
static bool next_chunk(link_session *s, const register_cache *chips, ctq_upload *chunk) {
    if (!rig_same_chips(&chips->rig, &s->desk.rig))
        return false;
    for (uint8_t chip = 0; chip < chips->rig.count; chip++) {
        const cached_memory *here = &chips->memory[chip];
        const cached_memory *there = &s->desk.memory[chip];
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

// Each chunk is followed by a ping, whose echo tells both that it came and how full the line is.
static void upload(link_session *s, const register_cache *chips, uint32_t window, moment now) {
    ctq_upload chunk;
    while ((s->uploading = next_chunk(s, chips, &chunk)) && s->pings - s->echoes < window) {
        link_put_memory(s->wire, chunk);
        register_cache_upload(&s->desk, chunk);
        ping(s, now);
    }
}

// A few bytes go with their frame, as some effects need. More must share the line with the music.
static void update_chips(link_session *s, const live_frame *live, moment now) {
    const register_cache *chips = live->chips;
    if (!rig_equal(&chips->rig, &s->desk.rig) && register_cache_set_rig(&s->desk, &chips->rig))
        link_put_rig(s->wire, &chips->rig);
    size_t changed = 0;
    for (uint32_t i = 0; i < chips->change_count; i++)
        changed += chips->changes[i].size;
    if (live->flags & LIVE_FRESH || changed > PACE_CHUNK) {
        memset(s->compared, 0, sizeof s->compared);
        if (s->mood != PACE_LOOSE && !live->starts)
            pace_go_gently(&s->pace);
        upload(s, chips, CHUNKS_WITH_A_FRAME, now);
        return;
    }
    for (uint32_t i = 0; i < chips->change_count; i++) {
        link_put_memory(s->wire, chips->changes[i]);
        register_cache_upload(&s->desk, chips->changes[i]);
    }
}

moment link_session_send(link_session *s, const live_frame *live, moment *beat, moment now) {
    live_frame sent = *live;
    if (s->owes_cut)
        sent.flags |= LIVE_CUT;
    s->needs_fresh &= !(sent.flags & LIVE_FRESH);
    if (s->needs_fresh)
        return *beat;
    if (sent.flags & LIVE_CUT) {
        *beat = now;
        s->cut_frame = s->frames;
        pace_restart(&s->pace);
    }
    s->mood = sent.flags & (LIVE_LOOSE | LIVE_REST) ? PACE_LOOSE
              : sent.jamming                        ? PACE_JAMMING
                                                    : PACE_LISTENING;
    update_chips(s, &sent, now);
    s->loading = s->owes_cut = sent.starts && s->uploading;
    if (!awaits_answer(s))
        s->answered_at = now;
    s->frames++;
    link_put_frame(s->wire, &s->desk, &sent, *beat - now);
    return *beat + pace_delay(&s->pace);
}

moment link_session_tick(link_session *s, const register_cache *chips, moment now) {
    if (s->uploading && !s->stalled)
        upload(s, chips, s->pace.window, now);
    s->loading &= s->uploading || s->pings - s->echoes > CHUNKS_WITH_A_FRAME;
    if (!s->greeted || s->stalled || !awaits_answer(s))
        return NEVER;
    moment deadline = s->answered_at + PATIENCE + s->pace.round_trip;
    s->stalled = now >= deadline;
    return deadline;
}
