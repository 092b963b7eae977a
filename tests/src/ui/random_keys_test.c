// Seeded runs of random keys, commands and clicks, with the screen drawn as they go.

#include "src/ui/command.h"
#include "src/ui/dispatch.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/notes.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/playback/watch.h"
#include "src/ui/screen.h"
#include "tests/harness/songs.h"
#include "tests/src/ui/scripted_editor.h"

#include <stdio.h>

#define PICK(seed, list) ((list)[test_random(seed, sizeof(list) / sizeof *(list))])

// Whatever would leave the song, or reach a file, a device or a port.
static bool is_barred(const action *what) {
    static const char *const barred[] = {"quit",  "quit!",        "save-quit", "new",   "demo",
                                         "audio", "save-options", "bind",      "unbind"};
    for (size_t i = 0; i < sizeof barred / sizeof *barred; i++)
        if (what->name && strcmp(what->name, barred[i]) == 0)
            return true;
    return what->usage && (strstr(what->usage, "FILE") || strstr(what->usage, "PATH"));
}

static bool would_run_barred(editor *ed, keystroke key) {
    const char *text, *line = NULL;
    const binding *bound = keymap_find(&ed->keys, key, command_scope(ed));
    if (ed->prompt.mode == PROMPT_COMMAND)
        line = ed->prompt.text;
    else if (ed->page.kind && ed->page.selected >= 0)
        line = ed->page.items[ed->page.selected].value;
    const action *named = line && key == PRESS_ENTER ? command_find(ed, line, &text) : NULL;
    return (named && is_barred(named)) || (bound && is_barred(bound->action));
}

static keystroke random_key(editor *ed, uint64_t *seed) {
    static const keystroke common[] = {PRESS_DOWN, PRESS_RIGHT,  PRESS_LEFT, PRESS_ENTER,
                                       PRESS_TAB,  PRESS_ESCAPE, 'z',        'e',
                                       '0',        '3',          'f'};
    uint32_t kind = test_random(seed, 3);
    if (kind == 0)
        return ed->keys.bindings[test_random(seed, ed->keys.count)].key;
    return kind == 1 ? ' ' + test_random(seed, 0x5f) : PICK(seed, common);
}

static void random_command(editor *ed, uint64_t *seed) {
    static const char *const texts[] = {"",           "0",           "1",        "2",
                                        "7",          "10",          "3F",       "-12",
                                        "140",        "on",          "off",      "up",
                                        "down",       "pal",         "all",      "song",
                                        "patterns",   "instruments", "entry jr", "entry piano",
                                        "sid",        "paula",       "2a03",     "sn76489",
                                        "bass",       "dpcm",        "é",        "C-? with D-? 447",
                                        "?? in track"};
    uint32_t count = 0;
    while (action_at(count))
        count++;
    const action *what = action_at(test_random(seed, count));
    if (what->name && !is_barred(what) && ed->prompt.mode == PROMPT_CLOSED && !ed->page.kind)
        command_run_action(ed, what, what->with ? PICK(seed, texts) : "");
}

static void random_event(editor *ed, uint64_t *seed) {
    uint32_t kind = test_random(seed, 20);
    keystroke key = random_key(ed, seed);
    bool is_browsing = ed->page.kind && ed->page.subject[0] == '/';
    if (is_browsing || ((ed->page.kind || ed->prompt.mode) && kind < 5)) {
        script_press(ed, PRESS_ESCAPE);
    } else if (kind < 4) {
        random_command(ed, seed);
    } else if (kind == 4) {
        dispatch_event(ed, (input_event){(input_type)(INPUT_CLICK + test_random(seed, 3)),
                                         PRESS_DOWN, .x = (int)test_random(seed, 80),
                                         .y = (int)test_random(seed, 24)});
    } else if (kind == 5 && !ed->page.kind) {
        notes_midi(
            ed, (engine_key){0, (uint8_t)test_random(seed, 116), (uint8_t)test_random(seed, 128)});
        editor_settle(ed);
    } else if (!would_run_barred(ed, key)) {
        script_press(ed, key);
    }
}

static void run_and_undo(editor *ed, uint64_t seed) {
    const char *more = getenv("RANDOM_KEYS");
    long events = more ? strtol(more, NULL, 10) : 1200;
    ctq_module *module = ed->doc.file.module, *before = test_copy(module);
    ctq_report report = {0};
    seed += (uint64_t)events;
    for (long i = 0; i < events; i++) {
        random_event(ed, &seed);
        playback_watch(ed);
        if (i % 4 == 0)
            CHECK(screen_draw(ed, 78 + (int)test_random(&seed, 70),
                              21 + (int)test_random(&seed, 20)));
        if (i % 256 == 0)
            plot_measure_envelope(ed);
        if (i % 32 == 0)
            CHECK_THAT(ctq_module_check(module, &report), "event %ld: %s", i, report.error);
    }
    script_type(ed, "<Esc><Esc><Esc><F8>");
    ctq_module *after = test_copy(module);
    CHECK(!test_same_module(module, before));
    int undone = 0;
    for (; editor_is_modified(ed); undone++)
        script_type(ed, "<Ctrl-Z>");
    CHECK(test_same_module(module, before));
    for (; undone > 0; undone--)
        script_type(ed, "<Ctrl-Y>");
    CHECK(test_same_module(module, after));
    ctq_module_free(before);
    ctq_module_free(after);
    script_close(ed);
}

TEST(random_keys_on_an_example_undo_to_the_start) {
    run_and_undo(script_open("examples/2a03.ctq"), 1);
}

TEST(random_keys_on_free_running_tracks_undo_to_the_start) {
    editor *ed = script_open("free.ctq");
    script_type(ed, ":new sid<Enter>:free-run on<Enter>:length 6<Enter><Ctrl-T>zxc<Ctrl-S>");
    run_and_undo(ed, 2);
}

TEST(random_keys_on_samples_undo_to_the_start) {
    run_and_undo(script_open("examples/paula.ctq"), 3);
}

TEST(random_keys_on_a_new_save_file_undo_to_the_start) {
    run_and_undo(script_open("new.sav"), 4);
}

TEST(random_keys_on_the_standard_driver_undo_to_the_start) {
    static const char *const kinds[] = {"2a03-std", "paula-std"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        editor *ed = script_open(LINE("%s.ctq", kinds[i]));
        script_type(
            ed, LINE(":new %s<Enter>:save! %s.ctq<Enter>4%s", kinds[i], kinds[i], i ? "W" : ""));
        run_and_undo(ed, 5 + i);
    }
}
