// The pattern commands, and what each argument means in words.

#include "drivers/protracker/commands.h"

#include <stdio.h>

#define EXPLAIN(name) static void name(uint8_t argument, uint32_t voice, char *out, size_t size)
#define SAY(...) ((void)voice, (void)snprintf(out, size, __VA_ARGS__))
#define HIGH (argument >> 4)
#define LOW (argument & 15)

EXPLAIN(explain_arpeggio) {
    if (argument == 0)
        SAY("no arpeggio");
    else
        SAY("the note, then +%d and +%d semitones, a frame each", HIGH, LOW);
}

EXPLAIN(explain_slide_up) {
    SAY("slide up by %d periods a frame", argument);
}

EXPLAIN(explain_slide_down) {
    SAY("slide down by %d periods a frame", argument);
}

EXPLAIN(explain_glide) {
    if (argument == 0)
        SAY("glide to the note, as fast as before");
    else
        SAY("glide to the note by %d periods a frame", argument);
}

static void describe_oscillator(const char *name, uint8_t argument, int32_t reach, const char *unit,
                                char *out, size_t size) {
    char speed[40] = "speed as before";
    char depth[40] = "depth as before";
    if (HIGH != 0)
        snprintf(speed, sizeof speed, "a cycle in %.1f frames", 64.0 / HIGH);
    if (LOW != 0)
        snprintf(depth, sizeof depth, "%d %s each way", LOW * reach - 1, unit);
    snprintf(out, size, "%s: %s, %s", name, speed, depth);
}

EXPLAIN(explain_vibrato) {
    (void)voice;
    describe_oscillator("vibrato", argument, 2, "periods", out, size);
}

EXPLAIN(explain_tremolo) {
    (void)voice;
    describe_oscillator("tremolo", argument, 4, "of volume", out, size);
}

static void describe_fade(const char *before, uint8_t argument, char *out, size_t size) {
    if (argument == 0)
        snprintf(out, size, "%svolume stays", before);
    else
        snprintf(out, size, "%svolume %s by %d a frame", before, HIGH != 0 ? "up" : "down",
                 HIGH != 0 ? HIGH : LOW);
}

EXPLAIN(explain_glide_and_fade) {
    (void)voice;
    describe_fade("go on gliding; ", argument, out, size);
}

EXPLAIN(explain_vibrato_and_fade) {
    (void)voice;
    describe_fade("go on with the vibrato; ", argument, out, size);
}

EXPLAIN(explain_fade) {
    (void)voice;
    describe_fade("", argument, out, size);
}

EXPLAIN(explain_offset) {
    if (argument == 0)
        SAY("start as far into the sample as before");
    else
        SAY("start %d bytes into the sample", argument * 256);
}

EXPLAIN(explain_jump) {
    SAY("after this row, go to step %02X", argument);
}

EXPLAIN(explain_volume) {
    SAY("volume %d of %d", argument, PAULA_FULL_VOLUME);
}

EXPLAIN(explain_break) {
    uint32_t row = paula_break_row(argument);
    SAY("after this row, go to the next step's row %02X (%u in decimal)", row, row);
}

EXPLAIN(explain_speed) {
    if (argument == 0)
        SAY("stop the song after this row, if no notes follow");
    else if (argument < PAULA_FIRST_TEMPO)
        SAY("%d frames a row, in place of the speed table", argument);
    else
        SAY("tempo %d: %.1f frames a second (vblank timing: %d frames a row)", argument,
            argument * PAULA_RATE_PER_BPM / 1000.0, argument);
}

void paula_describe_finetune(uint32_t finetune, char *out, size_t size) {
    int32_t eighths = (int32_t)((finetune & 15) ^ 8) - 8;
    snprintf(out, size, "finetune %+d: %+.1f cents", eighths, eighths * 12.5);
}

static void describe_shape(const char *name, uint32_t shape, char *out, size_t size) {
    static const char *const shapes[] = {"sine", "ramp", "square", "square"};
    snprintf(out, size, "%s is a %s, and %s", name, shapes[shape & 3],
             shape & 4 ? "runs on through new notes" : "starts again with each note");
}

