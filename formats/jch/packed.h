// A packed tune's order lists and sequences.

#ifndef FORMATS_JCH_PACKED_H
#define FORMATS_JCH_PACKED_H

#include "formats/jch/song.h"

// What the songs of one tune share as they are read. Start from {0}, with the first three set.
typedef struct {
    ctq_module *module;
    jch_manner manner;
    bool literal; // note in the leftovers how the first song's lists were packed
    struct {
        bool taken;
        bool whole;    // it is a sequence as it stands, not one cut short
        bool inherits; // its first event has no length of its own
        uint8_t sequence;
        uint8_t wait;      // rows that such an event waits
        uint8_t last_wait; // and that the next sequence's would
    } patterns[CTQ_MAX_PATTERNS];
} jch_unpacker;

// Reads the lists that the player in `code` is about to play, and the sequences in them.
bool jch_unpack_orders(jch_unpacker *unpacker, const jch_code *code, ctq_song *song,
                       ctq_report *report);

#endif
