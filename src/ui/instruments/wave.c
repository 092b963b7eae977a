#include "src/ui/instruments/wave.h"

#include "lib/song/sample_kit.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/instruments/full_page.h"
#include "src/ui/instruments/key_map.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/playback/piano.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SNAP_REACH = 256, SHORTEST_LOOP = 2 * SAMPLE_LOOP_GRAIN };

int wave_length(const editor *ed) {
    return (int)sample_length(sample_kind(ed), table_of(ed, sample_table(ed)),
                              (uint32_t)cursor_slot(ed));
}

bool wave_decode(const editor *ed, sample_sound *sound) {
    return sample_decode(sample_kind(ed), table_of(ed, sample_table(ed)), (uint32_t)cursor_slot(ed),
                         sound);
}

bool wave_has_selection(const editor *ed) {
    const wave_cursor *wave = &ed->instruments.wave;
    return wave->selecting &&
           clamp(wave->anchor, 0, wave_length(ed)) != clamp(wave->at, 0, wave_length(ed));
}

sample_span wave_selection(const editor *ed) {
    const wave_cursor *wave = &ed->instruments.wave;
    size_t a = (size_t)clamp(wave->anchor, 0, wave_length(ed));
    size_t b = (size_t)clamp(wave->at, 0, wave_length(ed));
    if (!wave_has_selection(ed))
        return (sample_span){0, (size_t)wave_length(ed)};
    return a < b ? (sample_span){a, b} : (sample_span){b, a};
}

sample_span wave_loop(const editor *ed) {
    uint32_t start, end, length = (uint32_t)wave_length(ed);
    if (sample_kind(ed)->kit)
        return (sample_span){0, key_map_loops(ed, cursor_slot(ed)) ? length : 0};
    if (!sample_kind(ed)->sample_loop ||
        !sample_kind(ed)->sample_loop(cursor_sample(ed), &start, &end) || start >= length)
        return (sample_span){0};
    return (sample_span){start, end < length ? end : length};
}

static int tried_pitch(const editor *ed) {
    return ed->options[OPTION_OCTAVE] * OCTAVE + ed->instruments.tried_key;
}

double wave_rate(const editor *ed) {
    ctq_track track = track_of(ed, ed->at.track);
    uint8_t note = sample_kind(ed)->kit ? sample_kind(ed)->sample_note
                                        : piano_note(&track.kind->voices[track.voice],
                                                     tried_pitch(ed), ed->options[OPTION_OCTAVE]);
    return sample_kind(ed)->sample_rate(cursor_sample(ed), note);
}

void sound_sample(editor *ed) {
    const double least_looping = 1; // seconds
    ctq_cell cell;
    sample_span loop = wave_loop(ed);
    if (!sample_kind(ed)->kit)
        piano_try(ed, ed->at.track, tried_pitch(ed), 0);
    else if (key_map_cell(ed, cursor_slot(ed), &cell))
        piano_sound(ed, sample_track(ed), cell, 0);
    if (loop.end > 0)
        full_page_hold_note(ed, least_looping +
                                    (double)(3 * loop.end - 2 * loop.start) / wave_rate(ed));
    else
        full_page_hold_note(ed, wave_length(ed) / wave_rate(ed));
}

static void sound_change(editor *ed) {
    if (full_page_should_sound(ed))
        sound_sample(ed);
}

// False once it has said why not.
static bool decode(editor *ed, sample_sound *sound) {
    if (wave_length(ed) == 0)
        return editor_warn(ed, "There is no sample here to edit; %s loads one",
                           keymap_label(&ed->keys, "follow-link").text);
    return wave_decode(ed, sound) || editor_warn(ed, "Out of memory");
}