// The commands whose value is a plain number: the words before it and after it, and for 0.
static const struct {
    const char *before, *after, *zero;
} counted[16] = {
    [EXTENDED_NUDGE_UP] = {"pitch up by", " periods, once", NULL},
    [EXTENDED_NUDGE_DOWN] = {"pitch down by", " periods, once", NULL},
    [EXTENDED_LOOP] = {"go back to the loop's start", " times", "a loop starts on this row"},
    [EXTENDED_CUE] = {"cue", ": makes no sound", NULL},
    [EXTENDED_RETRIGGER] = {"restart the sample every", " frames", "no retrigger"},
    [EXTENDED_LOUDER] = {"volume up by", ", once", NULL},
    [EXTENDED_SOFTER] = {"volume down by", ", once", NULL},
    [EXTENDED_CUT] = {"cut the note after", " frames", NULL},
    [EXTENDED_DELAY] = {"delay the note by", " frames", NULL},
    [EXTENDED_HOLD] = {"hold this row for", " more rows", NULL},
    [EXTENDED_INVERT] = {"invert the sample's loop, at speed", "", "stop inverting the loop"},
};

EXPLAIN(explain_extended) {
    if (HIGH == EXTENDED_FILTER)
        SAY("LED filter %s", LOW & 1 ? "off" : "on");
    else if (HIGH == EXTENDED_GLISSANDO)
        SAY("glides %s", LOW != 0 ? "move in semitones" : "are smooth");
    else if (HIGH == EXTENDED_VIBRATO_SHAPE || HIGH == EXTENDED_TREMOLO_SHAPE)
        describe_shape(HIGH == EXTENDED_VIBRATO_SHAPE ? "vibrato" : "tremolo", LOW, out, size);
    else if (HIGH == EXTENDED_FINETUNE)
        paula_describe_finetune(LOW, out, size);
    else if (LOW == 0 && counted[HIGH].zero != NULL)
        SAY("%s", counted[HIGH].zero);
    else
        SAY("%s %d%s", counted[HIGH].before, LOW, counted[HIGH].after);
}

#define GIST(name, command)                                                         \
    static ctq_gist name(ctq_row *const *tables, uint8_t argument, int32_t pitch) { \
        return paula_gist(command, tables, argument, pitch);                        \
    }

GIST(arpeggio_gist, COMMAND_ARPEGGIO)
GIST(up_gist, COMMAND_SLIDE_UP)
GIST(down_gist, COMMAND_SLIDE_DOWN)
GIST(glide_gist, COMMAND_GLIDE)
GIST(vibrato_gist, COMMAND_VIBRATO)
GIST(glide_and_fade_gist, COMMAND_GLIDE_AND_FADE)
GIST(vibrato_and_fade_gist, COMMAND_VIBRATO_AND_FADE)
GIST(tremolo_gist, COMMAND_TREMOLO)
GIST(fade_gist, COMMAND_FADE)
GIST(jump_gist, COMMAND_JUMP)
GIST(volume_gist, COMMAND_VOLUME)
GIST(break_gist, COMMAND_BREAK)
GIST(extended_gist, COMMAND_EXTENDED)
GIST(speed_gist, COMMAND_SPEED)

#define COMMAND(KEY, NAME, HINT, ...) \
    { .key = (KEY), .name = (NAME), .hint = (HINT), __VA_ARGS__ }

