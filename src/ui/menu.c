// Pages whose items are commands: the menu, the options, the chips, and the rest.

#include "src/ui/actions.h"
#include "src/ui/command.h"
#include "src/ui/grid/window.h"

#include <stdarg.h>
#include <stdio.h>

typedef struct {
    char text[CTQ_LINE_SIZE];
} line;

#define LINE(...) line_of(&(line){""}, __VA_ARGS__)

CTQ_PRINTF(2) static const char *line_of(line *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->text, sizeof out->text, format, arguments);
    va_end(arguments);
    return out->text;
}

static void add_action(editor *ed, const char *label, const char *name) {
    const char *text;
    page_add(ed, label, name, 0, "%s", command_find(ed, name, &text)->help);
}

static void add_tables(editor *ed, ctq_placing placing) {
    for (int table = 0; table < track_of(ed, ed->at.track).kind->table_count; table++) {
        const ctq_table_kind *kind = table_kind_of(ed, table);
        if (kind->placing == placing)
            page_add(ed, kind->title, LINE("table %s", kind->name), 0, "%s",
                     kind->hint ? kind->hint : kind->name);
    }
}

static void fill_menu(editor *ed) {
    static const char *const items[][2] = {
        {"Presets", "presets"},  {"Take instrument", "take-instrument"},
        {"Chips", "chips"},      {"Songs", "song"},
        {"Patterns", "pattern"}, {"Options", "options"},
        {"Sound", "audio"},      {"Clear data", "clear-data"},
        {"New", "new"},          {"Open", "open"},
        {"Demo", "demo"},        {"Save", "save"},
        {"Render", "render"},    {"Export", "export"},
        {"Help", "help"},        {"Quit", "quit"},
    };
    for (size_t i = 0; i < sizeof items / sizeof *items; i++) {
        add_action(ed, items[i][0], items[i][1]);
        if (i == 1)
            add_tables(ed, CTQ_PAGE);
    }
}

void open_menu(editor *ed) {
    static const page_kind menu = {"Menu", "Enter chooses", fill_menu, .stays = false};
    page_open(ed, &menu, 0, "");
}

// Settings. An item's number says how it is changed, and on the chips page, of which chip it is.

enum { BY_ENTER, BY_ARROWS, BY_TYPING, WAYS };

static void add_setting(editor *ed, const char *label, const char *command, int number,
                        const char *value, const char *help) {
    page_add(ed, label, command, number, "%-8s %s", value, help);
}

static void go_to_chip(editor *ed, const page_item *item) {
    if (item->number >= WAYS && cursor_chip(ed) != (uint32_t)(item->number / WAYS - 1)) {
        ed->mark.on = false;
        ed->at.track =
            (int)ctq_first_track(ed->doc.file.module, (uint32_t)(item->number / WAYS - 1));
    }
}

static void adjust_setting(editor *ed, const page_item *item, int by) {
    go_to_chip(ed, item);
    if (item->number % WAYS != BY_ARROWS)
        return;
    command_run(ed, LINE("%s %s", item->value, by < 0 ? "-" : "+"));
    if (!ed->message_is_error)
        ed->message[0] = 0;
}

static void choose_setting(editor *ed, const page_item *item) {
    adjust_setting(ed, item, 1);
    if (item->number % WAYS == BY_TYPING) {
        prompt_open(ed, "%s ", item->value);
    } else if (item->number % WAYS == BY_ENTER) {
        page_close(ed);
        command_run(ed, item->value);
    }
}

static void fill_options(editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    const ctq_song *song = song_of(ed);
    page_add_heading(ed, "The editor; chiptrqrc(5) says how to keep these");
    const option_kind *kind;
    for (uint32_t i = 0; (kind = option_kind_at(i)); i++) {
        char value[CTQ_NAME_SIZE];
        choice_text(kind->values, ed->options[i], value, sizeof value);
        add_setting(ed, kind->name, LINE("set %s", kind->name), BY_ARROWS, value, kind->help);
    }
    page_add_heading(ed, "The song; these are saved with it");
    add_setting(ed, "title", "title", BY_TYPING, module->title, "");
    add_setting(ed, "author", "author", BY_TYPING, module->author, "");
    add_setting(ed, "song-name", "song-name", BY_TYPING, song->name, "");
    add_setting(ed, "tempo", "bpm", BY_TYPING,
                LINE("%.1f", ctq_song_bpm(module, (uint32_t)ed->at.song, song->speed_row)),
                "beats a minute");
    add_setting(ed, "region", "region", BY_ARROWS, module->region == CTQ_PAL ? "pal" : "ntsc",
                "the machines' clocks and frame rate");
    add_setting(ed, "frame-rate", "frame-rate", BY_TYPING, LINE("%g", song->rate / 1000.0),
                "frames a second; 0 is the machine's own");
    add_setting(ed, "calls", "calls", BY_ARROWS, LINE("%d", song->calls), "driver calls a frame");
    add_setting(ed, "free-run", "free-run", BY_ARROWS, song->free_running ? "on" : "off",
                "each track steps on when its own pattern ends");
    add_tables(ed, CTQ_SETTINGS);
}

