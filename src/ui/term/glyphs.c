#include "src/ui/term/glyphs.h"

#include <stddef.h>

static const struct {
    uint32_t character, console, ascii;
} stand_ins[] = {
    {U'─', U'─', '-'}, {U'│', U'│', '|'}, {U'·', U'·', '.'}, {U'■', U'■', '#'}, {U'━', U'■', '='},
    {U'▶', '>', '>'},  {U'◀', '<', '<'},  {U'…', '~', '~'},  {U'↺', '@', '@'},  {U'‖', '|', '|'},
    {U'▁', '_', '_'},  {U'▂', '_', '_'},  {U'▃', U'▄', '.'}, {U'▄', U'▄', '-'}, {U'▅', U'▄', '='},
    {U'▆', U'█', '='}, {U'▇', U'█', '#'}, {U'█', U'█', '#'}, {U'▀', U'▀', '"'},
};

// Keeps the height of the dots, which is enough to follow a wave.
static uint32_t plain_dots(uint32_t dots) {
    enum { TOP = 0x09, UPPER = 0x12, LOWER = 0x24, BOTTOM = 0xc0 };
    if ((dots & TOP) && (dots & BOTTOM))
        return '|';
    if (dots & (UPPER | LOWER))
        return '-';
    return dots & TOP ? '\'' : dots ? '_' : ' ';
}

uint32_t glyph_for(glyph_set set, uint32_t character) {
    if (set == GLYPHS_ALL || character < 0x80)
        return character;
    if ((character & ~0xffU) == BRAILLE)
        return plain_dots(character & 0xff);
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++)
        if (stand_ins[i].character == character)
            return set == GLYPHS_CONSOLE ? stand_ins[i].console : stand_ins[i].ascii;
    return set == GLYPHS_CONSOLE ? character : '?';
}