// Frees the sound. Coding may be slow, so it is done in a copy of the song.
static bool store(editor *ed, sample_sound *sound, bool loops_whole) {
    ctq_report report = {0};
    ctq_module *copy = ctq_module_copy(ed->doc.file.module);
    ctq_row *rows = copy ? ctq_chip_table(copy, cursor_chip(ed), (uint32_t)sample_table(ed)) : NULL;
    int slot = cursor_slot(ed);
    bool good = rows ? sample_store(copy, sample_kind(ed), rows, (uint32_t)slot, sound, &report)
                     : ctq_fail_memory(&report);
    if (good && loops_whole &&
        !sample_drop_padding(copy, sample_kind(ed), &rows[slot], sound->count))
        good = ctq_fail_memory(&report);
    if (good)
        editor_adopt(ed, copy);
    else
        ctq_module_free(copy);
    sample_sound_free(sound);
    return editor_report(ed, NULL, &report);
}

static void finish(editor *ed, sample_sound *sound, const char *what_was_done) {
    if (!store(ed, sound, key_map_loops(ed, cursor_slot(ed))))
        return;
    editor_say(ed, "%s", what_was_done);
    sound_change(ed);
}

static const char *subject(const editor *ed) {
    return wave_has_selection(ed) ? "selection" : "sample";
}

// What is cut from before a loop must be whole words, or the loop would slip.
static sample_span on_grain(sample_span span, size_t count) {
    span.start -= span.start % SAMPLE_LOOP_GRAIN;
    span.end += span.end < count ? span.end % SAMPLE_LOOP_GRAIN : 0;
    return span;
}

static void show_whole(editor *ed) {
    wave_cursor *wave = &ed->instruments.wave;
    wave->selecting = false;
    wave->at = wave->first = wave->shown = 0;
}

void select_points(editor *ed, const char *text) {
    char first[CTQ_NAME_SIZE];
    const char *second = command_word(text, first, sizeof first);
    choices range = {.max = wave_length(ed)};
    wave_cursor *wave = &ed->instruments.wave;
    int from = 0, to = 0;
    if (!command_choice(ed, first, range, &from) ||
        (*second && !command_choice(ed, second, range, &to)))
        return;
    wave->anchor = from;
    wave->at = *second ? to : from;
    wave->selecting = *second;
    wave->sticky = false;
    wave->held = HANDLE_CURSOR;
}

void trim_sample(editor *ed) {
    sample_sound sound = {0};
    if (!decode(ed, &sound))
        return;
    sample_span kept =
        wave_has_selection(ed) ? wave_selection(ed) : sample_audible_span(sample_kind(ed), &sound);
    bool is_silent = kept.start == kept.end;
    kept = on_grain(kept, sound.count);
    size_t before = kept.start, after = sound.count - kept.end;
    if (is_silent || before + after == 0) {
        editor_say(ed, is_silent ? "The sample is all silence"
                                 : "There is no silence to trim; select the part to keep");
        sample_sound_free(&sound);
        return;
    }
    sample_crop(&sound, kept);
    show_whole(ed);
    finish(ed, &sound,
           LINE("Trimmed %zu points from the start and %zu from the end", before, after));
}

void normalise_sample(editor *ed, const char *text) {
    sample_sound sound = {0};
    int percent = 100;
    if ((*text && !command_choice(ed, text, (choices){.min = 1, .max = 100}, &percent)) ||
        !decode(ed, &sound))
        return;
    if (sample_normalise(&sound, wave_selection(ed), (float)percent / 100 * INT8_MAX / 128)) {
        finish(ed, &sound, LINE("The %s now peaks at %d%% of full scale", subject(ed), percent));
    } else {
        editor_warn(ed, "The %s is silent", subject(ed));
        sample_sound_free(&sound);
    }
}

void fade_sample(editor *ed, int in) {
    sample_sound sound = {0};
    if (!decode(ed, &sound))
        return;
    sample_fade(&sound, wave_selection(ed), in);
    finish(ed, &sound, LINE("Faded the %s %s", subject(ed), in ? "in" : "out"));
}

