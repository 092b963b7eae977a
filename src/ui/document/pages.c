#include "src/ui/document/pages.h"

#include "lib/player/tempo.h"
#include "src/ui/command.h"

#include <string.h>

// Settings. An item's number says how it is changed, and on the chips page, of which chip it is.

enum { BY_ENTER, BY_ARROWS, BY_TYPING, WAYS };

static void add_setting(editor *ed, const char *label, const char *command, int number,
                        const char *value, const char *help) {
    page_add(ed, label, command, number, "%-8s %s", value, help);
}

static void go_to_chip(editor *ed, const page_item *item) {
    if (item->number >= WAYS && cursor_chip(ed) != (uint32_t)(item->number / WAYS - 1)) {
        ed->grid.mark.on = false;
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
    page_add_action(ed, "keep these", "save-options");
    page_add_heading(ed, "The song; these are saved with it");
    add_setting(ed, "title", "title", BY_TYPING, module->title, "");
    add_setting(ed, "author", "author", BY_TYPING, module->author, "");
    add_setting(ed, "song-name", "song-name", BY_TYPING, song->name, "");
    add_setting(ed, "comment", "comment", BY_ENTER,
                LINE("%.*s", (int)strcspn(module->comment, "\n"), module->comment), "");
    add_setting(ed, "bpm", "bpm", BY_TYPING, LINE("%.1f", ed->doc.bpm), "beats a minute");
    add_setting(ed, "tempo", "tempo", BY_TYPING, LINE("%d", song->tempo),
                "the BPM that speed 6 gives; at 0, speeds count frames");
    add_setting(ed, "speed", "speed", BY_ARROWS, LINE("%d", song->speed),
                "at the start; 0 follows the speed table");
    add_setting(ed, "metre", "metre", BY_TYPING,
                LINE("%u %u", song_beat_rows(song), song_bar_rows(song)),
                "rows in a beat, and in a bar");
    add_setting(ed, "pitch-mode", "pitch-mode", BY_ARROWS, song->period_pitch ? "period" : "linear",
                "what the standard driver's slides go by");
    add_setting(ed, "region", "region", BY_ARROWS, module->region == CTQ_PAL ? "pal" : "ntsc",
                "the chips' clocks and the frame rate");
    add_setting(ed, "frame-rate", "frame-rate", BY_TYPING, LINE("%g", song->rate / 1000.0),
                "frames a second; 0 is the machine's own");
    add_setting(ed, "calls", "calls", BY_ARROWS, LINE("%d", song->calls),
                "times a frame that the driver runs");
    add_setting(ed, "free-run", "free-run", BY_ARROWS, song->free_running ? "on" : "off",
                "each track goes to its next step on its own");
    page_add_tables(ed, CTQ_SETTINGS);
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
    page_add_action(ed, "add a chip", "add-chip");
    page_add_action(ed, "move the track", "move-track");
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
