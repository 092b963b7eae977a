#include "src/ui/help.h"

#include "src/ui/command.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/effects.h"
#include "src/ui/playback/piano.h"
#include "src/ui/view.h"

#include <stdio.h>

static void add_master_commands(editor *ed) {
    const ctq_command *command;
    page_add_heading(ed, "Commands of the master track");
    for (uint32_t i = 0; (command = ctq_master_command_at(i)); i++)
        page_add(ed, LINE("%c00-%c%02X", command->key, command->key, command->max), "", 0, "%s: %s",
                 command->name, command->hint);
}

static void add_effects(editor *ed) {
    const ctq_chip_kind *kind = track_of(ed, ed->at.track).kind;
    page_add_heading(ed, LINE("Commands of %s", kind->title));
    for (const ctq_command *c = kind->commands; c < kind->commands + kind->command_count; c++)
        page_add_effect(ed, c, LINE("%c00-%c%02X", c->key, c->key, c->max), c->name);
}

static void add_how_to(editor *ed) {
    static const char *const words[CTQ_HOW_COUNT] = {
        [CTQ_HOW_VIBRATO] = "vibrato", [CTQ_HOW_ARPEGGIO] = "arpeggio",
        [CTQ_HOW_FADE] = "fade",       [CTQ_HOW_PORTAMENTO] = "portamento",
        [CTQ_HOW_ECHO] = "echo",       [CTQ_HOW_RELEASE] = "release",
        [CTQ_HOW_SWING] = "swing",     [CTQ_HOW_ENVELOPE] = "envelope",
        [CTQ_HOW_PULSE] = "pulse",     [CTQ_HOW_FILTER] = "filter"};
    const ctq_chip_kind *kind = track_of(ed, ed->at.track).kind;
    if (!kind->how_to)
        return;
    page_add_heading(ed, LINE("How it is done on %s", kind->title));
    for (int how = 0; how < CTQ_HOW_COUNT; how++)
        page_add(ed, words[how], "", 0, "%s", kind->how_to[how]);
}

static void add_fields(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    page_add_heading(ed, kind->title);
    for (int i = 0; i < kind->field_count; i++)
        page_add(ed, kind->fields[i].name, "", 0, "%s", kind->fields[i].hint);
}

static bool is_on_effect(const editor *ed) {
    return command_scope(ed) == IN_PATTERN && ed->at.part >= PART_EFFECT;
}

static void add_typing(editor *ed) {
    page_add_heading(ed, "Typing");
    page_add(ed, piano_hint(ed), "", 0, "%s",
             ed->options[OPTION_ENTRY] == ENTRY_JR
                 ? "notes, spelled; o is key off, z ends the pattern"
                 : "notes, as on a piano; the row above is an octave up");
    page_add(ed, "0-9 a-f", "", 0, "numbers, in hex; a command is its letter and two digits");
    if (ed->at.window == WINDOW_TABLE)
        add_fields(ed);
    if (ed->at.window == WINDOW_ARRANGER)
        add_master_commands(ed);
    add_how_to(ed);
    if (!is_on_effect(ed))
        add_effects(ed);
}

static void fill(editor *ed) {
    const action *what;
    const char *heading = NULL;
    int groups = 0;
    if (is_on_effect(ed))
        add_effects(ed);
    if (ed->view->add_help)
        ed->view->add_help(ed);
    for (uint32_t i = 0; (what = action_at(i)); i++) {
        if (!what->name && groups++ == 1 && ed->view->has_cursor)
            add_typing(ed);
        if (!what->name)
            heading = what->help;
        if (!command_is_open(ed, what))
            continue;
        char keys[CTQ_NAME_SIZE] = "";
        if (what->scope & command_scope(ed))
            keymap_keys(&ed->keys, what, MAX_BINDINGS, keys, sizeof keys);
        if (!keys[0])
            snprintf(keys, sizeof keys, ":%s", what->name);
        if (heading)
            page_add_heading(ed, heading);
        heading = NULL;
        page_add(ed, keys, what->name, 0, "%s", what->help);
    }
}

static const page_kind help_page = {"Help", "Enter runs it", fill, .stays = false};

void open_help(editor *ed, const char *text) {
    char subject[CTQ_NAME_SIZE];
    snprintf(subject, sizeof subject, "for the %s",
             ed->view->has_cursor && !ed->view->keys ? window_of(ed)->name : ed->view->name);
    page_open(ed, &help_page, 0, subject);
    page_search(ed, text);
}
