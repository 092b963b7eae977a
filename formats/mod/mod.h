// The MOD format: a header of samples and orders, patterns of 64 rows, then the samples' bytes.
//
// Real files hold much that means nothing: text behind a name's end, periods between notes, bytes
// past the last sample. Loading keeps those as attachments, and saving puts each back wherever it
// still decodes to what the song holds.

#ifndef FORMATS_MOD_MOD_H
#define FORMATS_MOD_MOD_H

#include "drivers/protracker/protracker.h"
#include "formats/format.h"

enum {
    MOD_TITLE_SIZE = 20,
    MOD_NAME_SIZE = 22, // a sample's header is its name and then its numbers
    MOD_NUMBERS_SIZE = 8,
    MOD_ORDERS = 128,
    MOD_MARK_AT = 1080,
    MOD_MARK_SIZE = 4,
    MOD_ROWS = 64,
    MOD_CELL_SIZE = 4,
    MOD_MAX_PATTERNS = 128,
    MOD_MAX_CHANNELS = CTQ_MAX_CHIPS * PAULA_VOICES,
    MOD_OLD_SAMPLE_COUNT = 15,
    MOD_NO_RESTART = 0x7f,
    MOD_USUAL_RATE = 125 * PAULA_RATE_PER_BPM,
    MOD_USUAL_SPEED = 6,
};

// All but the first have 15 samples and no mark.
typedef enum {
    MOD_PROTRACKER,
    MOD_ULTIMATE, // Ultimate Soundtracker: 1 is arpeggio, and 2 bends either way
    MOD_EARLY,    // D slides the volume
    MOD_LATE,     // D breaks
    MOD_DIALECTS,
} mod_dialect;

typedef struct {
    mod_dialect dialect;
    uint32_t channels;
    uint32_t patterns;
    uint32_t missing; // bytes of samples that the file lacks
} mod_layout;

// The attachments.
#define MOD_HEADER "modheader"
#define MOD_LAYOUT "modlayout"   // dialect, channels and patterns, a byte each; missing, 4 bytes
#define MOD_ODD_CELLS "modcells" // for each, in order: its index in 4 bytes, and its own 4
#define MOD_TAIL "modtail"
#define MOD_PACKED "modpacked" // all the samples as they were, if any was packed

// Where things are.

uint32_t mod_sample_count(mod_dialect dialect);
size_t mod_sample_at(uint32_t index);
size_t mod_length_at(mod_dialect dialect); // the restart byte, the orders and the mark follow
size_t mod_header_size(mod_dialect dialect);
size_t mod_cell_count(const mod_layout *layout);
size_t mod_patterns_end(const mod_layout *layout); // where the samples' bytes start

// What they mean.

typedef struct {
    uint32_t size;
    uint16_t values[SAMPLE_LOOP_LENGTH + 1];
} mod_sample;

typedef struct {
    uint32_t length;
    uint32_t loop;
    uint32_t rate; // as in ctq_song
    uint8_t patterns[MOD_ORDERS];
} mod_orders;

mod_sample mod_decode_sample(byte_view header, mod_dialect dialect, uint32_t index);
mod_orders mod_decode_orders(byte_view header, mod_dialect dialect);
ctq_cell mod_decode_cell(uint32_t bits, mod_dialect dialect);
// A cell that the dialect lacks comes out as something else: decode it to find out.
uint32_t mod_encode_cell(ctq_cell cell, mod_dialect dialect);
bool mod_same_cell(ctq_cell a, ctq_cell b);
// ModPlug may store a sample in four bits a byte.
bool mod_sample_is_packed(byte_view stored);
// Fills `out` from the start of `stored`, with silence for what that lacks. Returns how many
// bytes the sample takes in a whole file.
size_t mod_decode_sound(byte_view stored, uint8_t *out, uint32_t size);

// What kind of file it is.

bool mod_has_mark(byte_view bytes);
bool mod_is_soundtracker(byte_view bytes);
bool mod_survey(byte_view bytes, mod_layout *layout, ctq_report *report);

// Two trackers lay their files out otherwise. The first turns a copy of any file into the usual
// layout, and surveys it; the second turns it back, if its mark asks for that.
bool mod_unfold(ctq_buffer *file, mod_layout *layout, ctq_report *report);
void mod_fold(ctq_buffer *file, const mod_layout *layout);

// A song in the shape of a MOD.
typedef struct {
    uint32_t channels;
    uint32_t pattern_count;
    mod_orders orders;
    ctq_cell *cells; // room for MOD_MAX_PATTERNS, laid out as in the file; the caller frees it
    bool fits;       // if not, the report's notes say why
} mod_score;

uint32_t mod_channels_used(const ctq_module *module);
// `given` is what the file's header will bring about with no command: the rate, and the loop.
// False if memory ran out.
bool mod_arrange(const ctq_module *module, const ctq_song *song, uint32_t channels,
                 const mod_orders *given, mod_score *score, ctq_report *report);

bool mod_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
              ctq_report *report);

#endif
