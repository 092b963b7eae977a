// What the parts of the .ctq reader share. Each `read_` function is called with its keyword
// taken, reads its line and any rows below, and leaves the next keyword in hand.

#ifndef FORMATS_CTQ_READER_H
#define FORMATS_CTQ_READER_H

#include "formats/ctq/ctq.h"
#include "formats/ctq/scan.h"

typedef struct {
    scanner scan;
    ctq_module *module;
    int32_t version;
    bool has_comment;
    bool has_region;
    bool chips_closed;  // something has named a track or a table, so no chip may follow
    ctq_song *song;     // the one being read
    uint64_t has_order; // a bit for each of its tracks
} text_reader;

// Ends the line and goes to the next. False on failure.
bool reader_next_line(text_reader *r);
// Whether the line in hand is a row of the section above, and not a keyword.
bool reader_in_rows(const text_reader *r);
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
