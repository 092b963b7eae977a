// What the parts of the .ctq reader share.
//
// A fault never ends the reading: it is listed, and the reader goes on at the next line. Each
// `read_` function is called with its keyword taken, and reads its line and any rows below. If it
// returns false, the rows that are left are passed over.

#ifndef FORMATS_CTQ_READER_H
#define FORMATS_CTQ_READER_H

#include "formats/ctq/ctq.h"
#include "formats/ctq/scan.h"

typedef struct {
    scanner scan; // its report is `fault`
    ctq_module *module;
    int32_t version;
    bool has_comment;
    bool has_region;
    bool chips_closed;  // something has named a track or a table, so no chip may follow
    ctq_song *song;     // the one being read
    uint64_t has_order; // a bit for each of its tracks

    ctq_report fault; // of the line in hand
    ctq_report *report;
    bool salvage;
    uint32_t fault_count;
    bool given_up;
    bool line_ended;  // reader_next_row has gone on to a line that is no row
    bool in_conflict; // between git's first marker and its second
} text_reader;

// Lists the fault of the line in hand, if it has one.
void reader_list_fault(text_reader *r);
// Lists it, and reads no further.
void reader_give_up(text_reader *r);
// Leaves the first line in hand.
void reader_start(text_reader *r, byte_view text);
// Ends the line in hand, which must have no more words, and goes to the next.
void reader_next_line(text_reader *r);
// The same, and whether that is a row of this section. Stray lines between rows are listed.
bool reader_next_row(text_reader *r);
// Passes over the rest of the section's rows.
void reader_skip_rows(text_reader *r);

// Which rows of a section have been read. Start from {0}.
typedef struct {
    uint32_t next;        // the one after the last
    uint32_t next_before; // what that was before the last
} row_order;

// Takes a row's number, which must be higher than the last. Rows are shown plus `first`.
bool reader_row_number(text_reader *r, row_order *order, uint32_t first, uint32_t count,
                       uint32_t *row);
// Whether the word in hand is a keyword, or starts as one does.
bool reader_at_keyword(const scanner *s, bool roughly);
// Takes a track's name: "2:A", or just "A" for the first chip.
bool reader_track(text_reader *r, uint32_t *track);

bool read_song(text_reader *r);
bool read_mute(text_reader *r);
bool read_effects(text_reader *r);
bool read_order(text_reader *r);
bool read_pattern(text_reader *r);
bool read_speeds(text_reader *r);
bool read_table(text_reader *r);
bool read_sample(text_reader *r);
bool read_keep(text_reader *r);

#endif
