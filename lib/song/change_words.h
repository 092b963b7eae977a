// Puts an edit into words, from the parts of the image that it changed.

#ifndef SONG_CHANGE_WORDS_H
#define SONG_CHANGE_WORDS_H

#include "lib/song/image.h"

enum { CHANGE_WORDS_SIZE = 96 };

// Start from {0}.
typedef struct {
    uint32_t counts[PART_SAMPLE + 1];
    part_head first[PART_SAMPLE + 1];
    bool several_tables;
} changed_parts;

void changed_parts_add(changed_parts *changed, part_head head);
// `module` is as the edit left it.
void changed_parts_describe(const changed_parts *changed, const ctq_module *module,
                            char out[CHANGE_WORDS_SIZE]);

#endif
