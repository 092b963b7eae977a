// JR Tracker's .trk, and the .tr2 of its successor for two chips. docs/formats/jr.md has the
// layout.

#ifndef FORMATS_JR_JR_H
#define FORMATS_JR_JR_H

#include "drivers/jr/jr.h"
#include "formats/format.h"

enum {
    JR_VERSION = 3,
    JR_PAGE_COUNT = 4, // only a file laid out as the manual says fills this in
    JR_ENTRIES = 8,
    JR_ENTRY_SIZE = 16,
    JR_NAME = 2,
    JR_NAME_SIZE = 14,
    JR_SEQUENCE = 256,
    JR_PAGE_SIZE = 32,
    JR_PAGES = 8,
    JR_PATTERNS = 512,
    JR_SIZE = 16384,

    JR_ROWS = 32,
    JR_LAST_NOTE = 84,
    JR_OFF = 85,
    JR_LEGATO = 0x80,
    JR_RHYTHM = 0x80,
    JR_CLOCK = 111552 * 32,
    JR_FRAMES_A_ROW = 6, // ours: JR Tracker has no frames
    JR_TICKS_A_SECOND = 70,
};

// The attachment that a save starts from: the loaded file's size, its count of chips, and then
// the file itself, without what the song holds.
#define JR_KEPT "jr"
enum { JR_KEPT_SIZE = 0, JR_KEPT_CHIPS = 4, JR_KEPT_FILE };

typedef struct {
    const char *name;
    uint32_t chips;
    uint32_t songs;
    uint32_t row_size;
    uint32_t last_pattern;
    uint8_t end_mark;
    uint8_t volume;
    uint8_t style;
} jr_dialect;

extern const jr_dialect jr_tracker;
extern const jr_dialect jr_tracker2;

// A song as a file has it.
typedef struct {
    char name[CTQ_NAME_SIZE];
    size_t tempo_at;
    size_t sequence_at;
    uint32_t length;
} jr_song;

jr_song jr_find_song(const jr_dialect *dialect, byte_view file, uint32_t song);
uint64_t jr_row_time(const jr_dialect *dialect, uint32_t tempo);

// A row's columns are its tones and then the rhythm, which is the last chip's noise.
uint32_t jr_columns(const jr_dialect *dialect);
uint32_t jr_column_track(const jr_dialect *dialect, uint32_t column);
size_t jr_cell_at(const jr_dialect *dialect, uint32_t pattern, uint32_t row, uint32_t column);
ctq_cell jr_decode(const jr_dialect *dialect, uint32_t column, uint8_t byte);
// -1 if the cell has no byte.
int32_t jr_encode(const jr_dialect *dialect, uint32_t column, ctq_cell cell);

bool jr_load(ctq_file *file, byte_view bytes, const ctq_load_options *options, ctq_report *report);
bool jr_save(const jr_dialect *dialect, const ctq_module *module, const ctq_save_options *options,
             ctq_buffer *out, ctq_report *report);

#endif