void open_options(editor *ed) {
    static const page_kind options = {"Options",      "Left, Right and Enter change",
                                      fill_options,   true,
                                      choose_setting, .adjust = adjust_setting};
    page_open(ed, &options, 0, "");
}

static void fill_chips(editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    ctq_rig rig = ctq_module_rig(module);
    for (int i = 0; i < (int)module->chip_count; i++) {
        const ctq_chip *chip = &module->chips[i];
        const char *model = ctq_core_model(chip->kind->core, chip->model);
        int of_chip = (i + 1) * WAYS;
        page_add_heading(ed, chip->kind->title);
        if (model)
            add_setting(ed, "model", "model", of_chip + BY_ARROWS, model, "");
        add_setting(ed, "level", "level", of_chip + BY_ARROWS, LINE("%d%%", chip->level), "");
        add_setting(ed, "pan", "pan", of_chip + BY_ARROWS, LINE("%d", chip->pan),
                    chip->pan < 0   ? "left"
                    : chip->pan > 0 ? "right"
                                    : "centre");
        if (chip->kind->width > 0)
            add_setting(ed, "width", "width", of_chip + BY_ARROWS, LINE("%d%%", chip->width),
                        "of its stereo spread");
        add_setting(ed, "clock", "clock", of_chip + BY_TYPING, LINE("%u", rig.chips[i].clock),
                    "Hz");
        if (module->chip_count > 1)
            page_add(ed, "remove", "remove-chip", of_chip + BY_ENTER, "with its tracks");
    }
    page_add_heading(ed, "More");
    add_action(ed, "add a chip", "add-chip");
    add_action(ed, "move the track", "move-track");
}

void open_chips(editor *ed) {
    static const page_kind chips = {"Chips",        "Left, Right and Enter change",
                                    fill_chips,     true,
                                    choose_setting, .adjust = adjust_setting};
    page_open(ed, &chips, 0, "");
}

static void fill_chip_kinds(editor *ed) {
    const ctq_chip_kind *kind;
    for (uint32_t i = 0; (kind = ctq_chip_kind_at(i)); i++)
        page_add(ed, kind->name, LINE("%s %s", ed->page.mode ? "new" : "add-chip", kind->name), 0,
                 "%s, %d voices", kind->title, kind->voice_count);
}

void open_chip_kinds(editor *ed, bool for_new_song) {
    static const page_kind kinds = {"Choose a chip", "Enter chooses", fill_chip_kinds,
                                    .stays = false};
    page_open(ed, &kinds, for_new_song, for_new_song ? "for a new song" : "to add");
}

static void fill_tracks(editor *ed) {
    for (int track = 0; track < track_count(ed); track++) {
        ctq_track t = track_of(ed, track);
        const ctq_voice *voice = &t.kind->voices[t.voice];
        if (t.voice == 0)
            page_add_heading(ed, t.kind->title);
        if (track != ed->at.track)
            page_add(ed, LINE("%d", track + 1), LINE("move-track %d", track + 1), 0, "%s %s",
                     voice->label, voice->name);
    }
}

void open_tracks(editor *ed) {
    static const page_kind tracks = {"Move the track", "Enter replaces that track", fill_tracks,
                                     .stays = false};
    page_open(ed, &tracks, 0, "to which?");
}

static void fill_songs(editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    for (uint32_t i = 0; i < module->song_count; i++) {
        const ctq_song *song = module->songs[i];
        page_add(ed, LINE("%02X %s", i, song->name), LINE("song %X", i), (int)i + 1,
                 "%d step%s, %.0f BPM", song->orders[0].length,
                 song->orders[0].length == 1 ? "" : "s", ctq_song_bpm(module, i, song->speed_row));
    }
    page_add_heading(ed, "More");
    add_action(ed, "Add", "add-song");
    add_action(ed, "Name", "song-name");
    add_action(ed, "Delete", "delete-song");
}

void open_songs(editor *ed) {
    static const page_kind songs = {"Songs", "Enter chooses", fill_songs, .stays = false};
    page_open(ed, &songs, 0, "");
    page_select_number(ed, ed->at.song + 1);
}

