#include "src/ui/document/properties.h"

#include "lib/player/tempo.h"
#include "src/ui/command.h"
#include "src/ui/document/bpm.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// A format with no title of its own loads with its first song's name as one. The two stay alike.
static bool title_is_song_name(const editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    return document_is_foreign(&ed->doc) && module->title[0] &&
           strcmp(module->title, module->songs[0]->name) == 0;
}

void set_title(editor *ed, const char *text) {
    if (title_is_song_name(ed))
        command_name(editor_change(ed)->songs[0]->name, text);
    command_name(editor_change(ed)->title, text);
    editor_say(ed, "Title: %s", ed->doc.file.module->title);
}

void set_author(editor *ed, const char *text) {
    command_name(editor_change(ed)->author, text);
    editor_say(ed, "Author: %s", ed->doc.file.module->author);
}

void set_song_name(editor *ed, const char *text) {
    if (ed->at.song == 0 && title_is_song_name(ed))
        command_name(editor_change(ed)->title, text);
    command_name(editor_change(ed)->songs[ed->at.song]->name, text);
    editor_say(ed, "Song %02X: %s", ed->at.song, song_of(ed)->name);
}

void set_region(editor *ed, const char *text) {
    static const char *const regions[] = {[CTQ_NTSC] = "ntsc", [CTQ_PAL] = "pal", NULL};
    int region = (int)ed->doc.file.module->region;
    if (command_choice(ed, text, (choices){.words = regions}, &region))
        editor_change(ed)->region = (ctq_region)region;
}

// What is said is measured, since a command in the song may overrule these two.
static void say_timing(editor *ed) {
    const ctq_song *song = song_of(ed);
    editor_say(ed, "%s, %s: the song starts at %.1f BPM",
               song->tempo ? LINE("Tempo %d", song->tempo) : "No tempo",
               song->speed ? LINE("speed %d", song->speed) : "speeds from the table",
               song_opening_bpm(ed->doc.file.module, (uint32_t)ed->at.song));
}

void set_tempo(editor *ed, const char *text) {
    int tempo = song_of(ed)->tempo;
    if (!command_choice(ed, text, (choices){.max = CTQ_MAX_TEMPO}, &tempo))
        return;
    if (tempo && document_is_foreign(&ed->doc)) {
        set_timing_in_format(ed, 0, tempo);
        return;
    }
    editor_change(ed)->songs[ed->at.song]->tempo = (uint16_t)tempo;
    say_timing(ed);
}

void set_speed(editor *ed, const char *text) {
    int speed = song_of(ed)->speed;
    if (!command_choice(ed, text, (choices){.max = UINT8_MAX}, &speed))
        return;
    if (speed && document_is_foreign(&ed->doc)) {
        set_timing_in_format(ed, speed, 0);
        return;
    }
    editor_change(ed)->songs[ed->at.song]->speed = (uint8_t)speed;
    say_timing(ed);
}

void set_metre(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    const choices rows = {.min = 1, .max = UINT8_MAX};
    int beat = (int)song_beat_rows(song_of(ed)), bar = (int)song_bar_rows(song_of(ed));
    int beats = bar / beat > 0 ? bar / beat : 1;
    text = command_word(text, word, sizeof word);
    if (!command_choice(ed, word, rows, &beat) || (*text && !command_choice(ed, text, rows, &bar)))
        return;
    bar = *text ? bar : clamp(beat * beats, 1, UINT8_MAX);
    ctq_song *song = editor_change(ed)->songs[ed->at.song];
    song->beat_rows = (uint8_t)beat;
    song->bar_rows = (uint8_t)bar;
    editor_say(ed, "%d rows a beat and %d a bar, which makes %.1f BPM", beat, bar,
               song_opening_bpm(ed->doc.file.module, (uint32_t)ed->at.song));
}

void set_pitch_mode(editor *ed, const char *text) {
    static const char *const modes[] = {"linear", "period", NULL};
    int period = song_of(ed)->period_pitch;
    if (!command_choice(ed, text, (choices){.words = modes}, &period))
        return;
    editor_change(ed)->songs[ed->at.song]->period_pitch = period;
    editor_say(ed, "The standard driver's slides and vibrato go by %s",
               period ? "the chip's own units" : "parts of a semitone");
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
    int calls = song_of(ed)->calls;
    if (command_choice(ed, text, (choices){.min = 1, .max = CTQ_MAX_CALLS}, &calls))
        editor_change(ed)->songs[ed->at.song]->calls = (uint8_t)calls;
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
