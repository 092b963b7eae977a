// The actions that belong to no one area, and the order of all the groups.

#include "src/ui/document/actions.h"
#include "src/ui/action.h"
#include "src/ui/complete.h"
#include "src/ui/config.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/document/pages.h"
#include "src/ui/document/save.h"
#include "src/ui/grid/actions.h"
#include "src/ui/grid/move.h"
#include "src/ui/help.h"
#include "src/ui/instruments/actions.h"
#include "src/ui/instruments/presets.h"
#include "src/ui/menu.h"
#include "src/ui/pattern/actions.h"
#include "src/ui/play_view/actions.h"
#include "src/ui/playback/actions.h"
#include "src/ui/playback/playback.h"
#include "src/ui/setup.h"

#include <stddef.h>

// clang-format off
static const action basic_group[] = {
    GROUP_TITLE("The basics"),
    {"play", "Space", "play from the top of this step, or stop", IN_SONG, RUN(play_or_stop)},
    {"next-window", "Tab", "go to the next window", IN_EDITOR, BY(cycle_windows, 1)},
    {"presets", "Ctrl-P", "hear the chip's preset sounds, and pick one", IN_SONG,
        WITH(open_presets, "[NAME]")},
    {"undo", "Ctrl-Z", "undo", IN_SONG, BY(editor_undo, -1)},
    {"redo", "Ctrl-Y", "redo", IN_SONG, BY(editor_undo, 1)},
    {"save", "Ctrl-S", "save, under a new name if one is given", IN_SONG, PATH(save, "[FILE]")},
    {"quit", "Ctrl-Q", "quit, asking about unsaved changes", IN_ALL, RUN(quit)},
    {"menu", "\\ F10", "open the menu", IN_SONG, RUN(open_menu)},
    {"command-line", ":", "run any action by name; Tab completes", IN_ALL, RUN(open_command_line)},
    {"help", "? F1", "list and search the keys and commands", IN_ALL, WITH(open_help, "[WORD]")},
};

static const action setup_group[] = {
    GROUP_TITLE("Setting up"),
    {"options", NULL, "open the options page", IN_EDITOR, RUN(open_options)},
    {"set", NULL, "set an option", IN_ALL, WITH(set_option, "OPTION [VALUE]"),
        .complete = complete_options, .in_config = true},
    {"save-options", NULL, "keep the present options in the config file", IN_ALL,
        RUN(config_save_options)},
    {"bind", NULL, "have a key run an action", IN_ALL, WITH(bind_key, "KEY ACTION [TEXT]"),
        .in_config = true},
    {"unbind", NULL, "have a key do nothing", IN_ALL, WITH(unbind_key, "KEY"), .in_config = true},
    {"colour", NULL, "change a colour", IN_ALL, WITH(set_colour, "PART COLOUR"),
        .complete = complete_colours, .in_config = true},
    {"redraw", "Ctrl-L", "draw the screen afresh", IN_ALL, RUN(repaint)},
    {"suspend", "Ctrl-\\", "stop, and go back to the shell", IN_ALL, RUN(suspend)},
};
// clang-format on

static const action_group basic_actions = ACTION_GROUP(basic_group);
static const action_group setup_actions = ACTION_GROUP(setup_group);

const action *action_at(uint32_t index) {
    static const action_group *const groups[] = {
        &basic_actions,    &play_view_actions, &entry_actions,      &playback_actions,
        &move_actions,     &block_actions,     &pattern_actions,    &arrange_actions,
        &property_actions, &chip_actions,      &instrument_actions, &sequence_actions,
        &wave_actions,     &file_actions,      &setup_actions,      NULL};
    for (const action_group *const *group = groups; *group; group++) {
        if (index < (*group)->count)
            return &(*group)->rows[index];
        index -= (*group)->count;
    }
    return NULL;
}
