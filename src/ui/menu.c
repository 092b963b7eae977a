#include "src/ui/menu.h"

#include "src/ui/command.h"
#include "src/ui/grid/window.h"

static void fill_menu(editor *ed) {
    static const char *const items[][2] = {
        {"Presets", "presets"},
        {"Take instrument", "take-instrument"},
        {"Edit instrument", "edit-instrument"},
        {"Edit sample", "sample"},
        {"Save instrument", "save-instrument"},
        {"Load instrument", "load-instrument"},
        {"Chips", "chips"},
        {"Songs", "song"},
        {"Patterns", "pattern"},
        {"Options", "options"},
        {"Audio", "audio"},
        {"Clear data", "clear-data"},
        {"New", "new"},
        {"Open", "open"},
        {"Demo", "demo"},
        {"Save", "save"},
        {"Render", "render"},
        {"Export", "export"},
        {"Sections", "sections"},
        {"Find", "find"},
        {"Replace", "replace"},
        {"Record", "record"},
        {"Metronome", "metronome"},
        {"Notes only", "compact"},
        {"Whole height", "tall"},
        {"Save options", "save-options"},
        {"Help", "help"},
        {"Quit", "quit"},
    };
    for (size_t i = 0; i < sizeof items / sizeof *items; i++) {
        page_add_action(ed, items[i][0], items[i][1]);
        if (i == 1)
            page_add_tables(ed, CTQ_PAGE);
    }
}

void open_menu(editor *ed) {
    static const page_kind menu = {"Menu", "Enter chooses", fill_menu, .stays = false};
    page_open(ed, &menu, 0, "");
}
