#include "drivers/standard/describe.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define LOOP_AND_RELEASE                                                                     \
    {.name = "LOOP", .hint = "the value to go back to, from 1; 00 for none", .max = 0xff}, { \
        .name = "RELEASE", .hint = "the value to wait at for the release; 00 for none",      \
        .max = 0xff                                                                          \
    }

const ctq_field std_two_mode_fields[3] = {
    LOOP_AND_RELEASE,
    {.name = "MODE", .hint = "how the values are read", .max = 1},
};

const ctq_field std_arpeggio_fields[3] = {
    LOOP_AND_RELEASE,
    {.name = "MODE",
     .hint = "relative, fixed, sliding, or chord: 100 is 0xy's x, 200 y, 300 -y",
     .max = STD_CHORD},
};

const char *const std_arpeggio_modes[] = {"relative", "fixed", "sliding", "chord", NULL};
const char *const std_pitch_modes[] = {"sliding", "relative", NULL};

const ctq_field std_setting_fields[1] = {STD_TUNE_FIELD};

static const char *plural(int count) {
    return count == 1 ? "" : "s";
}

void std_explain_arpeggio(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument == 0)
        snprintf(out, size, "off");
    else if (argument & 15)
        snprintf(out, size, "the note, then %d and %d semitones up", argument >> 4, argument & 15);
    else
        snprintf(out, size, "the note, then %d semitone%s up", argument >> 4,
                 plural(argument >> 4));
}

void std_explain_slide(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument == 0)
        snprintf(out, size, "off");
    else
        snprintf(out, size, "%d/32 of a semitone a frame, in linear pitch", argument);
}

void std_explain_wave(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    int speed = argument >> 4;
    if (speed == 0)
        snprintf(out, size, "off");
    else
        snprintf(out, size, "a wave in %d frames, at depth %d of 15", (64 + speed / 2) / speed,
                 argument & 15);
}

void std_explain_fade(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    int eighths = (argument >> 4) - (argument & 15);
    int pace = eighths < 0 ? -eighths : eighths;
    if (pace == 0)
        snprintf(out, size, "the volume stays");
    else
        snprintf(out, size, "fades %s, all the way in %d frames", eighths < 0 ? "out" : "in",
                 (120 + pace - 1) / pace);
}

void std_explain_jump(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "to step %02X", argument);
}

void std_explain_halt(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    (void)argument;
    snprintf(out, size, "the song ends after this row");
}

void std_explain_next_step(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "to row %02X of the next step", argument);
}

void std_explain_speed(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument == 0)
        snprintf(out, size, "no change");
    else if (argument < STD_USUAL_FIRST_TEMPO)
        snprintf(out, size, "speed %d; lower is faster", argument);
    else
        snprintf(out, size, "tempo %d BPM", argument);
}

void std_explain_wait(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "after %d frame%s", argument, plural(argument));
}

void std_explain_late_volume(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "volume %X after %d frame%s", argument & 15, argument >> 4,
             plural(argument >> 4));
}

void std_explain_groove(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "from row %02X of the speed table", argument);
}

void std_explain_fine_pitch(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    if (argument == 0x80)
        snprintf(out, size, "in tune");
    else
        snprintf(out, size, "%+d/32 of a semitone, in linear pitch", argument - 0x80);
}

void std_explain_note_slide(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "%d semitone%s, at speed %d of 15", argument & 15, plural(argument & 15),
             argument >> 4);
}

void std_explain_transpose(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    int frames = argument >> 4 & 7;
    snprintf(out, size, "%d semitone%s %s after %d frame%s", argument & 15, plural(argument & 15),
             argument & 0x80 ? "down" : "up", frames, plural(frames));
}

bool std_name_has(const ctq_row *instrument, const char *const *words) {
    for (; *words; words++)
        for (const char *at = instrument->name; *at; at++)
            if ((at == instrument->name || !isalpha((unsigned char)at[-1])) &&
                strncasecmp(at, *words, strlen(*words)) == 0)
                return true;
    return false;
}
