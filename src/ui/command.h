// Command lines: an action's name, or the start of just one, and then its text.

#ifndef UI_COMMAND_H
#define UI_COMMAND_H

#include "chiptrq/song.h"
#include "src/ui/options.h"
#include "src/ui/prompt.h"

#define BLANKS " \t"

// The windows in which keys are now looked up, as in action.scope.
uint32_t command_scope(const editor *ed);
// Whether the action can be run at all: the editor and the play view each have their own.
bool command_is_open(const editor *ed, const action *what);
// The action that the line names, or NULL. `text` is what follows.
const action *command_find(const editor *ed, const char *line, const char **text);

void command_run(editor *ed, const char *line);
// An action that needs a text, and is given none, opens the command line for it.
void command_run_action(editor *ed, const action *what, const char *text);

bool command_run_key(editor *ed, keystroke key); // false if the key is bound to nothing here

// Taking a text apart. Those that return false have said what is wrong.

// Copies the first word, and returns what follows it.
const char *command_word(const char *text, char *out, size_t size);
bool command_hex(editor *ed, const char *text, int min, int max, int *value);
bool command_choice(editor *ed, const char *text, choices values, int *value);
// Takes quotes off a path, and puts the home folder for ~.
void command_path(const char *text, char out[PROMPT_SIZE]);
// Copies a name, cleaned for the screen. Two quotation marks stand for no name.
void command_name(char out[CTQ_NAME_SIZE], const char *text);
// False for standard input, a pipe or a device, on which the editor could wait for ever.
bool command_may_read(editor *ed, const char *path);

#endif
