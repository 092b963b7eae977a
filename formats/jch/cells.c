// The bytes of sequences and order lists, as cells and steps.

#include "formats/jch/song.h"

enum { LOWEST_TRANSPOSE = -32 };

void jch_read_prefix(ctq_cell *cell, uint8_t byte) {
    if (byte >= JCH_SUPER) {
        cell->command = NP_SUPER_KEY;
        cell->argument = (uint8_t)(byte - JCH_SUPER);
    } else if (byte >= JCH_INSTRUMENT) {
        cell->instrument = (uint8_t)(byte - JCH_INSTRUMENT);
    } else {
        cell->tie = byte >= JCH_TIE;
    }
}

void jch_read_note(ctq_cell *cell, uint8_t byte) {
    cell->note = byte == JCH_REST ? CTQ_NOTE_OFF : byte == JCH_HOLD ? CTQ_NOTE_ON : byte;
}

// Pitches wrap round, so the highest transposes act as negative ones.
int8_t jch_read_transpose(uint32_t byte) {
    int up = (int)(byte % NP_PITCHES);
    return (int8_t)(up - NP_PITCHES >= LOWEST_TRANSPOSE ? up - NP_PITCHES : up);
}

jch_gate jch_gate_after(jch_gate before, ctq_cell cell, jch_manner manner) {
    if (cell.note == CTQ_NOTE_OFF)
        return JCH_GATE_SHUT;
    bool leaves_it =
        cell.note == CTQ_NONE || (cell.note <= CTQ_LAST_NOTE && cell.tie && manner.tie_keeps_gate);
    return leaves_it ? before : JCH_GATE_OPEN;
}

static void thin_pattern(ctq_pattern *pattern, jch_manner manner) {
    jch_gate gate = JCH_GATE_UNKNOWN;
    for (ctq_cell *cell = pattern->cells; cell < pattern->cells + pattern->length; cell++) {
        jch_gate before = gate;
        gate = jch_gate_after(gate, *cell, manner);
        bool counts = cell->tie ||
                      (manner.every_event_counts && !cell->command && cell->instrument == CTQ_NONE);
        if (cell->note > CTQ_LAST_NOTE && gate == before && !counts)
            cell->note = CTQ_NONE;
    }
}

void jch_thin_out(ctq_module *module, jch_manner manner) {
    ctq_pattern *patterns = ctq_track_patterns(module, 0);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        if (patterns[i].length)
            thin_pattern(&patterns[i], manner);
}

void jch_drop_super(ctq_module *module, uint32_t row) {
    ctq_pattern *patterns = ctq_track_patterns(module, 0);
    for (ctq_pattern *pattern = patterns; pattern < patterns + CTQ_MAX_PATTERNS; pattern++)
        for (uint32_t i = 0; i < pattern->length; i++) {
            ctq_cell *cell = &pattern->cells[i];
            if (cell->command == NP_SUPER_KEY && cell->argument == row) {
                cell->command = 0;
                cell->argument = 0;
            }
        }
}
