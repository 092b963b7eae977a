#include "src/ui/term/terminal.h"

#include "chiptrq/stream.h"
#include "src/ui/term/glyphs.h"
#include "src/ui/term/repeats.h"
#include "src/ui/term/restore.h"
#include "src/ui/term/signals.h"

#include <ctype.h>
#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <unistd.h>

enum { INPUT_SIZE = 4096, MAX_COLUMNS = 1024, FIRST_BOLD = 8, POLL_MS = 50 };

// How long the rest of something may take to follow its start.
#define ESCAPE_PATIENCE (CTQ_SECOND / 50)
#define SEQUENCE_PATIENCE (CTQ_SECOND / 2)
#define ANSWER_PATIENCE CTQ_SECOND
#define PASTE_PATIENCE (5 * CTQ_SECOND)

struct terminal {
    SCREEN *screen;
    FILE *keyboard;
    glyph_set glyphs;
    bool console; // Linux's own

    bool coloured;
    bool mouse;
    bool caret_shown;
    bool needs_showing;
    bool ended;
    theme colours;
    short pairs[COLOUR_COUNT][COLOUR_COUNT]; // by ink and paper; 0 until needed
    short pair_count;

    uint8_t input[INPUT_SIZE];
    size_t input_start, input_end;
    uint64_t input_time;
    bool pasting;
    repeat_guess repeats;
    bool awaits_protocol;
    bool real_keys;    // kitty's keyboard protocol is on
    bool keys_went_up; // unseen, during a suspension
};

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

bool terminal_is_there(void) {
    const char *type = variable("TERM");
    pid_t foreground = tcgetpgrp(STDOUT_FILENO); // none, if it does not control us
    return isatty(STDOUT_FILENO) && (foreground <= 0 || foreground == getpgrp()) && *type &&
           strcmp(type, "dumb") != 0;
}

// SSH passes on the name of a locale that the host may not have.
static bool choose_locale(void) {
    if (!setlocale(LC_CTYPE, "")) {
        const char *name = *variable("LC_ALL")     ? variable("LC_ALL")
                           : *variable("LC_CTYPE") ? variable("LC_CTYPE")
                                                   : variable("LANG");
        if (strstr(name, "UTF-8") || strstr(name, "utf8"))
            setlocale(LC_CTYPE, "C.UTF-8");
    }
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

static void send_text(const char *text) {
    fputs(text, stdout);
    fflush(stdout);
}

// Every terminal since the VT100 ignores a private mode that it lacks.
static void set_mode(const char *mode, bool on) {
    printf("\033[?%s%c", mode, on ? 'h' : 'l');
    fflush(stdout);
}

// Every key as a sequence, with its repeats, its release, its shifted form and its text. The
// setting belongs to the alternate screen, which is showing by the time that an answer is read.
static void start_real_keys(terminal *term) {
    if (!term->awaits_protocol)
        return;
    term->awaits_protocol = false;
    term->real_keys = true;
    send_text("\033[>31u");
    set_mode("1004", true); // say when the focus goes, and the releases with it
}

static bool take_event(terminal *term, input_event *event);
static void read_input(terminal *term);

// Releases may be on their way, and the shell would take them for typing. They come before the
// answer to a question that is asked now.
static void stop_real_keys(terminal *term) {
    if (!term->real_keys)
        return;
    term->real_keys = false;
    set_mode("1004", false);
    send_text("\033[<u\033[c");
    uint64_t deadline = signals_now() + ANSWER_PATIENCE;
    struct pollfd keyboard = {.fd = fileno(term->keyboard), .events = POLLIN};
    for (input_event event = {0};
         event.type != INPUT_IDENTITY && !term->ended && signals_now() < deadline;)
        if (!take_event(term, &event) && poll(&keyboard, 1, POLL_MS) > 0)
            read_input(term);
    term->keys_went_up = true;
}

static void set_mouse_modes(bool on) {
    set_mode("1000", on); // buttons and wheel
    set_mode("1002", on); // and drags
    set_mode("1006", on); // in numbers, so at any column
}

// A terminal that knows kitty's keyboard protocol answers the question, and only then is it used.
static void set_modes(terminal *term, bool on) {
    set_mode("2004", on); // brackets round pasted text
    if (term->mouse)
        set_mouse_modes(on);
    if (on)
        send_text("\033[?u");
    else
        stop_real_keys(term);
    term->awaits_protocol = on && !term->real_keys;
}

// endwin is not safe here, since it may allocate. The alarm ends a wait for a stalled terminal.
static void leave_after_crash(int number) {
    alarm(2);
    if (write(STDOUT_FILENO, TERMINAL_RESTORE, sizeof TERMINAL_RESTORE - 1) > 0)
        reset_shell_mode();
    raise(number);
}

// A terminal too new for this machine's terminfo is sure to know xterm's sequences.
static const char *known_type(const char *type) {
    int error;
    if (setupterm(type, STDOUT_FILENO, &error) != OK)
        return "xterm-256color";
    del_curterm(cur_term);
    return type;
}

terminal *terminal_open(ctq_report *report) {
    terminal *term = calloc(1, sizeof *term);
    if (!term) {
        ctq_fail_memory(report);
        return NULL;
    }
    const char *type = variable("TERM");
    bool old = strncmp(type, "vt", 2) == 0 && isdigit((uint8_t)type[2]);
    term->console = strncmp(type, "linux", 5) == 0;
    term->glyphs = !choose_locale() || old ? GLYPHS_ASCII
                   : term->console         ? GLYPHS_CONSOLE
                                           : GLYPHS_ALL;

    term->keyboard = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "r");
    if (term->keyboard)
        term->screen = newterm(known_type(type), stdout, term->keyboard);
    if (!term->screen) {
        ctq_fail(report, "cannot use the terminal (TERM is \"%s\")", type);
        terminal_close(term);
        return NULL;
    }
    signals_on_crash(leave_after_crash, true);
    raw();
    noecho();
    nonl();
    typeahead(-1);
    idlok(stdscr, TRUE);
    curs_set(0);
    term->coloured = has_colors() && !*variable("NO_COLOR") && start_color() == OK;
    if (term->coloured)
        use_default_colors();
    set_modes(term, true);
    return term;
}

