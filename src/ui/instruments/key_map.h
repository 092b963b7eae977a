// Which key plays which sample of a kit.
//
// Each slot has a key of its own, which the kit names. A driver may also let an instrument point at
// a key map in their place: a run of rows with the fields NOTE, SAMPLE, RATE and LOOP.

#ifndef UI_INSTRUMENTS_KEY_MAP_H
#define UI_INSTRUMENTS_KEY_MAP_H

#include "src/ui/editor.h"

int key_map_field(const editor *ed); // of the instruments; -1 if the driver has no key maps
int key_map_size(const editor *ed);  // the keys in the current instrument's
void key_map_draw(editor *ed, area where);

// A cell that plays a slot: with the current instrument if it has it on a key, or else with any.
// False if no instrument can.
bool key_map_cell(const editor *ed, int slot, ctq_cell *cell);
int key_map_slot(const editor *ed, ctq_cell cell); // that a cell plays, or -1
// Says which of the current instrument's keys play the slot.
void key_map_describe(const editor *ed, int slot, char *out, size_t size);
bool key_map_loops(const editor *ed, int slot);

// These change the current instrument's map, and give it one that plays as before if it has none.
// They return false once they have said why they cannot.

enum { OWN_RATE = -1, NO_SLOT = -1 };
bool key_map_put(editor *ed, int note, int slot, int rate);
bool key_map_set_loop(editor *ed, int slot, bool loops);

#endif
