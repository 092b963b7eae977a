// The write stream: what the chips are told, and when.
//
// Songs, 6502 programs and register logs are all sources of frames. Mixers, traces, exports and
// the sound link all take frames. A source knows nothing of sample rates, and a taker knows
// nothing of notes.

#ifndef CHIPTRQ_STREAM_H
#define CHIPTRQ_STREAM_H

#include "chiptrq/report.h"

CTQ_BEGIN

#define CTQ_SECOND UINT64_C(1000000000) // all times are in nanoseconds

enum {
    CTQ_MAX_CHIPS = 8,
    CTQ_MAX_VOICES = 8, // of one chip
    CTQ_MAX_TRACKS = CTQ_MAX_CHIPS * CTQ_MAX_VOICES,
    CTQ_MAX_SECONDS = 20 * 60, // where the search for a song's end gives up
};

typedef enum { CTQ_NTSC, CTQ_PAL } ctq_region;

// A kind of hardware. Its folder in chips/ lists its registers.
typedef struct ctq_core ctq_core;

const ctq_core *ctq_core_at(uint32_t index);     // NULL past the last
const ctq_core *ctq_core_find(const char *name); // NULL if there is none
const char *ctq_core_name(const ctq_core *core); // "2a03", "sid", "vrc6"…
uint32_t ctq_core_voices(const ctq_core *core);
const char *ctq_core_model(const ctq_core *core, uint32_t model); // "8580"; NULL past the last
uint32_t ctq_core_min_clock(const ctq_core *core);                // Hz
uint32_t ctq_core_max_clock(const ctq_core *core);

enum { CTQ_MAX_LEVEL = 200, CTQ_MAX_PAN = 100, CTQ_MAX_WIDTH = 100 };

// One chip as it is wired up.
typedef struct {
    const ctq_core *core;
    uint32_t clock; // Hz
    uint8_t region; // a ctq_region
    uint8_t model;  // see ctq_core_model
    uint8_t level;  // percent, up to 200; at 100 the chips balance
    int8_t pan;     // -100 is left, 100 is right
    uint8_t width;  // percent of its stereo spread that a stereo chip keeps
} ctq_wiring;

typedef struct {
    ctq_wiring chips[CTQ_MAX_CHIPS];
    uint32_t count;
} ctq_rig;

typedef struct {
    uint32_t time; // since the frame began; never less than that of the chip's write before
    uint8_t chip;  // index into the rig
    uint8_t reg;
    uint16_t value;
} ctq_write;

// Bytes for a chip's sample memory. They are in place before the frame's first write.
typedef struct {
    uint8_t chip;
    uint32_t address;
    uint32_t size;
    const uint8_t *bytes;
} ctq_upload;

// One driver call. A source's first frame holds its set-up writes and lasts no time.
// What it points to stays valid until the source is next called, or its song next edited.
typedef struct {
    uint32_t duration; // at most a second
    const ctq_write *writes;
    uint32_t write_count;
    const ctq_upload *uploads;
    uint32_t upload_count;
    uint8_t muted[CTQ_MAX_CHIPS]; // for each chip, a bit for each voice that is not to be heard
} ctq_frame;

typedef enum {
    CTQ_PLAYING,
    CTQ_ENDED,  // the music is over; frames still come, so that the last notes can die away
    CTQ_FAILED, // see the report; the frame is empty
} ctq_status;

typedef enum {
    CTQ_STOPS,
    CTQ_LOOPS,
    CTQ_ENDLESS, // neither within CTQ_MAX_SECONDS
} ctq_ending;

// Once through a song: up to its end, or to where it starts to repeat. Frames count from the
// one after the set-up frame.
typedef struct {
    ctq_ending ending;
    uint64_t time;
    uint32_t frames;
    uint64_t loop_time; // where a song that loops goes back to
    uint32_t loop_frame;
} ctq_length;

// Anything that yields frames. An implementation puts this first in a struct of its own.
typedef struct ctq_source ctq_source;
struct ctq_source {
    ctq_rig rig;
    ctq_status (*next)(ctq_source *source, ctq_frame *frame, ctq_report *report);
    void (*free)(ctq_source *source);
};

void ctq_source_free(ctq_source *source); // NULL is allowed, as for every ctq_*_free

CTQ_END

#endif