void terminal_close(terminal *term) {
    if (!term)
        return;
    if (term->screen) {
        set_modes(term, false);
        endwin();
        signals_on_crash(leave_after_crash, false);
        delscreen(term->screen);
    }
    if (term->keyboard && term->keyboard != stdin)
        fclose(term->keyboard);
    free(term);
}

void terminal_size(int *width, int *height) {
    *width = COLS < MAX_COLUMNS ? COLS : MAX_COLUMNS;
    *height = LINES;
}

void terminal_use_mouse(terminal *term, bool on) {
    if (term->mouse != on)
        set_mouse_modes(on);
    term->mouse = on;
}

static int shade_of(const terminal *term, uint8_t which) {
    int shade = COLORS >= 256 ? term->colours.of_256[which] : term->colours.of_8[which];
    if (shade < FIRST_BOLD)
        return shade;
    // With direct colour, any higher number is red, green and blue.
    return COLORS > 256 ? theme_rgb(shade) : COLORS == 256 ? shade : shade - FIRST_BOLD;
}

static short pair_of(terminal *term, uint8_t ink, uint8_t paper) {
    short *pair = &term->pairs[ink][paper];
    if (*pair == 0 && term->coloured && term->pair_count + 1 < COLOR_PAIRS) {
        *pair = ++term->pair_count;
        init_extended_pair(*pair, shade_of(term, ink), shade_of(term, paper));
    }
    return *pair;
}

// With few colours or none, beats are bold and faint text is dim.
static attr_t attributes_of(const terminal *term, uint8_t ink, uint8_t paper) {
    if (term->coloured && COLORS >= 256)
        return A_NORMAL;
    if (!term->coloured && (paper == PAPER_CURSOR || paper == PAPER_SELECTION))
        return paper == PAPER_CURSOR ? A_REVERSE : A_UNDERLINE;
    bool bright = term->coloured ? term->colours.of_8[ink] >= FIRST_BOLD
                                 : ink == INK_BRIGHT || ink == INK_ALERT;
    if (bright || paper == PAPER_BEAT || paper == PAPER_BAR)
        return A_BOLD;
    return ink == INK_FAINT && paper != PAPER_CURSOR ? A_DIM : A_NORMAL;
}

// Spaces take the ink of the text beside them, which saves sending changes of colour.
static uint8_t next_ink(const canvas_cell *cells, int count) {
    for (int i = 0; i < count && cells[i].paper == cells->paper; i++)
        if (cells[i].character != ' ')
            return cells[i].ink;
    return INK_TEXT;
}

static void show_line(terminal *term, const canvas *picture, int y) {
    cchar_t line[MAX_COLUMNS];
    int count = 0;
    const canvas_cell *cells = canvas_at(picture, 0, y);
    uint8_t ink = INK_FAINT;
    for (int x = 0; x < picture->width; x++) {
        if (cells[x].character == 0 && term->glyphs != GLYPHS_ASCII)
            continue;
        if (x == 0 || cells[x].character != ' ' || cells[x].paper != cells[x - 1].paper)
            ink = next_ink(cells + x, picture->width - x);
        uint32_t character = cells[x].character ? cells[x].character : ' ';
        wchar_t text[] = {(wchar_t)glyph_for(term->glyphs, character), 0};
        setcchar(&line[count++], text, attributes_of(term, ink, cells[x].paper),
                 pair_of(term, ink, cells[x].paper), NULL);
    }
    mvadd_wchnstr(y, 0, line, count);
}

