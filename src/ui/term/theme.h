// The colours of the screen, named for what they show.

#ifndef UI_TERM_THEME_H
#define UI_TERM_THEME_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    PAPER_GROUND,
    PAPER_BEAT,
    PAPER_BAR,
    PAPER_ROW,
    PAPER_PANEL,
    PAPER_SELECTION,
    PAPER_CURSOR,
    INK_TEXT,
    INK_BRIGHT,
    INK_DIM,
    INK_FAINT,
    INK_INSTRUMENT,
    INK_COMMAND,
    INK_PLAYING,
    INK_ALERT,
    COLOUR_COUNT,
} colour;

enum { SHADE_DEFAULT = -1 }; // the terminal's own

typedef struct {
    const char *name; // chiptrqrc(5) says what each is for
    int16_t of_256;   // xterm's numbers
    int16_t of_8;     // 8 to 15 are the bold ones
} colour_kind;

typedef struct {
    int16_t of_256[COLOUR_COUNT];
    int16_t of_8[COLOUR_COUNT];
} theme;

const colour_kind *colour_kind_at(uint32_t index); // NULL past the last
theme theme_default(void);
int32_t theme_rgb(int32_t shade); // 0xRRGGBB, for xterm's 8 to 255
// `shade` is "default", "red", "bright-red" and so on, 0 to 255, or #RRGGBB. False if it is not.
bool theme_set(theme *colours, colour which, const char *shade);

#endif
