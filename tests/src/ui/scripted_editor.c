#include "tests/src/ui/scripted_editor.h"

#include "lib/base/text.h"
#include "src/ui/dispatch.h"
#include "src/ui/document/document.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/pattern.h"
#include "src/ui/screen.h"

#include <ftw.h>
#include <limits.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#define SCRATCH "/tmp/chiptrq-script-"

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    const char *home = getenv("HOME");
    if (home && strncmp(home, SCRATCH, strlen(SCRATCH)) == 0)
        nftw(home, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void enter_scratch(void) {
    static const char *const folders[] = {"HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR", "TMPDIR"};
    char scratch[] = SCRATCH "XXXXXX";
    const char *home = getenv("HOME");
    if (home && strncmp(home, SCRATCH, strlen(SCRATCH)) == 0)
        return;
    CHECK(mkdtemp(scratch) && chdir(scratch) == 0);
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
        setenv(folders[i], scratch, true);
    setlocale(LC_CTYPE, "C.UTF-8");
    atexit(remove_scratch);
}

editor *script_open(const char *path) {
    static const ui_settings settings = {.sound.audio = "none"};
    char real[PATH_MAX];
    ctq_report report = {0};
    if (path && realpath(path, real))
        path = real;
    enter_scratch();
    editor *ed = editor_new(&settings, &report);
    CHECK_THAT(ed, "%s", report.error);
    ed->options[OPTION_NEW_SONG] = NEW_SONG_NTRQ;
    CHECK_THAT(document_open(ed, path, NULL, &report), "%s", report.error);
    return ed;
}

editor *script_new(const char *kind) {
    editor *ed = script_open(NULL);
    script_run(ed, "new %s", kind);
    return ed;
}

void script_close(editor *ed) {
    editor_free(ed);
}

void script_press(editor *ed, keystroke key) {
    dispatch_event(ed, (input_event){.type = INPUT_KEY, .key = key});
}

void script_type(editor *ed, const char *keys) {
    for (size_t at = 0, length = strlen(keys); at < length;) {
        char name[KEY_NAME_SIZE];
        size_t span = strcspn(keys + at, ">");
        snprintf(name, sizeof name, "%.*s", (int)span - 1, keys + at + 1);
        if (keys[at] == '<' && span > 2 && key_parse(name) != PRESS_NOTHING) {
            script_press(ed, key_parse(name));
            at += span + 1;
        } else {
            script_press(ed, text_decode((const uint8_t *)keys, length, &at));
        }
    }
}

void script_run(editor *ed, const char *format, ...) {
    char line[PROMPT_SIZE] = ":";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + 1, sizeof line - 1, format, arguments);
    va_end(arguments);
    script_type(ed, line);
    script_press(ed, PRESS_ENTER);
    CHECK_THAT(!ed->message_is_error, "%s: %s", line, ed->message);
}

script_text script_screen(editor *ed, int width, int height) {
    script_text screen = {""};
    size_t used = 0;
    CHECK(screen_draw(ed, width, height));
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            uint32_t character = canvas_at(&ed->canvas, x, y)->character;
            used += character ? text_encode(character, (uint8_t *)screen.text + used) : 0;
        }
        screen.text[used++] = '\n';
    }
    return screen;
}

script_text script_rows(editor *ed, int track, int count) {
    script_text rows = {""};
    size_t used = 0;
    for (int i = 0; i < count * CELL_PARTS; i++) {
        char text[VALUE_TEXT_SIZE];
        int part = i % CELL_PARTS;
        ctq_cell cell = pattern_cell(ed, track, (order_position){ed->at.step, i / CELL_PARTS, 0});
        grid_value v = cell_value(track_of(ed, track), cell, part);
        const char *gap = part == PART_NOTE ? "|" : cell.tie && part == PART_INSTRUMENT ? "~" : " ";
        if (v.type == VALUE_ABSENT || part >= PART_EFFECT + effects_shown(ed, track))
            continue;
        value_text(v, text);
        used +=
            (size_t)snprintf(rows.text + used, sizeof rows.text - used, "%s%s", i ? gap : "", text);
    }
    return rows;
}