void terminal_show(terminal *term, const canvas *picture, const theme *colours) {
    if (memcmp(colours, &term->colours, sizeof *colours) != 0) {
        term->colours = *colours;
        memset(term->pairs, 0, sizeof term->pairs);
        term->pair_count = 0;
    }
    for (int y = 0; y < picture->height; y++)
        show_line(term, picture, y);
    if (picture->caret_shown != term->caret_shown)
        curs_set(picture->caret_shown);
    term->caret_shown = picture->caret_shown;
    move(picture->caret_y, picture->caret_x);
    refresh();
    term->needs_showing = false;
}

bool terminal_needs_showing(const terminal *term) {
    return term->needs_showing;
}

void terminal_repaint(terminal *term) {
    struct winsize size;
    term->needs_showing = true;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(size.ws_row, size.ws_col);
    clearok(curscr, TRUE);
}

static void resume(terminal *term) {
    reset_prog_mode();
    refresh(); // back to the alternate screen
    set_modes(term, true);
    terminal_repaint(term);
}

void terminal_suspend(terminal *term) {
    set_modes(term, false);
    endwin();
    signals_stop();
    resume(term);
}

// When what has come so far has to be taken for all there is.
static uint64_t input_deadline(const terminal *term) {
    size_t waiting = term->input_end - term->input_start;
    if (term->pasting)
        return term->input_time + PASTE_PATIENCE;
    if (waiting == 0)
        return NEVER;
    return term->input_time + (waiting == 1 ? ESCAPE_PATIENCE : SEQUENCE_PATIENCE);
}

static void read_input(terminal *term) {
    term->input_end -= term->input_start;
    memmove(term->input, term->input + term->input_start, term->input_end);
    term->input_start = 0;
    if (term->input_end == INPUT_SIZE)
        return;
    ssize_t got =
        read(fileno(term->keyboard), term->input + term->input_end, INPUT_SIZE - term->input_end);
    if (got > 0) {
        term->input_end += (size_t)got;
        term->input_time = signals_now();
    } else if (got == 0 || (errno != EINTR && errno != EAGAIN)) {
        term->ended = true;
    }
}

bool terminal_wait(terminal *term, int other, uint64_t deadline) {
    if (term->ended)
        return false;
    uint64_t input = input_deadline(term);
    bool readable;
    int caught =
        signals_wait(fileno(term->keyboard), other, input < deadline ? input : deadline, &readable);
    term->ended = caught & CAUGHT_END;
    if (readable)
        read_input(term);
    if (caught & CAUGHT_STOP)
        terminal_suspend(term);
    else if (caught & CAUGHT_CONTINUE)
        resume(term);
    else if (caught & CAUGHT_RESIZE)
        terminal_repaint(term);
    return !term->ended;
}

// Whether to stop waiting. Time alone does not say: we may have been too busy to read.
static bool input_is_stale(const terminal *term) {
    int unread = 0;
    return signals_now() >= input_deadline(term) &&
           (ioctl(fileno(term->keyboard), FIONREAD, &unread) != 0 || unread == 0);
}

// The Linux console's Shift-Tab, which anywhere else is two keys.
static bool take_back_tab(terminal *term, input_event *event) {
    if (!term->console || term->pasting || term->input_end - term->input_start < 2 ||
        memcmp(term->input + term->input_start, "\033\t", 2) != 0)
        return false;
    *event = (input_event){.type = INPUT_KEY, .key = PRESS_TAB | WITH_SHIFT};
    term->input_start += 2;
    return true;
}

static bool take_event(terminal *term, input_event *event) {
    if (take_back_tab(term, event))
        return true;
    const uint8_t *bytes = term->input + term->input_start;
    size_t size = term->input_end - term->input_start;
    size_t used = input_decode(bytes, size, false, &term->pasting, event);
    if (used == 0 && input_is_stale(term)) {
        used = input_decode(bytes, size, true, &term->pasting, event);
        term->pasting = false;
    }
    term->input_start += used;
    return used > 0;
}

bool terminal_next(terminal *term, input_event *event) {
    if (term->keys_went_up) {
        term->keys_went_up = false;
        *event = (input_event){.type = INPUT_RELEASE};
        return true;
    }
    while (take_event(term, event)) {
        if (event->type == INPUT_KEY && !event->held && key_is_text(event->key))
            repeats_mark(&term->repeats, event, term->input_time);
        else if (event->type == INPUT_KEY)
            term->repeats = (repeat_guess){0};
        if (event->type == INPUT_PROTOCOL)
            start_real_keys(term);
        else if (event->type != INPUT_NOTHING && event->type != INPUT_IDENTITY)
            return true;
    }
    return false;
}
