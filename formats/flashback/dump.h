// Where Flashback for RISC OS keeps its jingles in memory, as Phoenix decoded it.
//
// A jingle is a count of voices, a speed and a count of events; three bytes for each voice; and
// then the events, each a voice number and a note for three channels. (A voice here is a sample
// with a volume and a pitch correction.) All jingles share one table of samples.

#ifndef FORMATS_FLASHBACK_DUMP_H
#define FORMATS_FLASHBACK_DUMP_H

#include "lib/base/bytes.h"

enum {
    FLASHBACK_USUAL_BASE = 0x8000,
    FLASHBACK_JINGLES_AT = 0x14b20,
    FLASHBACK_SAMPLES_AT = 0x24a80,
    FLASHBACK_JINGLES = 6,
    FLASHBACK_CHANNELS = 3,
    FLASHBACK_LOUDEST = 127,
};

typedef struct {
    uint8_t sample; // from 1; 0 silences the voice
    uint8_t volume; // logarithmic
    uint8_t correction;
} flashback_voice;

typedef struct {
    uint8_t speed;
    uint8_t voice_count;
    uint8_t event_count;
    byte_view voices;
    byte_view events;
} flashback_jingle;

typedef struct {
    byte_view bytes;
    uint32_t repeat_start;
    uint32_t repeat_length;
} flashback_sample;

// `memory` is the dump from FLASHBACK_JINGLES_AT on, in all of these. Each checks what it reads.

bool flashback_jingle_at(byte_view memory, uint32_t index, flashback_jingle *jingle,
                         ctq_report *report);
bool flashback_sample_at(byte_view memory, uint32_t number, flashback_sample *sample,
                         ctq_report *report);
// Voices count from 1.
flashback_voice flashback_voice_at(const flashback_jingle *jingle, uint32_t number);
// An event's voice, or 0 for none; and its note, corrected, with ProTracker's lowest as 1.
uint32_t flashback_event_voice(const flashback_jingle *jingle, uint32_t event, uint32_t channel);
int32_t flashback_event_note(const flashback_jingle *jingle, uint32_t event, uint32_t channel);

// Looks for the six jingles anywhere in a dump, and gives the offset of FLASHBACK_JINGLES_AT.
bool flashback_find(byte_view dump, size_t *offset);

#endif
