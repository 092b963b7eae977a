#include "src/ui/config.h"

#include "lib/base/decode.h"
#include "src/ui/command.h"
#include "src/ui/setup.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void obey_line(editor *ed, char *line) {
    const char *text;
    for (size_t end = strlen(line); end > 0 && strchr(BLANKS, line[end - 1]); end--)
        line[end - 1] = 0;
    line += strspn(line, BLANKS);
    if (!line[0] || line[0] == '#')
        return;
    const action *what = command_find(ed, line, &text);
    if (what && what->in_config)
        what->with(ed, text);
    else
        editor_warn(ed, "A line starts with set, bind, unbind or colour");
}

bool config_obey(editor *ed, byte_view bytes, ctq_report *report) {
    ctq_buffer text = {0};
    bool decoded = decode_text(bytes, &text) || ctq_fail_memory(report);
    char *line = decoded ? (char *)text.bytes : NULL;
    for (uint32_t number = 1; line; number++) {
        char *next = strchr(line, '\n');
        if (next)
            *next++ = 0;
        ed->message_is_error = false;
        obey_line(ed, line);
        if (ed->message_is_error)
            ctq_note(report, "line %u: %s", number, ed->message);
        line = next;
    }
    ed->message[0] = 0;
    ctq_buffer_free(&text);
    return decoded;
}

static void config_path(char path[PROMPT_SIZE]) {
    const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (folder && folder[0] == '/')
        snprintf(path, PROMPT_SIZE, "%s/chiptrq/chiptrqrc", folder);
    else
        snprintf(path, PROMPT_SIZE, "%s/.config/chiptrq/chiptrqrc", home ? home : "");
}

void config_read(editor *ed) {
    char path[PROMPT_SIZE];
    config_path(path);
    if (access(path, F_OK) != 0)
        return;
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    if (disk_read(path, &bytes, &report))
        config_obey(ed, buffer_view(&bytes), &report);
    editor_report(ed, "chiptrqrc", &report);
    ctq_buffer_free(&bytes);
}

// Live Play is a mode, and an editor that started in it would seem not to work.
static void print_option(const editor *ed, int option, ctq_buffer *out) {
    char value[CTQ_NAME_SIZE];
    const option_kind *kind = option_kind_at((uint32_t)option);
    choice_text(kind->values, option == OPTION_LIVE ? kind->initial : ed->options[option], value,
                sizeof value);
    buffer_printf(out, "set %s %s\n", kind->name, value);
}

// A line that sets an option gets its present value. Options with no line are added at the end,
// unless they are as they were at first.
static bool rewrite(const editor *ed, char *text, ctq_buffer *out) {
    bool written[OPTION_COUNT] = {false};
    for (char *line = text, *next; line && *line; line = next) {
        const char *rest;
        next = strchr(line, '\n');
        if (next)
            *next++ = 0;
        const action *what = command_find(ed, line, &rest);
        int option = what && what->with == set_option ? option_named(rest, &rest) : -1;
        if (option < 0) {
            buffer_printf(out, "%s\n", line);
        } else if (!written[option]) {
            print_option(ed, option, out);
            written[option] = true;
        }
    }
    for (int option = 0; option < OPTION_COUNT; option++)
        if (!written[option] && option != OPTION_LIVE &&
            ed->options[option] != option_kind_at((uint32_t)option)->initial)
            print_option(ed, option, out);
    return !out->failed;
}

static bool make_folder_for(const char *path, ctq_report *report) {
    char folder[PROMPT_SIZE];
    snprintf(folder, sizeof folder, "%.*s", (int)(disk_base_name(path) - path - 1), path);
    return access(folder, F_OK) == 0 || disk_make_folder(folder, S_IRWXU) ||
           ctq_fail(report, "%s", strerror(errno));
}

void config_save_options(editor *ed) {
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    ctq_buffer bytes = {0}, text = {0}, out = {0};
    config_path(path);
    if ((access(path, F_OK) == 0 ? disk_read(path, &bytes, &report)
                                 : make_folder_for(path, &report)) &&
        ((decode_text(buffer_view(&bytes), &text) && rewrite(ed, (char *)text.bytes, &out)) ||
         ctq_fail_memory(&report)) &&
        disk_write(path, buffer_view(&out), &report))
        editor_say(ed, "Saved the options in %s", path);
    editor_report(ed, path, &report);
    ctq_buffer_free(&bytes);
    ctq_buffer_free(&text);
    ctq_buffer_free(&out);
}
