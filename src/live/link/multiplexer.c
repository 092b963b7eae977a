#include "src/live/link/multiplexer.h"

#include "src/live/system.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { WORD_SIZE = 80, ANSWER_SIZE = 1 << 14 };

bool multiplexer_is_there(void) {
    return getenv("TMUX") || getenv("STY") || getenv("ZELLIJ");
}

static bool has_word(const char *words, const char *word) {
    char whole[WORD_SIZE];
    snprintf(whole, sizeof whole, "%s ", word);
    return *word && strstr(words, whole);
}

static void add(attached_list *list, const char *terminal, size_t length) {
    size_t used = strlen(list->terminals);
    snprintf(list->terminals + used, sizeof list->terminals - used, "%.*s ", (int)length, terminal);
}

// A line for each client: its terminal, and every pane in its session.
static attached_list ask_tmux(const char *pane) {
    char *words[] = {"tmux", "list-clients", "-F", "#{client_tty} #{W:#{P:#{pane_id} }}", NULL};
    char answer[ANSWER_SIZE], *rest = NULL;
    attached_list list = {.known = system_capture(words, answer, sizeof answer, SECOND)};
    for (char *line = answer; list.known && (line = strtok_r(line, "\n", &rest)); line = NULL) {
        list.known = strchr(line, '%'); // tmux before 2.9 cannot list the panes
        if (has_word(line, pane))
            add(&list, line, strcspn(line, " "));
    }
    return list;
}

// STY starts with the number of screen's process, which holds each attached terminal open.
static attached_list look_at_screen(const char *name) {
    char pattern[WORD_SIZE];
    glob_t open_files = {0};
    snprintf(pattern, sizeof pattern, "/proc/%ld/fd/*", strtol(name, NULL, 10));
    attached_list list = {.known = glob(pattern, GLOB_ERR, NULL, &open_files) == 0};
    for (size_t i = 0; list.known && i < open_files.gl_pathc; i++) {
        char file[WORD_SIZE] = "";
        list.known = readlink(open_files.gl_pathv[i], file, sizeof file - 1) > 0;
        if (strncmp(file, "/dev/pts/", 9) == 0 || strncmp(file, "/dev/tty", 8) == 0)
            add(&list, file, strlen(file));
    }
    globfree(&open_files);
    return list;
}

attached_list multiplexer_attached(void) {
    const char *pane = getenv("TMUX_PANE"), *screen = getenv("STY");
    if (pane && screen) // one inside the other, and there is no telling which
        return (attached_list){0};
    return pane ? ask_tmux(pane) : screen ? look_at_screen(screen) : (attached_list){0};
}

bool multiplexer_lists(const attached_list *list, const char *terminal) {
    return list->known && has_word(list->terminals, terminal);
}

// A shell's line editor reads single keys too, but leaves the line ends to the terminal.
bool multiplexer_may_be_on(const char *terminal) {
    struct termios mode;
    int descriptor = open(terminal, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    bool taken = descriptor >= 0 && tcgetattr(descriptor, &mode) == 0 && !(mode.c_lflag & ICANON) &&
                 !(mode.c_oflag & OPOST && mode.c_oflag & ONLCR);
    system_close(&descriptor);
    return taken;
}
