#include "src/ui/help.h"

#include "src/ui/command.h"
#include "src/ui/grid/window.h"
#include "src/ui/playback/piano.h"
#include "src/ui/view.h"

#include <stdio.h>

static void add_commands(editor *ed, const char *title, grid_value v) {
    const ctq_command *command;
    page_add_heading(ed, title);
    for (uint32_t i = 0;
         (command = v.kind ? (i < v.kind->command_count ? &v.kind->commands[i] : NULL)
                           : value_command_at(v, i));
         i++) {
        char label[CTQ_NAME_SIZE];
        snprintf(label, sizeof label, "%c00-%c%02X", command->key, command->key, command->max);
        page_add(ed, label, "", 0, "%s: %s", command->name, command->hint);
    }
}

static void add_fields(editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    page_add_heading(ed, kind->title);
    for (int i = 0; i < kind->field_count; i++)
        page_add(ed, kind->fields[i].name, "", 0, "%s", kind->fields[i].hint);
}

static void add_typing(editor *ed) {
    char title[CTQ_LINE_SIZE];
    const ctq_chip_kind *kind = track_of(ed, ed->at.track).kind;
    page_add_heading(ed, "Typing");
    page_add(ed, piano_hint(ed), "", 0, "%s",
             ed->options[OPTION_ENTRY] == ENTRY_JR
                 ? "notes, spelled; o is key off, z ends the pattern"
                 : "notes, as on a piano; the row above is an octave up");
    page_add(ed, "0-9 a-f", "", 0, "numbers, in hex; a command is its letter and two digits");
    if (ed->at.window == WINDOW_TABLE)
        add_fields(ed);
    if (ed->at.window == WINDOW_ARRANGER)
        add_commands(ed, "Commands of the master track", (grid_value){.type = VALUE_MASTER});
    snprintf(title, sizeof title, "Commands of %s", kind->title);
    add_commands(ed, title, (grid_value){.type = VALUE_COMMAND, .kind = kind});
}

static void fill(editor *ed) {
    const action *what;
    const char *heading = NULL;
    int groups = 0;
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
             ed->view->has_cursor ? window_of(ed)->name : ed->view->name);
    page_open(ed, &help_page, 0, subject);
    ctq_clean_text(ed->page.filter, sizeof ed->page.filter, text, sizeof ed->page.filter);
    page_refill(ed);
}
