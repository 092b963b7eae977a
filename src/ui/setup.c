#include "src/ui/setup.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/playback/playback.h"

#include <string.h>
#include <strings.h>

static void say_option(editor *ed, option_id option) {
    char value[CTQ_NAME_SIZE];
    const option_kind *kind = option_kind_at(option);
    choice_text(kind->values, ed->options[option], value, sizeof value);
    if (option == OPTION_FOLLOW || (option == OPTION_RECORD && ed->options[option]))
        ed->play.following =
            ed->options[OPTION_FOLLOW] && playback_is_playing(ed) && !ed->grid.mark.on;
    editor_say(ed, "%s %s: %s", kind->name, value, kind->help);
}

void set_option(editor *ed, const char *text) {
    const char *value;
    int option = option_named(text, &value);
    if (option < 0)
        editor_warn(ed, "There is no option \"%.*s\"", (int)strcspn(text, " \t="), text);
    else if (command_choice(ed, value, option_kind_at((uint32_t)option)->values,
                            &ed->options[option]))
        say_option(ed, (option_id)option);
}

// If the cursor has left the playing row, `follow` takes it back instead of turning off.
void toggle_option(editor *ed, int option) {
    bool strayed = option == OPTION_FOLLOW && playback_is_playing(ed) && !ed->play.following;
    ed->options[option] = strayed || !ed->options[option];
    if (option != OPTION_LIVE)
        say_option(ed, (option_id)option);
}

void nudge_octave(editor *ed, int by) {
    int *octave = &ed->options[OPTION_OCTAVE];
    *octave = clamp(*octave + by, 0, option_kind_at(OPTION_OCTAVE)->values.max);
}

void cycle_edit_step(editor *ed) {
    enum { LONGEST = 8 };
    int *step = &ed->options[OPTION_EDIT_STEP];
    *step = *step == 0 ? 1 : *step >= LONGEST ? 0 : 2 * *step;
    say_option(ed, OPTION_EDIT_STEP);
}

// What follows the key's name; NULL once it has said what is wrong.
static const char *take_key(editor *ed, const char *text, keystroke *key) {
    char name[CTQ_NAME_SIZE];
    const char *rest = command_word(text, name, sizeof name);
    *key = key_parse(name);
    if (*key != PRESS_NOTHING)
        return rest;
    editor_warn(ed, "\"%s\" is not a key that a terminal can send", name);
    return NULL;
}

void bind_key(editor *ed, const char *text) {
    keystroke key;
    const char *line = take_key(ed, text, &key), *argument;
    if (!line)
        return;
    const action *what = command_find(ed, line, &argument);
    if (!what)
        editor_warn(ed, "There is no action \"%s\"", line);
    else if (*argument && !what->with)
        editor_warn(ed, "%s takes nothing after its name", what->name);
    else if (!keymap_bind(&ed->keys, key, what, argument))
        editor_warn(ed, "There is no room for that binding");
}

void unbind_key(editor *ed, const char *text) {
    keystroke key;
    if (take_key(ed, text, &key))
        keymap_unbind(&ed->keys, key);
}

void set_colour(editor *ed, const char *text) {
    char name[CTQ_NAME_SIZE];
    const char *shade = command_word(text, name, sizeof name);
    for (uint32_t i = 0; colour_kind_at(i); i++) {
        if (strcasecmp(colour_kind_at(i)->name, name) != 0)
            continue;
        if (!theme_set(&ed->colours, (colour)i, shade))
            editor_warn(ed, "\"%s\" is not a colour's name, 0 to 255, #RRGGBB or default", shade);
        return;
    }
    editor_warn(ed, "Nothing on the screen is called \"%s\"", name);
}

void open_command_line(editor *ed) {
    prompt_open(ed, "%s", "");
}

void repaint(editor *ed) {
    if (ed->terminal)
        terminal_repaint(ed->terminal);
}

void suspend(editor *ed) {
    if (!ed->terminal)
        return;
    if (editor_is_modified(ed))
        autosave_now(ed->doc.autosave, ed->doc.file.module, NULL);
    terminal_suspend(ed->terminal);
}
