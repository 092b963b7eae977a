#include "src/ui/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const off_on[] = {"off", "on", NULL};
static const char *const keyboards[] = {"qwerty", "qwertz", "azerty", NULL};
static const char *const entries[] = {"piano", "jr", NULL};
static const char *const drivers[] = {"standard", "ntrq", NULL};

static const option_kind kinds[OPTION_COUNT] = {
    [OPTION_OCTAVE] = {"octave", "octave of the lower row of note keys", {.max = 9}, 4},
    [OPTION_EDIT_STEP] = {"edit-step", "rows that the cursor moves after a note", {.max = 32}, 1},
    [OPTION_FOLLOW] = {"follow", "the cursor follows the playing song", {.words = off_on}, 1},
    [OPTION_NOTE_AUDIO] = {"note-audio", "notes sound as they are entered", {.words = off_on}, 1},
    [OPTION_KEYBOARD] = {"keyboard", "where the note keys are", {.words = keyboards}, 0},
    [OPTION_ENTRY] = {"entry", "notes by piano keys, or spelled: e # 3", {.words = entries}, 0},
    [OPTION_WRITE_INSTRUMENT] = {"write-instrument",
                                 "a note brings its instrument's number",
                                 {.words = off_on},
                                 1},
    [OPTION_CLEAR_PASTES] = {"clear-pastes",
                             "Del on an empty cell puts back the last one",
                             {.words = off_on},
                             0},
    [OPTION_BPM] = {"bpm", "show the tempo", {.words = off_on}, 1},
    [OPTION_BEAT] = {"beat",
                     "rows from one shaded row to the next; 0 for the song's",
                     {.max = 32},
                     0},
    [OPTION_SCOPES] = {"scopes", "show oscilloscopes where there is room", {.words = off_on}, 1},
    [OPTION_MOUSE] = {"mouse",
                      "the mouse places the cursor, marks and scrolls",
                      {.words = off_on},
                      1},
    [OPTION_LIVE] = {"live", "Live Play: note keys sound, and enter nothing", {.words = off_on}, 0},
    [OPTION_LIVE_TRANSPOSE] = {"live-transpose",
                               "semitones added in Live Play",
                               {.min = -12, .max = 12},
                               0},
    [OPTION_LIVE_SLIDE] = {"live-slide",
                           "speed of the slide between notes in Live Play",
                           {.max = 31},
                           0},
    [OPTION_VELOCITY] = {"velocity",
                         "MIDI notes bring their velocity as a volume",
                         {.words = off_on},
                         1},
    [OPTION_SYNC] = {"sync", "follow MIDI clock, start, stop and position", {.words = off_on}, 0},
    [OPTION_RECORD] = {"record",
                       "notes go in while the cursor follows the song",
                       {.words = off_on},
                       0},
    [OPTION_METRONOME] = {"metronome", "a click on each beat", {.words = off_on}, 0},
    [OPTION_COUNT_IN] = {"count-in",
                         "bars that the metronome clicks before the song",
                         {.max = 4},
                         1},
    [OPTION_NEAREST_ROW] = {"nearest-row",
                            "a note recorded a little early goes in the next row",
                            {.words = off_on},
                            1},
    [OPTION_CHORDS] = {"chords",
                       "keys held together spread over the chip's voices",
                       {.words = off_on},
                       1},
    [OPTION_KEY_REPEAT] = {"key-repeat",
                           "a note key that is held enters its note again",
                           {.words = off_on},
                           0},
    [OPTION_COMPACT] = {"compact", "the pattern shows notes only", {.words = off_on}, 0},
    [OPTION_TALL] = {"tall", "the pattern has the whole height", {.words = off_on}, 0},
    [OPTION_PASTE_MOVES] = {"paste-moves",
                            "the cursor moves past what is pasted",
                            {.words = off_on},
                            1},
    [OPTION_EMPTY_STEPS] = {"empty-steps",
                            "Del in the arranger leaves no pattern, not 00",
                            {.words = off_on},
                            1},
    [OPTION_NEW_SONG] = {"new-song", "the driver that a new .ctq starts on", {.words = drivers}, 0},
    [OPTION_TABLES_FOLLOW] = {"tables-follow",
                              "the tables scroll to the chosen instrument",
                              {.words = off_on},
                              1},
    [OPTION_SNAP] = {"snap", "a sample's loop points snap to zero crossings", {.words = off_on}, 1},
    [OPTION_BROWSE_ALL] = {"browse-all",
                           "the browser lists files that cannot be used too",
                           {.words = off_on},
                           0},
    [OPTION_BROWSE_RESUMES] = {"browse-resumes",
                               "the browser opens where it last was",
                               {.words = off_on},
                               1},
};

const option_kind *option_kind_at(uint32_t index) {
    return index < OPTION_COUNT ? &kinds[index] : NULL;
}

int option_named(const char *text, const char **value) {
    size_t length = strcspn(text, " \t=");
    *value = text + length + strspn(text + length, " \t=");
    for (int i = 0; i < OPTION_COUNT; i++)
        if (strlen(kinds[i].name) == length && strncasecmp(kinds[i].name, text, length) == 0)
            return i;
    return -1;
}

void choice_text(choices values, int value, char *out, size_t size) {
    if (values.words)
        snprintf(out, size, "%s", values.words[value]);
    else
        snprintf(out, size, "%d", value);
}

void choices_text(choices values, char *out, size_t size) {
    size_t used = 0;
    snprintf(out, size, "%d to %d", values.min, values.max);
    for (size_t i = 0; values.words && values.words[i] && used < size; i++)
        used += (size_t)snprintf(out + used, size - used, i ? "|%s" : "%s", values.words[i]);
}

static bool parse_word(const char *const *words, const char *text, int by, int *value) {
    int count = 0;
    for (; words[count]; count++) {
        if (strcasecmp(words[count], text) == 0) {
            *value = count;
            return true;
        }
    }
    if (by == 0 || count == 0)
        return false;
    *value = (*value + count + by) % count;
    return true;
}

bool choice_parse(choices values, const char *text, int *value) {
    int by = strcmp(text, "-") == 0 ? -1 : strcmp(text, "+") == 0 || !*text;
    if (values.words)
        return parse_word(values.words, text, by, value);
    if (by != 0 && *text) {
        int moved = *value + by * (values.step ? values.step : 1);
        *value = moved < values.min ? values.min : moved > values.max ? values.max : moved;
        return true;
    }
    char *end;
    long number = strtol(text, &end, 10);
    if (end == text || *end || number < values.min || number > values.max)
        return false;
    *value = (int)number;
    return true;
}
