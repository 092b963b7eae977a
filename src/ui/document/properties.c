#include "src/ui/document/properties.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void set_title(editor *ed, const char *text) {
    command_name(editor_change(ed)->title, text);
    editor_say(ed, "Title: %s", ed->doc.file.module->title);
}

void set_author(editor *ed, const char *text) {
    command_name(editor_change(ed)->author, text);
    editor_say(ed, "Author: %s", ed->doc.file.module->author);
}

void set_song_name(editor *ed, const char *text) {
    command_name(editor_change(ed)->songs[ed->at.song]->name, text);
    editor_say(ed, "Song %02X: %s", ed->at.song, song_of(ed)->name);
}

void set_region(editor *ed, const char *text) {
    static const char *const regions[] = {[CTQ_NTSC] = "ntsc", [CTQ_PAL] = "pal", NULL};
    int region = (int)ed->doc.file.module->region;
    if (command_choice(ed, text, (choices){.words = regions}, &region))
        editor_change(ed)->region = (ctq_region)region;
}

// Whole frames keep every row the same length, so a fractional speed is chosen only if it is
// much nearer to the tempo.
static uint16_t nearest_speed(editor *ed, ctq_row *speed, double wanted) {
    static const double EVENNESS = 0.015;
    double least = INFINITY;
    uint16_t best = 0;
    for (uint16_t value = 0; value <= UINT8_MAX; value++) {
        speed->values[CTQ_SPEED_VALUE] = value;
        double bpm =
            ctq_song_bpm(ed->doc.file.module, (uint32_t)ed->at.song, song_of(ed)->speed_row);
        double miss = fabs(bpm / wanted - 1) + (value >= CTQ_FIRST_FRACTION ? EVENNESS : 0);
        if (miss < least) {
            least = miss;
            best = value;
        }
    }
    return best;
}

// The song's row of the speed table, or a free one if another song starts there too. Other
// formats have fewer rows than the table, so in them the songs go on sharing.
static uint8_t own_speed_row(const editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    uint8_t row = song_of(ed)->speed_row;
    bool taken[CTQ_SPEED_ROWS] = {false};
    for (int song = 0; song < (int)module->song_count; song++)
        taken[module->songs[song]->speed_row] |= song != ed->at.song;
    if (!taken[row] || document_is_foreign(&ed->doc))
        return row;
    for (int i = 0; i < CTQ_SPEED_ROWS; i++)
        taken[module->speeds[i].values[CTQ_SPEED_NEXT]] = true;
    for (int i = 0; i < CTQ_SPEED_ROWS; i++)
        if (!taken[i] && ctq_row_is_blank(ctq_speed_table_kind(), &module->speeds[i]))
            return (uint8_t)i;
    return row;
}

void set_tempo(editor *ed, const char *text) {
    enum { SLOWEST = 20, FASTEST = 999 };
    const ctq_module *module = ed->doc.file.module;
    uint8_t row = own_speed_row(ed);
    int wanted = SLOWEST;
    if (!command_choice(ed, text, (choices){.min = SLOWEST, .max = FASTEST}, &wanted))
        return;
    ctq_row *speed = &editor_change(ed)->speeds[row];
    song_of(ed)->speed_row = row;
    speed->values[CTQ_SPEED_NEXT] = row;
    speed->values[CTQ_SPEED_VALUE] = nearest_speed(ed, speed, wanted);
    editor_say(ed, "%.1f BPM, the nearest that row %02X of the speed table gives",
               ctq_song_bpm(module, (uint32_t)ed->at.song, row), row);
}

void set_frame_rate(editor *ed, const char *text) {
    char *end;
    double rate = strtod(text, &end) * 1000;
    if (*end || !(rate == 0 || (rate >= CTQ_MIN_RATE && rate <= CTQ_MAX_RATE))) {
        editor_warn(ed, "Give %d to %d frames a second, or 0 for the machine's own",
                    CTQ_MIN_RATE / 1000, CTQ_MAX_RATE / 1000);
        return;
    }
    editor_change(ed)->songs[ed->at.song]->rate = (uint32_t)lround(rate);
}

void set_calls(editor *ed, const char *text) {
    static const char *const counts[] = {"1", "2", "4", NULL};
    int index = song_of(ed)->calls / 2;
    if (command_choice(ed, text, (choices){.words = counts}, &index))
        editor_change(ed)->songs[ed->at.song]->calls = (uint8_t)(1 << index);
}

void set_free_running(editor *ed, const char *text) {
    static const char *const off_on[] = {"off", "on", NULL};
    int on = song_of(ed)->free_running;
    ed->grid.mark.on = false;
    ctq_report report = {0};
    if (command_choice(ed, text, (choices){.words = off_on}, &on))
        ctq_try_free_running(editor_change(ed), song_of(ed), on, &report);
    editor_report(ed, NULL, &report);
}