void reverse_sample(editor *ed) {
    sample_sound sound = {0};
    if (!decode(ed, &sound))
        return;
    sample_reverse(&sound, wave_selection(ed));
    finish(ed, &sound, LINE("Reversed the %s", subject(ed)));
}

void delete_selection(editor *ed, int unused) {
    (void)unused;
    sample_sound sound = {0};
    if (!wave_has_selection(ed)) {
        editor_warn(ed, "Select something first, with Shift and the arrows, %s, or %s for all",
                    keymap_label(&ed->keys, "mark").text, keymap_label(&ed->keys, "mark-all").text);
        return;
    }
    if (!decode(ed, &sound))
        return;
    sample_span span = on_grain(wave_selection(ed), sound.count);
    sample_delete(&sound, span);
    ed->instruments.wave.selecting = false;
    ed->instruments.wave.at = (int)span.start;
    finish(ed, &sound, LINE("Deleted %zu points", span.end - span.start));
}

// Loops.

static size_t snapped(const editor *ed, const sample_sound *sound, size_t point, size_t reach) {
    return sample_nearest_crossing(sound, point, ed->options[OPTION_SNAP] ? reach : 0);
}

static void put_loop(editor *ed, sample_span loop) {
    sample_span old = wave_loop(ed);
    if (loop.end < loop.start + SHORTEST_LOOP) {
        editor_warn(ed, "A loop must end at least %d points after its start", SHORTEST_LOOP);
        return;
    }
    if (loop.start == old.start && loop.end == old.end)
        return;
    editor_change(ed);
    sample_kind(ed)->set_sample_loop(cursor_sample(ed), (uint32_t)loop.start, (uint32_t)loop.end);
    sound_change(ed);
}

// A kit's sample can only repeat whole, so it is cut down to its loop.
static void loop_whole(editor *ed, sample_sound *sound, sample_span loop) {
    if (!key_map_set_loop(ed, cursor_slot(ed), true)) {
        sample_sound_free(sound);
        return;
    }
    sample_crop(sound, loop);
    show_whole(ed);
    if (!store(ed, sound, true))
        return;
    editor_say(ed, "This chip repeats a sample whole, so it is now its loop: %d points",
               wave_length(ed));
    sound_change(ed);
}

static void end_loop(editor *ed) {
    if (sample_kind(ed)->kit) {
        key_map_set_loop(ed, cursor_slot(ed), false);
    } else {
        editor_change(ed);
        sample_kind(ed)->set_sample_loop(cursor_sample(ed), 0, 0);
    }
    ed->instruments.wave.held = HANDLE_CURSOR;
    editor_say(ed, "The sample plays once");
    sound_change(ed);
}

// Snapping must not swallow a short loop, such as one cycle of a wave.
void toggle_loop(editor *ed) {
    enum { SNAP_SHARE = 8 };
    sample_sound sound = {0};
    if (!wave_has_selection(ed) && wave_loop(ed).end > 0) {
        end_loop(ed);
        return;
    }
    if (!decode(ed, &sound))
        return;
    bool is_kit = sample_kind(ed)->kit;
    sample_span loop = is_kit && !wave_has_selection(ed)
                           ? sample_audible_span(sample_kind(ed), &sound)
                           : wave_selection(ed);
    size_t reach = (size_t)clamp((int)(loop.end - loop.start) / SNAP_SHARE, 0, SNAP_REACH);
    loop =
        (sample_span){snapped(ed, &sound, loop.start, reach), snapped(ed, &sound, loop.end, reach)};
    if (is_kit && loop.start < loop.end) {
        loop_whole(ed, &sound, loop);
        return;
    }
    sample_sound_free(&sound);
    ed->instruments.wave.selecting = false;
    editor_say(ed, "It loops from point %zu to %zu; %s takes hold of a loop point", loop.start,
               loop.end, keymap_label(&ed->keys, "next-window").text);
    put_loop(ed, loop);
}

