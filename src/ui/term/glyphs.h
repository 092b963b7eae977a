// Stand-ins for the characters that a terminal cannot show.

#ifndef UI_TERM_GLYPHS_H
#define UI_TERM_GLYPHS_H

#include <stdint.h>

typedef enum {
    GLYPHS_ALL,
    GLYPHS_CONSOLE, // the Linux console: lines and whole blocks, but no braille
    GLYPHS_ASCII,
} glyph_set;

enum { BRAILLE = 0x2800 }; // the blank pattern; a bit for each dot follows

uint32_t glyph_for(glyph_set set, uint32_t character);

#endif
