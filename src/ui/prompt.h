// The bottom line, when it is listening: the `:` command line, or a question.

#ifndef UI_PROMPT_H
#define UI_PROMPT_H

#include "chiptrq/report.h"
#include "src/ui/keymap.h"

enum { PROMPT_SIZE = 4096, PROMPT_HISTORY = 16 };

// An action with its text, kept so that it can be run again once a question is answered.
typedef struct {
    const action *action;
    char text[PROMPT_SIZE];
} request;

typedef enum { PROMPT_CLOSED, PROMPT_COMMAND, PROMPT_QUESTION } prompt_mode;

typedef struct {
    prompt_mode mode;
    char text[PROMPT_SIZE];
    size_t caret;

    char history[PROMPT_HISTORY][PROMPT_SIZE]; // newest first
    int recalled;                              // how far back; 0 for the line being typed
    char stem[PROMPT_SIZE];                    // the line before Tab began to cycle
    int tabs;
    char offers[CTQ_LINE_SIZE]; // what could come next, shown above the line

    void (*answer)(editor *ed, bool yes);
    request asked_by;
    bool unseen; // the question has not been drawn yet
} prompt;

// Opens the command line, with this much typed already.
CTQ_PRINTF(2) void prompt_open(editor *ed, const char *format, ...);
// Asks for y or n. Escape drops the question, and `answer` is not called.
CTQ_PRINTF(3)
void prompt_ask(editor *ed, void (*answer)(editor *ed, bool yes), const char *format, ...);
// For an action that is about to destroy something. True once the user has said yes; until then
// it asks, and the action is run again after a yes.
CTQ_PRINTF(2) bool prompt_confirm(editor *ed, const char *format, ...);
void prompt_run_again(editor *ed); // what asked, as confirmed

void prompt_key(editor *ed, keystroke key);
void prompt_insert(editor *ed, keystroke character);

#endif
