// Finds every pointer in a module, for fix-ups and purging.

#ifndef SONG_POINTERS_H
#define SONG_POINTERS_H

#include "chiptrq/song.h"

// A value that points at a row.
typedef struct {
    uint32_t table;
    uint32_t row;      // a visitor may change it
    bool in_table;     // the value is a field of a table, not part of a pattern or a song
    uint32_t last_row; // the highest that the value can point at
    bool has_two_uses; // another track reads it as something else, so it must not change
} pointer_target;

typedef void pointer_visitor(pointer_target *target, void *user);

// The pointers in one row of a table of this kind of chip.
void pointers_in_row(const ctq_chip_kind *kind, uint32_t table, ctq_row *row,
                     pointer_visitor *visit, void *user);
// The pointers into this kind's tables, and all that point into the speed table.
void pointers_in_module(ctq_module *module, const ctq_chip_kind *kind, pointer_visitor *visit,
                        void *user);

// If no pointer leads into a table, the driver reaches it in its own way.
bool table_is_pointed_into(const ctq_bank *bank, uint32_t table);

// Rows of a kind's tables that a program can get to.
typedef struct {
    const ctq_bank *bank;
    bool *reached[CTQ_MAX_TABLES];
} row_set;

bool row_set_init(row_set *set, const ctq_bank *bank); // false if memory ran out
void row_set_free(row_set *set);
// Adds all that the instrument leads to, except other instruments.
void row_set_add_instrument(row_set *set, uint32_t instrument);
// Adds all that the module's patterns, settings and instruments lead to. `except` is an
// instrument to leave out, or CTQ_NONE.
void row_set_add_used(row_set *set, ctq_module *module, uint32_t except);

#endif
