// Pieces of the model that its own files and the formats share.

#ifndef SONG_PARTS_H
#define SONG_PARTS_H

#include "chiptrq/song.h"

// A module with no chips and no songs yet.
ctq_module *module_bare(void);
// Exchanges what two modules hold.
void module_swap(ctq_module *a, ctq_module *b);
// How many sets of patterns a chip of this kind has.
uint32_t kind_pattern_sets(const ctq_chip_kind *kind);
// Whether the command does anything on this voice of its chip.
bool command_is_obeyed(const ctq_command *command, uint32_t voice);

// The bank that holds this kind's tables, or NULL.
const ctq_bank *module_bank(const ctq_module *module, const ctq_chip_kind *kind);
// For each pattern of the track's set, a bit for each voice that plays it in some song.
void pattern_voices(const ctq_module *module, uint32_t track, uint8_t voices[CTQ_MAX_PATTERNS]);
bool samples_equal(const ctq_row *a, const ctq_row *b);
bool patterns_equal(const ctq_pattern *a, const ctq_pattern *b); // hidden rows apart
bool sequences_equal(const ctq_sequence *a, const ctq_sequence *b);

// As ctq_cell_effect, for inner loops: it does not copy the cell.
static inline ctq_effect cell_effect(const ctq_cell *cell, uint32_t column) {
    return column ? cell->more_effects[column - 1] : (ctq_effect){cell->command, cell->argument};
}

// Counts through the patterns of all sets. NULL past the last.
ctq_pattern *module_pattern(const ctq_module *module, uint32_t index);
uint32_t pattern_held_rows(const ctq_pattern *pattern); // hidden ones too
// The two halves of ctq_pattern_set_length: the first may fail, and changes nothing that shows.
bool pattern_reserve(ctq_pattern *pattern, uint32_t rows);
void pattern_show_rows(ctq_pattern *pattern, uint32_t length);

#endif
