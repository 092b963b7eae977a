#include "tests/formats/jch/stand_in.h"

#include "chips/sid/registers.h"

#include <stdio.h>

uint8_t *named(tune *t, const char *name) {
    code_name(&t->names, name, (uint16_t)(VARIABLES + t->names.count * NP_VOICES));
    return &t->memory[code_value(&t->names, name)];
}

static void put_fragment(tune *t, const char *pattern) {
    char word[CODE_NAME_SIZE];
    for (int length; sscanf(pattern, "%27s%n", word, &length) == 1; pattern += length) {
        char *plus = strchr(word, '+');
        size_t offset = plus ? strtoul(plus + 1, NULL, 10) : 0;
        word[strcspn(word, "+")] = '\0';
        if (strlen(word) == 2) {
            t->memory[t->code_end++] = (uint8_t)strtoul(word, NULL, 16);
            continue;
        }
        size_t address = (size_t)(named(t, word) - t->memory) + offset;
        t->memory[t->code_end++] = (uint8_t)address;
        t->memory[t->code_end++] = (uint8_t)(address >> 8);
    }
}

// Each call copies a frame of the log to the SID and the clock. The last frame is held.
static void put_replay(tune *t, const ctq_file *song, uint8_t first_clock) {
    t->code_end = LOAD;
    put_fragment(t, "4c 06 10 4c 0f 10 a9 00 85 fb a9 40 85 fc 60");
    put_fragment(t, "a0 18 b1 fb 99 00 d4 88 10 f8 a0 19 b1 fb 8d clock c8 b1 fb");
    put_fragment(t, "18 65 fb 85 fb 90 02 e6 fc 60");
    test_registers *frames = test_trace(song, 0, 0, LOG_FRAMES);
    for (uint32_t frame = 0; frame < LOG_FRAMES; frame++) {
        uint8_t *log = &t->memory[LOG + frame * LOG_FRAME];
        for (uint32_t reg = 0; reg < SID_REGISTERS; reg++)
            log[reg] = (uint8_t)frames[frame].value[reg];
        log[SID_REGISTERS] = frame ? 0 : first_clock;
        log[SID_REGISTERS + 1] = frame + 1 < LOG_FRAMES ? LOG_FRAME : 0;
    }
    free(frames);
}

void put_stand_in(tune *t, const jch_player *player, const char *const *build,
                  const ctq_file *song) {
    put_replay(t, song, player->first_clock);
    t->code_end = FRAGMENTS;
    for (const char *const *pattern = player->signature; *pattern; pattern++)
        put_fragment(t, *pattern);
    for (; *build; build++)
        put_fragment(t, *build);
}
