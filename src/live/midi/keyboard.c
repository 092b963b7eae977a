#include "src/live/midi/keyboard.h"

enum { NOTE_OF_C0 = 12 };

static bool move_key(keyboard *k, uint8_t channel, uint8_t note, uint8_t velocity) {
    if (note < NOTE_OF_C0 || (velocity == 0 && !k->down[channel][note]))
        return false;
    k->down[channel][note] = velocity > 0;
    if (k->queued - k->taken == KEYBOARD_QUEUE)
        k->taken++; // drop the oldest, since dropping a newer release would leave a key stuck
    k->queue[k->queued++ % KEYBOARD_QUEUE] =
        (engine_key){channel, (uint8_t)(note - NOTE_OF_C0), velocity};
    return true;
}

static bool let_go_of_channel(keyboard *k, uint8_t channel) {
    bool any = false;
    for (uint32_t note = 0; note < KEYBOARD_NOTES; note++)
        any |= move_key(k, channel, (uint8_t)note, 0);
    return any;
}

bool keyboard_release_all(keyboard *k) {
    bool any = false;
    for (uint32_t channel = 0; channel < KEYBOARD_CHANNELS; channel++)
        any |= let_go_of_channel(k, (uint8_t)channel);
    return any;
}

// The first clock after a start or a continue is the beat itself.
static void resume(keyboard *k, transport *t) {
    transport_seek_row(t, k->song, (k->clocks + MIDI_CLOCKS_A_ROW - 1) / MIDI_CLOCKS_A_ROW);
}

static bool follow(keyboard *k, const midi_event *event, transport *t) {
    bool playing = t->current.state == ENGINE_PLAYING;
    switch (event->kind) {
    case MIDI_CLOCK:
        if (playing && k->clocks++ % MIDI_CLOCKS_A_ROW == 0)
            transport_pulse(t);
        return false;
    case MIDI_STOP:
        transport_stop(t);
        return true;
    case MIDI_POSITION:
        k->clocks = event->position * (uint32_t)MIDI_CLOCKS_A_ROW;
        if (playing)
            resume(k, t);
        return playing;
    default:
        if (event->kind == MIDI_START)
            k->clocks = 0;
        resume(k, t);
        return true;
    }
}

bool keyboard_receive(keyboard *k, midi_parser *parser, const uint8_t *bytes, size_t size,
                      transport *t) {
    bool news = false;
    for (size_t i = 0; i < size; i++) {
        midi_event event;
        if (!midi_parse(parser, bytes[i], &event))
            continue;
        if (event.kind == MIDI_KEY)
            news |= move_key(k, event.channel, event.note, event.velocity);
        else if (event.kind == MIDI_ALL_KEYS_UP)
            news |= let_go_of_channel(k, event.channel);
        else if (t->synced && t->module)
            news |= follow(k, &event, t);
    }
    return news;
}

bool keyboard_next(keyboard *k, engine_key *key) {
    if (k->taken == k->queued)
        return false;
    *key = k->queue[k->taken++ % KEYBOARD_QUEUE];
    return true;
}