static void fill_patterns(editor *ed) {
    enum { NOTES_SHOWN = 10 };
    ctq_track t = track_of(ed, ed->at.track);
    const ctq_pattern *set = ctq_track_patterns(ed->doc.file.module, (uint32_t)ed->at.track);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
        uint32_t uses = ctq_pattern_uses(ed->doc.file.module, (uint32_t)ed->at.track, i);
        char notes[NOTES_SHOWN * CTQ_NOTE_NAME_SIZE + 1] = "";
        if (uses == 0 && ctq_pattern_is_empty(&set[i]))
            continue;
        for (size_t row = 0, count = 0; row < set[i].length && count < NOTES_SHOWN; row++) {
            if (set[i].cells[row].note == CTQ_NONE)
                continue;
            char *name = notes + count++ * CTQ_NOTE_NAME_SIZE;
            ctq_note_name(&t.kind->voices[t.voice], set[i].cells[row].note, name);
            name[CTQ_NOTE_NAME_SIZE - 1] = ' ';
        }
        page_add(ed, LINE("%02X", i), LINE("pattern %02X", i), (int)i, "%3u use%s  %s", uses,
                 uses == 1 ? " " : "s", ctq_pattern_is_empty(&set[i]) ? "empty" : notes);
    }
}

void open_patterns(editor *ed) {
    static const page_kind patterns = {"Patterns", "Enter puts it on this step", fill_patterns,
                                       .stays = false};
    ctq_track t = track_of(ed, ed->at.track);
    page_open(ed, &patterns, 0, LINE("for %s", t.kind->voices[t.voice].name));
    page_select_number(ed, order_of(ed, ed->at.track)->steps[ed->at.step].pattern);
}

static void fill_clear_data(editor *ed) {
    page_add_heading(ed, "Purge what is unused");
    page_add(ed, "patterns", "purge patterns", 0, "that are in no song");
    page_add(ed, "instruments", "purge instruments", 0, "that are in no pattern");
    page_add(ed, "table rows", "purge tables", 0, "that nothing leads to");
    page_add_heading(ed, "Clear");
    page_add(ed, "this song", "clear-data song", 0, "its steps; the patterns stay");
    page_add(ed, "all songs", "clear-data songs", 0, "leaving one, of one step");
    page_add(ed, "all patterns", "clear-data patterns", 0, "of every chip");
    int tables = track_of(ed, ed->at.track).kind->table_count;
    for (int i = 0; i <= tables; i++) {
        const ctq_table_kind *kind = table_kind_of(ed, i < tables ? i : CTQ_SPEEDS);
        page_add(ed, kind->name, LINE("clear-data %s", kind->name), 0, "every row of %s",
                 kind->title);
    }
}

void open_clear_data(editor *ed) {
    static const page_kind clearing = {"Clear data", "Enter does it, and undo works",
                                       fill_clear_data, .stays = true};
    page_open(ed, &clearing, 0, "");
}

static void fill_devices(editor *ed) {
    engine_device devices[ENGINE_MAX_DEVICES];
    uint32_t count = engine_devices(ed->play.engine, devices);
    page_add_notice(ed, ed->play.view.status);
    if (ed->play.view.address[0])
        page_add_notice(ed, ed->play.view.address);
    for (uint32_t i = 0; i < count; i++)
        page_add(ed, devices[i].name, LINE("audio %s", devices[i].name), 0, "%u Hz%s%s",
                 devices[i].rate, devices[i].is_default ? ", the default" : "",
                 devices[i].in_use ? ", in use" : "");
    page_add(ed, "automatic", "audio default", 0, "chiptrq ssh's link, or else the default device");
    page_add(ed, "web", "audio web", 0, "a web page, reached through ssh -L");
    page_add(ed, "none", "audio none", 0, "no sound; the song goes by the clock");
}

void open_devices(editor *ed) {
    static const page_kind devices = {"Sound", "Enter chooses", fill_devices, .stays = false};
    page_open(ed, &devices, 0, "");
}

static void fill_messages(editor *ed) {
    const ctq_report *report = &ed->report;
    if (report->error[0])
        page_add(ed, "error", "", 0, "%s", report->error);
    for (uint32_t i = 0; i < report->note_count; i++)
        page_add(ed, LINE("%u", i + 1), "", 0, "%s", report->notes[i]);
    if (report->notes_dropped > 0)
        page_add(ed, "", "", 0, "and %u more", report->notes_dropped);
}

void open_messages(editor *ed) {
    static const page_kind messages = {"Messages", "Up and Down show each whole", fill_messages,
                                       .stays = false};
    page_open(ed, &messages, 0, "");
}
