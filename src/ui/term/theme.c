#include "src/ui/term/theme.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE, BOLD };
enum { FIRST_OF_CUBE = 16, CUBE_SIDE = 6, FIRST_GREY = 232, LAST_SHADE = 255 };

static const colour_kind kinds[COLOUR_COUNT] = {
    [PAPER_GROUND] = {"ground", 16, BLACK},
    [PAPER_BEAT] = {"beat", 234, BLACK},
    [PAPER_BAR] = {"bar", 235, BLACK},
    [PAPER_ROW] = {"row", 237, BLACK},
    [PAPER_PANEL] = {"panel", 236, BLACK},
    [PAPER_SELECTION] = {"selection", 24, BLUE},
    [PAPER_CURSOR] = {"cursor", 160, RED},
    [INK_TEXT] = {"text", 250, WHITE},
    [INK_BRIGHT] = {"bright", 231, BOLD + WHITE},
    [INK_DIM] = {"dim", 245, WHITE},
    [INK_FAINT] = {"faint", 240, WHITE},
    [INK_INSTRUMENT] = {"instrument", 74, CYAN},
    [INK_COMMAND] = {"command", 179, YELLOW},
    [INK_PLAYING] = {"playing", 77, GREEN},
    [INK_ALERT] = {"alert", 203, BOLD + RED},
};

const colour_kind *colour_kind_at(uint32_t index) {
    return index < COLOUR_COUNT ? &kinds[index] : NULL;
}

theme theme_default(void) {
    theme colours;
    for (uint32_t i = 0; i < COLOUR_COUNT; i++) {
        colours.of_256[i] = kinds[i].of_256;
        colours.of_8[i] = kinds[i].of_8;
    }
    return colours;
}

// The cube's levels are 0, then 95 to 255 in steps of 40.
static long cube_level(long value) {
    return value < 48 ? 0 : value < 115 ? 1 : (value - 35) / 40;
}

static long nearest_shade(long rgb) {
    long red = rgb >> 16, green = rgb >> 8 & 0xff, blue = rgb & 0xff;
    if (red == green && green == blue && red >= 4 && red < 243)
        return FIRST_GREY + (red - 3) / 10;
    return FIRST_OF_CUBE + (cube_level(red) * CUBE_SIDE + cube_level(green)) * CUBE_SIDE +
           cube_level(blue);
}

int32_t theme_rgb(int32_t shade) {
    int32_t rgb = 0, cube = shade - FIRST_OF_CUBE;
    if (shade >= FIRST_GREY)
        return (8 + 10 * (shade - FIRST_GREY)) * 0x010101;
    for (int32_t part = 0, unit = CUBE_SIDE * CUBE_SIDE; part < 3; part++, unit /= CUBE_SIDE) {
        int32_t level =
            cube < 0 ? (shade >> part & 1 ? CUBE_SIDE - 1 : 1) : cube / unit % CUBE_SIDE;
        rgb = rgb << 8 | (level ? 55 + 40 * level : 0);
    }
    return rgb;
}

// -1 if it is none.
static long parse_shade(const char *text) {
    static const char *const names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
    static const char bright[] = "bright-";
    bool is_bright = strncasecmp(text, bright, strlen(bright)) == 0;
    for (long i = 0; i < BOLD; i++)
        if (strcasecmp(text + (is_bright ? strlen(bright) : 0), names[i]) == 0)
            return i + (is_bright ? BOLD : 0);
    size_t length = strlen(text);
    if (text[0] == '#' && length == 7 && strspn(text + 1, "0123456789abcdefABCDEF") == 6)
        return nearest_shade(strtol(text + 1, NULL, 16));
    if (length == 0 || strspn(text, "0123456789") != length)
        return -1;
    long number = strtol(text, NULL, 10);
    return number <= LAST_SHADE ? number : -1;
}

bool theme_set(theme *colours, colour which, const char *shade) {
    long number = parse_shade(shade);
    if (strcasecmp(shade, "default") == 0)
        number = SHADE_DEFAULT;
    else if (number < 0)
        return false;
    colours->of_256[which] = (int16_t)number;
    if (number < FIRST_OF_CUBE)
        colours->of_8[which] = (int16_t)number;
    return true;
}
