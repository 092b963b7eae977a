#include "src/ui/prompt.h"

#include "lib/base/text.h"
#include "src/ui/command.h"
#include "src/ui/complete.h"
#include "src/ui/editor.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void set_line(editor *ed, const char *text) {
    prompt *p = &ed->prompt;
    snprintf(p->text, sizeof p->text, "%s", text);
    p->caret = strlen(p->text);
}

void prompt_open(editor *ed, const char *format, ...) {
    prompt *p = &ed->prompt;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(p->text, sizeof p->text, format, arguments);
    va_end(arguments);
    p->mode = PROMPT_COMMAND;
    p->caret = strlen(p->text);
    p->recalled = p->tabs = 0;
    complete_describe(ed, p->text, p->offers, sizeof p->offers);
}

static void ask(editor *ed, void (*answer)(editor *, bool), const char *format, va_list arguments) {
    prompt *p = &ed->prompt;
    vsnprintf(p->text, sizeof p->text, format, arguments);
    p->mode = PROMPT_QUESTION;
    p->unseen = true;
    p->answer = answer;
    p->asked_by = ed->running;
}

void prompt_ask(editor *ed, void (*answer)(editor *ed, bool yes), const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    ask(ed, answer, format, arguments);
    va_end(arguments);
}

void prompt_run_again(editor *ed) {
    request again = ed->prompt.asked_by;
    ed->confirmed = true;
    command_run_action(ed, again.action, again.text);
    ed->confirmed = false;
}

static void run_again_if(editor *ed, bool yes) {
    if (yes)
        prompt_run_again(ed);
}

bool prompt_confirm(editor *ed, const char *format, ...) {
    if (ed->confirmed)
        return true;
    va_list arguments;
    va_start(arguments, format);
    ask(ed, run_again_if, format, arguments);
    va_end(arguments);
    return false;
}

static void answer_question(editor *ed, keystroke key) {
    bool yes = key == 'y' || key == 'Y', no = key == 'n' || key == 'N';
    if (yes || no || key == PRESS_ESCAPE || key == PRESS_CTRL('C'))
        ed->prompt.mode = PROMPT_CLOSED;
    if (yes || no)
        ed->prompt.answer(ed, yes);
}

void prompt_insert(editor *ed, keystroke character) {
    prompt *p = &ed->prompt;
    uint8_t bytes[TEXT_MAX_BYTES];
    size_t length = strlen(p->text),
           count = key_is_text(character) ? text_encode(character, bytes) : 0;
    if (p->mode != PROMPT_COMMAND || length + count >= sizeof p->text)
        return;
    memmove(p->text + p->caret + count, p->text + p->caret, length - p->caret + 1);
    memcpy(p->text + p->caret, bytes, count);
    p->caret += count;
    p->tabs = 0;
}

static size_t character_before(const prompt *p) {
    size_t at = p->caret;
    while (at > 0 && (p->text[--at] & 0xc0) == 0x80)
        continue;
    return at;
}

static size_t character_after(const prompt *p) {
    size_t at = p->caret;
    if (p->text[at])
        text_decode((const uint8_t *)p->text, strlen(p->text), &at);
    return at;
}

static size_t word_before(const prompt *p) {
    size_t at = p->caret > 0 ? p->caret - 1 : 0;
    while (at > 0 && p->text[at - 1] != ' ' && p->text[at - 1] != '/')
        at--;
    return at;
}

static void erase(prompt *p, size_t from, size_t to) {
    memmove(p->text + from, p->text + to, strlen(p->text + to) + 1);
    p->caret = from;
}

static void recall(editor *ed, int by) {
    prompt *p = &ed->prompt;
    int wanted = clamp(p->recalled + by, 0, PROMPT_HISTORY);
    if (wanted == 0 || p->history[wanted - 1][0]) {
        p->recalled = wanted;
        set_line(ed, wanted ? p->history[wanted - 1] : "");
    }
}

// The first Tab adds what all candidates share; if that is nothing, each Tab takes the next.
static void complete(editor *ed, int by) {
    prompt *p = &ed->prompt;
    char line[PROMPT_SIZE];
    if (p->tabs == 0) {
        memcpy(p->stem, p->text, sizeof p->stem);
        if (complete_shared(ed, p->stem, line) && strlen(line) > strlen(p->stem)) {
            set_line(ed, line);
            return;
        }
    }
    int count = complete_count(ed, p->stem);
    if (count == 0)
        return;
    int index = p->tabs == 0 && by < 0 ? count - 1 : (p->tabs - 1 + by + count) % count;
    p->tabs = index + 1;
    complete_pick(ed, p->stem, index, line);
    set_line(ed, line);
}

static void enter(editor *ed) {
    prompt *p = &ed->prompt;
    p->mode = PROMPT_CLOSED;
    if (!p->text[0])
        return;
    if (strcmp(p->text, p->history[0]) != 0) {
        memmove(p->history[1], p->history[0], sizeof p->history - sizeof p->history[0]);
        memcpy(p->history[0], p->text, sizeof p->text);
    }
    command_run(ed, p->history[0]);
}

static void edit_line(editor *ed, keystroke key) {
    prompt *p = &ed->prompt;
    if (key == PRESS_ESCAPE || key == PRESS_CTRL('C') || (key == PRESS_BACKSPACE && !p->text[0]))
        p->mode = PROMPT_CLOSED;
    else if (key == PRESS_BACKSPACE)
        erase(p, character_before(p), p->caret);
    else if (key == PRESS_DELETE || key == PRESS_CTRL('D'))
        erase(p, p->caret, character_after(p));
    else if (key == PRESS_CTRL('W') || key == PRESS_CTRL('U'))
        erase(p, key == PRESS_CTRL('W') ? word_before(p) : 0, p->caret);
    else if (key == PRESS_LEFT || key == PRESS_RIGHT)
        p->caret = key == PRESS_LEFT ? character_before(p) : character_after(p);
    else if (key == PRESS_HOME || key == PRESS_CTRL('A'))
        p->caret = 0;
    else if (key == PRESS_END || key == PRESS_CTRL('E'))
        p->caret = strlen(p->text);
    else if (key == PRESS_UP || key == PRESS_DOWN)
        recall(ed, key == PRESS_UP ? 1 : -1);
    else
        prompt_insert(ed, key);
    p->tabs = 0;
}

void prompt_key(editor *ed, keystroke key) {
    prompt *p = &ed->prompt;
    if (p->mode == PROMPT_QUESTION) {
        answer_question(ed, key);
    } else if (key == PRESS_ENTER) {
        enter(ed);
    } else {
        if ((key & ~(keystroke)WITH_SHIFT) == PRESS_TAB)
            complete(ed, key == PRESS_TAB ? 1 : -1);
        else
            edit_line(ed, key);
        complete_describe(ed, p->tabs ? p->stem : p->text, p->offers, sizeof p->offers);
    }
}
