// DPCM kits on disk: sound files and .dmc files in, and NTRQ's ROM in and out.
// An error does not name the path that was given: the caller adds it.

#ifndef FILES_KIT_H
#define FILES_KIT_H

#include "chiptrq/song.h"

bool kit_is_coded_file(const char *path); // by its extension: .dmc or .dcm

// Replaces the kit with that of an NTRQ ROM, or with a folder's .dmc files in order of name.
bool kit_load(ctq_module *module, const char *path, ctq_report *report);

// Puts a .dmc file in a row of a kit, or any sound file, encoded to play at the rate of a DPCM
// note; a negative one gives the top rate. A sound is brought to full scale and cut to the room
// there is. A note in the report gives its size and the space left.
bool kit_import_row(ctq_module *module, const ctq_row *row, const char *path, int32_t note,
                    ctq_report *report);

uint32_t kit_space_left(const ctq_module *module, uint32_t chip); // bytes

// Writes a copy of an NTRQ ROM that has the module's kit.
bool kit_patch_rom(const ctq_module *module, const char *rom_path, const char *out_path,
                   ctq_report *report);

#endif
