// GoatTracker 2's songs (.sng) and instruments (.ins).
//
// A song is a row of pieces: its texts, each order list, its instruments, each table, each pattern,
// and whatever follows them. The same music can be spelt in several ways: a transpose may be given
// twice, and a name may have rubbish after its end. So the loader has the writer spell each piece,
// and where the file differs it attaches the file's spelling to the module. The writer uses that
// for as long as its own spelling of the piece stays the same.

#ifndef FORMATS_GOATTRACKER_SNG_H
#define FORMATS_GOATTRACKER_SNG_H

#include "drivers/goattracker/goattracker.h"
#include "formats/format.h"

enum {
    SNG_MARK_SIZE = 4, // "GTS" or "GTI", and the version's digit
    SNG_VERSION = 5,
    SNG_TEXT_SIZE = 32,
    SNG_NAME_SIZE = 16,
    SNG_INSTRUMENT_SIZE = GT_INSTRUMENT_FIELDS + SNG_NAME_SIZE,
    SNG_TEMPO_INSTRUMENT = GT_INSTRUMENT_ROWS - 1, // see sng_start_tempo

    SNG_CHIPS = 2,
    SNG_VOICES = 3,
    SNG_TRACKS = SNG_CHIPS * SNG_VOICES,
    SNG_LIST_SIZE = 254, // of an order list's patterns and commands
    SNG_MOST_REPEATS = 15,
    SNG_PATTERNS = 208,
    SNG_ROWS = 128,
    SNG_USUAL_ROWS = 64,
};

// A pattern's row.
enum { SNG_NOTE, SNG_INSTRUMENT, SNG_COMMAND, SNG_ARGUMENT, SNG_ROW_SIZE };
enum { SNG_FIRST_NOTE = 0x60, SNG_REST = 0xbd, SNG_KEY_OFF, SNG_KEY_ON, SNG_END = 0xff };

// The pieces' numbers.
enum {
    SNG_TEXTS,
    SNG_INSTRUMENTS,
    SNG_FIRST_TABLE,
    SNG_TRAILER = SNG_FIRST_TABLE + GT_SPEED - GT_WAVE + 1,
    SNG_FIRST_LIST, // SNG_TRACKS for each song
    SNG_FIRST_PATTERN = SNG_FIRST_LIST + CTQ_MAX_SONGS * SNG_TRACKS,
    SNG_PIECES = SNG_FIRST_PATTERN + SNG_PATTERNS,
};

extern const file_format format_sng;
extern const file_format format_goat_instrument;

// read.c

bool sng_load(ctq_file *file, byte_view bytes, const ctq_load_options *options, ctq_report *report);
bool sng_load_instrument(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                         ctq_report *report);
// The tempo that the packer finds in the last instrument, or 0.
uint8_t sng_start_tempo(const ctq_row *instrument);

// upgrade.c

// Rewrites what was read from a file of an older version to mean the same today.
bool sng_upgrade(ctq_module *module, uint32_t version, ctq_report *report);

// orders.c. A list is its length byte and all that follows.

void sng_read_list(byte_view list, ctq_order *order);
// False if a transpose is out of range. The length byte is right only if the list fits.
bool sng_write_list(const ctq_order *order, ctq_buffer *out);

// write.c

bool sng_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
              ctq_report *report);
// Attaches those of a file's pieces that the writer would spell otherwise.
bool sng_keep_spelling(ctq_module *module, const byte_view pieces[SNG_PIECES]);

// review.c

// Notes the losses that are a .sng's own, and what GoatTracker's packer will refuse.
void sng_review(const ctq_module *module, ctq_report *report);
// Notes each row that is played and jumps to itself.
void sng_note_endless_jumps(const ctq_module *module, ctq_report *report);

#endif