static bool has_loop_points(editor *ed) {
    return sample_kind(ed)->set_sample_loop ||
           editor_warn(ed, "This chip can only repeat a sample whole: select a part, and press %s",
                       keymap_label(&ed->keys, "toggle-loop").text);
}

static void put_loop_point(editor *ed, wave_handle handle, size_t point) {
    sample_span loop = wave_loop(ed);
    loop.end = loop.end > 0 ? loop.end : (size_t)wave_length(ed);
    *(handle == HANDLE_LOOP_START ? &loop.start : &loop.end) = point;
    put_loop(ed, loop);
}

void set_loop_point(editor *ed, wave_handle handle, int point) {
    sample_sound sound = {0};
    if (!has_loop_points(ed) || !decode(ed, &sound))
        return;
    put_loop_point(ed, handle,
                   snapped(ed, &sound, (size_t)clamp(point, 0, wave_length(ed)), SNAP_REACH));
    sample_sound_free(&sound);
}

void set_loop_point_here(editor *ed, int handle) {
    set_loop_point(ed, (wave_handle)handle, ed->instruments.wave.at);
}

// It goes at least as far as is asked, and then on to the next crossing.
void move_loop_point(editor *ed, wave_handle handle, int by) {
    sample_sound sound = {0};
    if (!has_loop_points(ed) || !decode(ed, &sound))
        return;
    sample_span loop = wave_loop(ed);
    int direction = by < 0 ? -1 : 1;
    int steps = (abs(by) + SAMPLE_LOOP_GRAIN - 1) / SAMPLE_LOOP_GRAIN - ed->options[OPTION_SNAP];
    int from = (int)(handle == HANDLE_LOOP_START ? loop.start : loop.end);
    size_t to = (size_t)clamp(from + direction * steps * SAMPLE_LOOP_GRAIN, 0, wave_length(ed));
    put_loop_point(ed, handle,
                   ed->options[OPTION_SNAP] ? sample_next_crossing(&sound, to, direction) : to);
    sample_sound_free(&sound);
}

// Keys.

void put_sample_on_note(editor *ed, int note, int rate) {
    char keys[CTQ_LINE_SIZE];
    if (!key_map_put(ed, note, cursor_slot(ed), rate))
        return;
    key_map_describe(ed, cursor_slot(ed), keys, sizeof keys);
    editor_say(ed, "Now %s", keys);
    sound_change(ed);
}

static bool read_key(editor *ed, const char *text, int *note) {
    char name[CTQ_NOTE_NAME_SIZE];
    int last =
        track_of(ed, sample_track(ed)).kind->voices[track_of(ed, sample_track(ed)).voice].last_note;
    for (*note = 0; *note <= last; ++*note) {
        ctq_note_name(&(ctq_voice){.last_note = CTQ_LAST_NOTE}, (uint8_t)*note, name);
        if (strcasecmp(name, text) == 0 || strcasecmp(LINE("$%02X", *note), text) == 0)
            return true;
    }
    return editor_warn(ed, "\"%s\" is not a key such as C-4", text);
}

void put_sample_on_key(editor *ed, const char *text) {
    char key[CTQ_NAME_SIZE];
    const char *rest = command_word(text, key, sizeof key);
    int note, rate = OWN_RATE;
    if (key_map_field(ed) < 0)
        editor_warn(ed, "This driver has no key maps");
    else if (!key[0])
        ed->instruments.wave.awaits_key = true;
    else if (read_key(ed, key, &note) && (!*rest || command_hex(ed, rest, 0, KIT_TOP_RATE, &rate)))
        put_sample_on_note(ed, note, rate);
}

void clear_sample_key(editor *ed, const char *text) {
    int note;
    if (read_key(ed, text, &note) && key_map_put(ed, note, NO_SLOT, OWN_RATE))
        editor_say(ed, "That key of instrument %02X now plays nothing", current_instrument(ed));
}
