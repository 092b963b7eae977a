#include "src/live/midi/midi.h"

enum {
    STATUS_BIT = 0x80,
    NOTE_OFF = 0x80,
    NOTE_ON = 0x90,
    CONTROL_CHANGE = 0xb0,
    PROGRAM_CHANGE = 0xc0,
    CHANNEL_PRESSURE = 0xd0,
    SYSTEM = 0xf0,
    SONG_POSITION = 0xf2,
    TIMING_CLOCK = 0xf8, // this and all above may come in the middle of another message
    START = 0xfa,
    CONTINUE = 0xfb,
    STOP = 0xfc,

    ALL_SOUND_OFF = 120,
    ALL_NOTES_OFF = 123,
};

static bool parse_real_time(uint8_t byte, midi_event *event) {
    *event = (midi_event){.kind = byte == START      ? MIDI_START
                                  : byte == CONTINUE ? MIDI_CONTINUE
                                  : byte == STOP     ? MIDI_STOP
                                                     : MIDI_CLOCK};
    return event->kind != MIDI_CLOCK || byte == TIMING_CLOCK;
}

bool midi_parse(midi_parser *parser, uint8_t byte, midi_event *event) {
    if (byte >= TIMING_CLOCK)
        return parse_real_time(byte, event);
    if (byte & STATUS_BIT) {
        *parser = (midi_parser){.status = byte};
        return false;
    }
    uint8_t status = parser->status;
    uint8_t kind = status & SYSTEM;
    parser->data[parser->count++] = byte;
    if (parser->count < (kind == PROGRAM_CHANGE || kind == CHANNEL_PRESSURE ? 1 : 2))
        return false;
    parser->count = 0;
    if (kind == SYSTEM)
        parser->status = 0; // running status applies only to channel messages

    const uint8_t *data = parser->data;
    *event = (midi_event){.kind = MIDI_KEY, .channel = status & 0x0f, .note = data[0]};
    if (kind == NOTE_ON)
        event->velocity = data[1];
    else if (kind == CONTROL_CHANGE && (data[0] == ALL_SOUND_OFF || data[0] == ALL_NOTES_OFF))
        event->kind = MIDI_ALL_KEYS_UP;
    else if (status == SONG_POSITION)
        *event = (midi_event){MIDI_POSITION, .position = (uint16_t)(data[0] | data[1] << 7)};
    else
        return kind == NOTE_OFF;
    return true;
}

void midi_all_notes_off(uint8_t bytes[MIDI_ALL_OFF_SIZE]) {
    for (int channel = 0; channel < MIDI_ALL_OFF_SIZE / 3; channel++) {
        *bytes++ = (uint8_t)(CONTROL_CHANGE | channel);
        *bytes++ = ALL_NOTES_OFF;
        *bytes++ = 0;
    }
}
