#include "src/ui/config.h"

#include "lib/base/decode.h"
#include "src/ui/command.h"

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

void config_read(editor *ed) {
    char path[PROMPT_SIZE];
    const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    if (folder && folder[0] == '/')
        snprintf(path, sizeof path, "%s/chiptrq/chiptrqrc", folder);
    else
        snprintf(path, sizeof path, "%s/.config/chiptrq/chiptrqrc", home ? home : "");
    if (access(path, F_OK) != 0)
        return;
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    if (disk_read(path, &bytes, &report))
        config_obey(ed, buffer_view(&bytes), &report);
    editor_report(ed, "chiptrqrc", &report);
    ctq_buffer_free(&bytes);
}
