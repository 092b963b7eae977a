#include "src/ui/command.h"

#include "src/ui/document/change.h"
#include "src/ui/editor.h"
#include "src/ui/view.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Other names for commands: vi's, and American spelling.
static const char *const aliases[][2] = {
    {"w", "save"},      {"write", "save"}, {"w!", "save!"},     {"wq", "save-quit"},
    {"x", "save-quit"}, {"q", "quit"},     {"q!", "quit!"},     {"e", "open"},
    {"edit", "open"},   {"h", "help"},     {"color", "colour"}, {"normalize", "normalise"},
};

// The commands of release 1.0.0. What was the start of just one of them still names that one,
// whatever commands have been added since.
static const char first_commands[] =
    " "
    "play next-window presets undo redo save quit menu command-line help pause forward rewind "
    "next previous next-file previous-file pick-next pick-previous silence leave key-off gate-on "
    "tie clear rub-out again value increase decrease increase-far decrease-far octave-up "
    "octave-down next-instrument previous-instrument edit-step live play-song play-step play-row "
    "play-marker set-marker stop follow mute solo unmute audio midi sync up down left right "
    "page-up page-down top bottom next-track previous-track next-step previous-step goto "
    "previous-window pattern-window arranger instruments song-info table follow-link back cancel "
    "mark mark-all mark-up mark-down mark-left mark-right copy cut paste merge paste-insert "
    "transpose interpolate reverse expand shrink set-instrument insert-row delete-row rotate "
    "add-step clone-step new-pattern clone pattern next-pattern previous-pattern transposes "
    "loop-here pattern-length length song add-song delete-song clear-data purge title author "
    "song-name bpm region frame-rate calls free-run chips add-chip remove-chip model level pan "
    "width clock move-track name use-row take-instrument import-sample export-sample loop-sample "
    "load-kit open new demo save! save-quit quit! render export export-song recover messages "
    "options set bind unbind colour redraw suspend ";

uint32_t command_scope(const editor *ed) {
    if (ed->view->keys)
        return ed->view->keys;
    return ed->view->has_cursor ? 1U << ed->at.window : ed->view->scope;
}

bool command_is_open(const editor *ed, const action *what) {
    return what->name && (what->scope & ed->view->scope);
}

const char *command_word(const char *text, char *out, size_t size) {
    text += strspn(text, BLANKS);
    size_t length = strcspn(text, BLANKS);
    snprintf(out, size, "%.*s", (int)length, text);
    return text + length + strspn(text + length, BLANKS);
}

const action *command_find(const editor *ed, const char *line, const char **text) {
    char word[CTQ_NAME_SIZE];
    *text = command_word(line + strspn(line, BLANKS ":"), word, sizeof word);
    const char *name = word;
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcasecmp(word, aliases[i][0]) == 0)
            name = aliases[i][1];
    const action *what, *begun[2] = {NULL}; // by whether they are among the first commands
    int matches[2] = {0};
    for (uint32_t i = 0; (what = action_at(i)); i++) {
        if (what->name && strcasecmp(what->name, name) == 0)
            return what;
        if (command_is_open(ed, what) && strncasecmp(what->name, name, strlen(name)) == 0) {
            bool is_first = strstr(first_commands, LINE(" %s ", what->name));
            begun[is_first] = what;
            matches[is_first]++;
        }
    }
    bool any_first = matches[true] > 0;
    return matches[any_first] == 1 ? begun[any_first] : NULL;
}

void command_run_action(editor *ed, const action *what, const char *text) {
    request now = {.action = what};
    size_t length = strnlen(text, sizeof now.text - 1);
    while (length > 0 && strchr(BLANKS, text[length - 1]))
        length--;
    memcpy(now.text, text, length);
    ed->running = now;
    ed->grid.typing.keys = 0;
    editor_settle(ed);
    if (!command_is_open(ed, what))
        editor_warn(ed, "%s works only in the %s", what->name,
                    what->scope & IN_EDITOR       ? "editor"
                    : what->scope & IN_INSTRUMENT ? "instrument's page"
                    : what->scope & IN_SAMPLE     ? "sample's page"
                                                  : "play view");
    else if (length > 0 && !what->with)
        editor_warn(ed, "%s takes nothing after its name", what->name);
    else if (length == 0 && what->with && what->usage[0] != '[')
        prompt_open(ed, "%s ", what->name);
    else if (what->with)
        what->with(ed, now.text);
    else if (what->by)
        what->by(ed, what->amount);
    else
        what->run(ed);
    editor_settle(ed);
}

void command_run(editor *ed, const char *line) {
    const char *text;
    const action *what = command_find(ed, line, &text);
    if (what)
        command_run_action(ed, what, text);
    else
        editor_warn(ed, "No command \"%.*s\". Tab completes a name, and %s lists them all",
                    (int)strcspn(line, BLANKS), line, keymap_label(&ed->keys, "help").text);
}

bool command_hex(editor *ed, const char *text, int min, int max, int *value) {
    char *end;
    const char *digits = text + (text[0] == '$');
    long number = strtol(digits, &end, 16);
    if (end == digits || *end || number < min || number > max)
        return editor_warn(ed, "\"%s\" is not a hex number from %02X to %02X", text, min, max);
    *value = (int)number;
    return true;
}

bool command_choice(editor *ed, const char *text, choices values, int *value) {
    char wanted[CTQ_LINE_SIZE];
    choices_text(values, wanted, sizeof wanted);
    return choice_parse(values, text, value) || editor_warn(ed, "\"%s\" is not %s", text, wanted);
}

void command_path(const char *text, char out[PROMPT_SIZE]) {
    size_t length = strlen(text);
    if (length >= 2 && strchr("\"'", text[0]) && text[length - 1] == text[0]) {
        text++;
        length -= 2;
    }
    const char *home = getenv("HOME");
    bool at_home = home && text[0] == '~' && (length == 1 || text[1] == '/');
    snprintf(out, PROMPT_SIZE, "%s%.*s", at_home ? home : "", (int)length - at_home,
             text + at_home);
}

bool command_may_read(editor *ed, const char *path) {
    struct stat status;
    if (strcmp(path, "-") == 0)
        return editor_warn(ed, "Standard input can only be named on the command line");
    return stat(path, &status) != 0 || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode) ||
           editor_warn(ed, "%s is not an ordinary file", path);
}

void command_name(char out[CTQ_NAME_SIZE], const char *text) {
    memset(out, 0, CTQ_NAME_SIZE);
    ctq_clean_text(out, CTQ_NAME_SIZE, text, strcmp(text, "\"\"") == 0 ? 0 : strlen(text));
}

bool command_run_key(editor *ed, keystroke key) {
    const binding *bound = keymap_find(&ed->keys, key, command_scope(ed));
    if (!bound)
        return false;
    page_close(ed);
    command_run_action(ed, bound->action, bound->text);
    return true;
}
