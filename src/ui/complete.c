#include "src/ui/complete.h"

#include "src/ui/command.h"
#include "src/ui/editor.h"
#include "src/ui/folder.h"

#include <stdio.h>
#include <string.h>

struct completion {
    const char *line;
    const char *word; // the end of the line, which candidates must begin with
    const action *action;
    int count;
    int wanted;
    char shared[CTQ_LINE_SIZE];
    char picked[CTQ_LINE_SIZE];
    char all[CTQ_LINE_SIZE];
};

void complete_offer(completion *c, const char *word, const char *ending) {
    if (strncmp(word, c->word, strlen(c->word)) != 0)
        return;
    char whole[CTQ_LINE_SIZE];
    snprintf(whole, sizeof whole, "%s%s", word, ending);
    if (c->count == 0)
        memcpy(c->shared, whole, sizeof whole);
    if (c->count++ == c->wanted)
        memcpy(c->picked, whole, sizeof whole);
    size_t same = 0, used = strlen(c->all);
    while (whole[same] && whole[same] == c->shared[same])
        same++;
    while (same > 0 && (c->shared[same] & 0xc0) == 0x80)
        same--;
    c->shared[same] = 0;
    snprintf(c->all + used, sizeof c->all - used, "%s%s  ", word, ending[0] == '/' ? "/" : "");
}

static void gather(editor *ed, const char *line, int wanted, completion *c) {
    *c = (completion){.line = line, .word = line + strspn(line, " "), .wanted = wanted};
    const action *what;
    if (strchr(c->word, ' ')) {
        c->action = command_find(ed, line, &c->word);
        if (c->action && c->action->complete)
            c->action->complete(ed, c);
        return;
    }
    for (uint32_t i = 0; (what = action_at(i)); i++)
        if (command_is_open(ed, what))
            complete_offer(c, what->name, what->with ? " " : "");
}

static void finish(const completion *c, const char *word, char out[PROMPT_SIZE]) {
    snprintf(out, PROMPT_SIZE, "%.*s%s", (int)(c->word - c->line), c->line, word);
}

bool complete_shared(editor *ed, const char *line, char out[PROMPT_SIZE]) {
    completion c;
    gather(ed, line, 0, &c);
    finish(&c, c.shared, out);
    return c.count > 0;
}

int complete_count(editor *ed, const char *line) {
    completion c;
    gather(ed, line, 0, &c);
    return c.count;
}

void complete_pick(editor *ed, const char *line, int index, char out[PROMPT_SIZE]) {
    completion c;
    gather(ed, line, index, &c);
    finish(&c, c.picked, out);
}

void complete_describe(editor *ed, const char *line, char *out, size_t size) {
    completion c;
    const char *text;
    gather(ed, line, 0, &c);
    const action *what = c.action ? c.action : c.count == 1 ? command_find(ed, line, &text) : NULL;
    bool lists =
        c.count > 0 && (!what || (c.action && (c.word[0] || what->complete != complete_paths)));
    if (lists || !what)
        snprintf(out, size, "%s", c.all);
    else
        snprintf(out, size, "%s%s%s: %s", what->name, what->with ? " " : "",
                 what->with ? what->usage : "", what->help);
}

static void offer_entry(void *user, const char *name, bool is_folder) {
    completion *c = user;
    if (name[0] != '.' || c->word[0] == '.')
        complete_offer(c, name, is_folder ? "/" : "");
}

void complete_paths(editor *ed, completion *c) {
    (void)ed;
    char typed[PROMPT_SIZE] = ".", folder[PROMPT_SIZE];
    const char *slash = strrchr(c->word, '/');
    if (slash) {
        snprintf(typed, sizeof typed, "%.*s", (int)(slash + 1 - c->word), c->word);
        c->word = slash + 1;
    }
    command_path(typed, folder);
    folder_list(folder, c->word, offer_entry, c);
}

void complete_usage(editor *ed, completion *c) {
    (void)ed;
    for (const char *at = c->action->usage; *(at += strspn(at, "[|]"));) {
        char word[CTQ_NAME_SIZE];
        size_t length = strcspn(at, "|]");
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        complete_offer(c, word, "");
        at += length;
    }
}

void complete_options(editor *ed, completion *c) {
    (void)ed;
    char name[CTQ_NAME_SIZE];
    bool named = strchr(c->word, ' ');
    if (named)
        c->word = command_word(c->word, name, sizeof name);
    const option_kind *kind;
    for (uint32_t i = 0; (kind = option_kind_at(i)); i++) {
        if (!named)
            complete_offer(c, kind->name, " ");
        else if (strcmp(kind->name, name) == 0)
            for (const char *const *word = kind->values.words; word && *word; word++)
                complete_offer(c, *word, "");
    }
}

void complete_colours(editor *ed, completion *c) {
    (void)ed;
    for (uint32_t i = 0; colour_kind_at(i); i++)
        complete_offer(c, colour_kind_at(i)->name, " ");
}
