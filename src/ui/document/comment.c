#include "src/ui/document/comment.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"

#include <string.h>

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line != 0);
}

// Lines count from 1. Past the last is the comment's end.
static const char *line_at(const char *comment, int number) {
    while (--number > 0)
        comment = next_line(comment);
    return comment;
}

static int line_count(const char *comment) {
    int count = 0;
    for (; *comment; comment = next_line(comment))
        count++;
    return count;
}

// No text deletes the line, and two quotation marks make it blank.
static void replace_line(editor *ed, int number, const char *text) {
    const char *old = ed->doc.file.module->comment, *line = line_at(old, number);
    char clean[PROMPT_SIZE];
    ctq_clean_text(clean, sizeof clean, text, strcmp(text, "\"\"") == 0 ? 0 : strlen(text));
    ctq_buffer whole = {0};
    bool is_ended = line == old || line[-1] == '\n';
    buffer_printf(&whole, "%.*s%s%s%s%s", (int)(line - old), old, is_ended ? "" : "\n", clean,
                  *text ? "\n" : "", next_line(line));
    // Only a blank last line needs its line feed.
    if (whole.size > 1 && whole.bytes[whole.size - 1] == '\n' &&
        whole.bytes[whole.size - 2] != '\n')
        whole.size--;
    if (whole.failed || whole.size >= CTQ_COMMENT_SIZE) {
        editor_warn(ed, "A comment holds %d bytes", CTQ_COMMENT_SIZE - 1);
    } else {
        char *comment = editor_change(ed)->comment;
        memset(comment, 0, CTQ_COMMENT_SIZE);
        memcpy(comment, whole.bytes, whole.size);
        editor_say(ed, "Line %d of the comment is %s", number, *text ? "set" : "deleted");
    }
    ctq_buffer_free(&whole);
}

static void fill(editor *ed) {
    int number = 1;
    for (const char *line = ed->doc.file.module->comment; *line; line = next_line(line), number++)
        page_add(ed, LINE("%d", number), "", number, "%.*s", (int)strcspn(line, "\n"), line);
    page_add(ed, "+", "", number, "add a line");
}

static void choose(editor *ed, const page_item *item) {
    const char *line = line_at(ed->doc.file.module->comment, item->number);
    prompt_open(ed, "comment-line %d %.*s", item->number, (int)strcspn(line, "\n"), line);
}

void add_comment(editor *ed, const char *text) {
    static const page_kind comment = {"Comment", "Enter edits; an emptied line goes", fill, true,
                                      .choose = choose};
    if (*text)
        replace_line(ed, line_count(ed->doc.file.module->comment) + 1, text);
    else
        page_open(ed, &comment, 0, ed->doc.file.module->title);
}

void set_comment_line(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    int number = 1, count = line_count(ed->doc.file.module->comment);
    text = command_word(text, word, sizeof word);
    if (command_choice(ed, word, (choices){.min = 1, .max = count + 1}, &number) &&
        (*text || number <= count))
        replace_line(ed, number, text);
}