const ctq_command paula_commands[PAULA_COMMAND_COUNT] = {
    COMMAND(COMMAND_ARPEGGIO, "arpeggio", "two offsets in semitones, a digit each", .max = 0xff,
            .meaning = CTQ_ARPEGGIO, .explain = explain_arpeggio, .gist = arpeggio_gist,
            .example = "047 makes a major chord, on this row"),
    COMMAND(COMMAND_SLIDE_UP, "slide up", "periods a frame", .max = 0xff, .meaning = CTQ_SLIDE_UP,
            .explain = explain_slide_up, .gist = up_gist,
            .example = "105 takes C-4 up a semitone in a row"),
    COMMAND(COMMAND_SLIDE_DOWN, "slide down", "periods a frame", .max = 0xff,
            .meaning = CTQ_SLIDE_DOWN, .explain = explain_slide_down, .gist = down_gist,
            .example = "205 takes C-4 down a semitone in a row"),
    COMMAND(COMMAND_GLIDE, "glide", "periods a frame toward the note; 00 as before", .max = 0xff,
            .meaning = CTQ_GLIDE, .explain = explain_glide, .gist = glide_gist,
            .example = "308 glides to the note beside it; 300 goes on"),
    COMMAND(COMMAND_VIBRATO, "vibrato", "speed and depth, a digit each; 0 as before", .max = 0xff,
            .meaning = CTQ_VIBRATO, .explain = explain_vibrato, .gist = vibrato_gist,
            .example = "483 wavers gently; 400 goes on"),
    COMMAND(COMMAND_GLIDE_AND_FADE, "glide and fade", "300 together with Axy", .max = 0xff,
            .explain = explain_glide_and_fade, .gist = glide_and_fade_gist,
            .example = "502 goes on gliding, and fades out"),
    COMMAND(COMMAND_VIBRATO_AND_FADE, "vibrato and fade", "400 together with Axy", .max = 0xff,
            .explain = explain_vibrato_and_fade, .gist = vibrato_and_fade_gist,
            .example = "602 goes on wavering, and fades out"),
    COMMAND(COMMAND_TREMOLO, "tremolo", "speed and depth, a digit each; 0 as before", .max = 0xff,
            .explain = explain_tremolo, .meaning = CTQ_TREMOLO, .gist = tremolo_gist,
            .example = "784 makes the volume waver; 700 goes on"),
    COMMAND(COMMAND_CUE, "cue", "makes no sound; demos keep time by it", .max = 0xff,
            .example = "801 is kept, and does nothing"),
    COMMAND(COMMAND_OFFSET, "offset", "start this many times 256 bytes into the sample",
            .max = 0xff, .explain = explain_offset, .example = "904 skips the first 1,024 bytes"),
    COMMAND(COMMAND_FADE, "fade", "volume up by the high digit or down by the low, each frame",
            .max = 0xff, .explain = explain_fade, .meaning = CTQ_VOLUME_SLIDE, .gist = fade_gist,
            .example = "A02 fades out by 10 of 64 in a row"),
    COMMAND(COMMAND_JUMP, "jump", "the step to go to after this row", .max = 0xff,
            .explain = explain_jump, .meaning = CTQ_JUMP, .gist = jump_gist,
            .example = "B01 goes to step 01"),
    COMMAND(COMMAND_VOLUME, "volume", "00 to 40", .max = PAULA_FULL_VOLUME, .meaning = CTQ_VOLUME,
            .explain = explain_volume, .gist = volume_gist, .example = "C20 is half volume"),
    COMMAND(COMMAND_BREAK, "break", "go to the next step, at this row in decimal", .max = 0xff,
            .meaning = CTQ_END_STEP, .explain = explain_break, .gist = break_gist,
            .example = "D00 goes to the top of the next step"),
    COMMAND(COMMAND_EXTENDED, "extended",
            "the high digit picks one of 16: 6 loop, 9 retrigger, C cut, D delay...", .max = 0xff,
            .explain = explain_extended, .gist = extended_gist,
            .example = "EC3 cuts the note after three frames"),
    COMMAND(COMMAND_SPEED, "speed", "01 to 1F: frames a row; 20 up: tempo; 00 stops", .max = 0xff,
            .explain = explain_speed, .meaning = CTQ_SET_SPEED, .gist = speed_gist,
            .example = "F03 is twice as fast as the usual F06"),
    COMMAND(COMMAND_SPEED_ROW, "speed row", "go to this row of the speed table",
            .max = CTQ_SPEED_ROWS - 1, .link = {.scale = 1, .table = CTQ_SPEEDS},
            .meaning = CTQ_SPEED_ROW, .example = "T01 takes the speed from row 01"),
};
