// The line of shell that `chiptrq ssh` sends to the host.

#include "src/cli/ssh.h"
#include "src/live/names.h"

#include <stdlib.h>

// A command that ssh runs gets a shorter PATH than a login does.
#define USUAL_FOLDERS "$HOME/.local/bin:$HOME/bin:/usr/local/bin:/opt/homebrew/bin"

// Inside the quotes, fish would read a backslash and csh a `!`, so those stay outside.
static void put_quoted(ctq_buffer *out, const char *text) {
    buffer_printf(out, "'");
    for (; *text; text++)
        buffer_printf(out, strchr("'\\!", *text) ? "'\\%c'" : "%c", *text);
    buffer_printf(out, "'");
}

// Nothing in a word is special, except that ~/ at its start is the host's home.
static void put_word(ctq_buffer *out, const char *word) {
    bool at_home = name_after(word, "~/");
    buffer_printf(out, at_home ? " \"$HOME\"" : " ");
    put_quoted(out, word + at_home);
}

// The desk's shell has turned an unquoted ~ into the desk's home, which the host may not have.
static void put_file(ctq_buffer *out, const char *file) {
    const char *home = getenv("HOME");
    const char *rest = home && home[0] == '/' && home[1] ? name_after(file, home) : NULL;
    if (!rest || rest[0] != '/') {
        put_word(out, file);
        return;
    }
    buffer_printf(out, " \"$(cd ");
    put_quoted(out, home);
    buffer_printf(out, " 2>/dev/null && pwd || echo \"$HOME\")\"");
    put_quoted(out, rest);
}

// A command of one word is a line for sh.
static void put_command(ctq_buffer *out, const ssh_errand *errand) {
    char **words = errand->command;
    const char *rest = name_after(words[0], "chiptrq");
    bool ours = rest && (rest[0] == '\0' || (rest[0] == ' ' && !words[1]));
    if (!words[1]) {
        buffer_printf(out, " sh -c ");
        put_quoted(out, ours ? errand->program : "");
        put_quoted(out, ours ? rest : words[0]);
        return;
    }
    if (ours)
        buffer_printf(out, " env %s", errand->program);
    for (words += ours; *words; words++)
        put_word(out, *words);
}

// If the program is a plain path, its folder comes first, for the chiptrqs that a command starts.
static void put_search_path(ctq_buffer *out, const char *program) {
    const char *slash = strpbrk(program, " \t'\"\\") ? NULL : strrchr(program, '/');
    buffer_printf(out, "PATH=%.*s%s$PATH:" USUAL_FOLDERS "; export PATH; ",
                  slash ? (int)(slash - program) : 0, program, slash ? ":" : "");
}

static void put_script(ctq_buffer *out, const ssh_errand *errand, const char *socket) {
    put_search_path(out, errand->program);
    buffer_printf(out, "%s ssh --far-end %s %s--", errand->program, socket,
                  errand->command ? "--announce " : "");
    if (errand->command)
        put_command(out, errand);
    else
        buffer_printf(out, " env %s edit --audio link:%s %s--", errand->program, socket,
                      errand->sync ? "--sync " : "");
    if (errand->file)
        put_file(out, errand->file);
    buffer_printf(out, "; status=$?; rm -f %s; exit $status", socket);
    buffer_u8(out, 0);
}

// The user's login shell may be any, so all that it gets to do is start sh.
bool ssh_write_line(ctq_buffer *out, const ssh_errand *errand, const char *socket) {
    ctq_buffer script = {0};
    put_script(&script, errand, socket);
    buffer_printf(out, "exec sh -c ");
    if (!script.failed)
        put_quoted(out, (const char *)script.bytes);
    buffer_u8(out, 0);
    bool whole = !script.failed && !out->failed;
    ctq_buffer_free(&script);
    return whole;
}
