// The command line, the pages, the config file and the screen.

#include "src/ui/command.h"
#include "src/ui/config.h"
#include "src/ui/dispatch.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/instruments/samples.h"
#include "tests/src/ui/scripted_editor.h"

#include <stdio.h>

TEST(every_action_has_its_own_name_and_keeps_its_keys) {
    keymap keys;
    keymap_reset(&keys);
    const action *what;
    for (uint32_t i = 0; (what = action_at(i)); i++) {
        char bound[CTQ_NAME_SIZE];
        keymap_keys(&keys, what, MAX_BINDINGS, bound, sizeof bound);
        CHECK_TEXT(bound, what->keys ? what->keys : "");
        CHECK(!what->with == !what->usage);
        for (uint32_t other = 0; other < i && what->name; other++)
            CHECK(!action_at(other)->name || strcmp(action_at(other)->name, what->name) != 0);
    }
}

TEST(tab_completes_names_and_what_follows_them) {
    editor *ed = script_open(NULL);
    script_type(ed, ":add-c<Tab>pau<Tab>");
    CHECK_TEXT(ed->prompt.text, "add-chip paula");
    script_type(ed, "<Ctrl-U>set key<Tab>q<Tab><Tab><Tab>");
    CHECK_TEXT(ed->prompt.text, "set keyboard qwertz");
    script_type(ed, "<Enter>:<Up>");
    CHECK_TEXT(ed->prompt.text, "set keyboard qwertz");
    script_type(ed, "<Esc>:save a song<Enter>:open a <Tab>");
    CHECK_TEXT(ed->prompt.text, "open a song.ctq");
    script_close(ed);
}

TEST(help_is_searchable_and_runs_what_is_chosen) {
    editor *ed = script_open(NULL);
    script_type(ed, "?slide");
    CHECK_SCREEN(ed, "S00-S1F");
    CHECK(!strstr(script_screen(ed, 80, 24).text, "undo"));
    script_type(ed, "<Esc><F1>add-step<Enter>");
    CHECK_EQ(order_of(ed, 0)->length, 2);
    script_close(ed);
}

static void check_hint(editor *ed) {
    char hint[2 * CTQ_LINE_SIZE] = "";
    window_of(ed)->explain(ed, hint, sizeof hint);
    const char *words = strstr(hint, ": ");
    CHECK_THAT(words && strlen(words) > 3, "the hint is \"%s\"", hint);
}

TEST(every_chip_has_a_template_and_words_for_each_command_and_field) {
    editor *ed = script_open(NULL);
    const ctq_chip_kind *kind;
    for (uint32_t i = 0; (kind = ctq_chip_kind_at(i)); i++) {
        script_run(ed, "new %s", kind->name);
        script_type(ed, ed->prompt.mode == PROMPT_QUESTION ? "n<Right><Right>" : "<Right><Right>");
        script_type(ed, kind->has_volume ? "<Right>" : "");
        for (uint32_t c = 0; c < kind->command_count; c++) {
            script_press(ed, (keystroke)kind->commands[c].key);
            script_type(ed, kind->commands[c].max == 0 ? "<Up>" : "");
            check_hint(ed);
            script_type(ed, "<Down>");
        }
        for (int table = 0; table < kind->table_count; table++) {
            script_run(ed, "table %s", kind->tables[table].name);
            for (int field = 0; field < kind->tables[table].field_count; field++) {
                check_hint(ed);
                CHECK_SCREEN(ed, kind->tables[table].title);
                script_type(ed, "<Right>");
            }
        }
    }
    script_close(ed);
}

TEST(a_preset_is_heard_without_changing_the_song_and_then_copied_in) {
    editor *ed = script_open(NULL);
    script_run(ed, "clear-data instruments");
    uint64_t state = ctq_history_state(ed->doc.history);
    script_type(ed, "<Ctrl-P>snare");
    CHECK(ed->play.previewing && ed->play.live_track == 0);
    CHECK_EQ(ctq_history_state(ed->doc.history), state);
    script_type(ed, "<Enter>");
    CHECK(!ed->play.previewing);
    CHECK_TEXT(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name, "snare");
    script_close(ed);
}

TEST(an_instrument_is_taken_from_another_song) {
    editor *ed = script_open("other.ctq");
    script_run(ed, "name theremin");
    script_run(ed, "save");
    script_run(ed, "new 2a03");
    script_type(ed, ":take-instrument<Enter>other<Enter>theremin<Enter>");
    CHECK_TEXT(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name, "theremin");
    CHECK(current_instrument(ed) > 0);
    script_close(ed);
}

TEST(chips_are_added_wired_and_removed) {
    editor *ed = script_open(NULL);
    const ctq_module *module = ed->doc.file.module;
    script_run(ed, "add-chip paula");
    script_type(ed, "z:chips<Enter>pan<Down><Left><Left><Esc>");
    script_run(ed, "model a1200");
    script_run(ed, "level 80");
    CHECK_EQ(module->chips[0].pan, 0);
    CHECK_EQ(module->chips[1].pan, -20);
    CHECK_EQ(module->chips[1].level, 80);
    CHECK_TEXT(ctq_core_model(module->chips[1].kind->core, module->chips[1].model), "a1200");
    CHECK(table_of(ed, CTQ_INSTRUMENTS)[1].name[0]);
    script_run(ed, "move-track 2");
    CHECK_CONTAINS(script_rows(ed, 1, 1).text, "C-4");
    script_type(ed, "<Esc>aa");
    script_run(ed, "remove-chip");
    CHECK_EQ(module->chip_count, 1);
    script_close(ed);
}

TEST(a_sound_file_becomes_a_sample_and_comes_out_again) {
    editor *ed = script_open("new.mod");
    uint32_t start, end;
    script_run(ed, "presets snare");
    script_run(ed, "export-sample snare.wav");
    uint32_t size = table_of(ed, 0)[current_instrument(ed)].sample_size;
    script_type(ed, ")");
    script_run(ed, "import-sample snare.wav");
    const ctq_row *row = &table_of(ed, 0)[current_instrument(ed)];
    CHECK_NEAR(row->sample_size, size, 2);
    script_run(ed, "loop-sample 10 80");
    CHECK(table_kind_of(ed, 0)->sample_loop(row, &start, &end) && start == 0x10 && end == 0x80);
    CHECK_SCREEN(ed, "WAVE");

    script_run(ed, "save new.ctq");
    script_run(ed, "add-chip 2a03");
    script_type(ed, ":table dpcm<Enter><Enter>snare<Left>");
    CHECK_SCREEN(ed, "rate E");
    CHECK_SCREEN(ed, "bytes left");
    script_type(ed, "<Enter>");
    CHECK(table_of(ed, sample_table(ed))[0].sample_size > 0);
    script_close(ed);
}

TEST(the_envelopes_picture_is_of_the_current_instrument) {
    editor *ed = script_open(NULL);
    const float *levels = ed->instruments.envelope.levels;
    script_run(ed, "presets pad");
    CHECK_CONTAINS(script_screen(ed, 120, 36).text, "ENVELOPE");
    CHECK(plot_measure_envelope(ed));
    CHECK(levels[3] < levels[60] && levels[60] > 0.3F);
    script_run(ed, "presets hat");
    script_screen(ed, 120, 36);
    CHECK(plot_measure_envelope(ed));
    CHECK(levels[1] > 0.1F && levels[60] == 0);
    script_close(ed);
}

TEST(songs_are_added_named_and_listed) {
    editor *ed = script_open(NULL);
    script_type(ed, "z:add-song<Enter>:song-name Boss<Enter>:bpm 180<Enter>:song<Enter>");
    CHECK_SCREEN(ed, "01 Boss  1 step, 180 BPM");
    script_type(ed, "<Up><Enter>");
    CHECK_ROWS(ed, 0, 1, "C-4 00 ...");
    CHECK_SCREEN(ed, "BPM 150");
    script_close(ed);
}

TEST(the_config_obeys_good_lines_and_names_bad_ones) {
    static const char text[] =
        "\xef\xbb\xbf# mine\r\n\tSET octave = 2 \r\nquit\r\nbind m transpose 12\r\n"
        "set octave 99\r\nunbind Ctrl-Z\r\ncolor cursor #0000ff";
    editor *ed = script_open(NULL);
    ctq_report report = {0};
    CHECK(config_obey(ed, (byte_view){(const uint8_t *)text, sizeof text - 1}, &report));
    CHECK_EQ(report.note_count, 2);
    CHECK_CONTAINS(report.notes[0], "line 3");
    CHECK_CONTAINS(report.notes[1], "line 5: \"99\" is not 0 to 9");
    CHECK_EQ(ed->colours.of_256[PAPER_CURSOR], 21);
    script_type(ed, "z<Up>m<Ctrl-Z>");
    CHECK_ROWS(ed, 0, 1, "C-3 00 ...");
    script_close(ed);
}

TEST(saved_options_are_read_back_and_other_lines_stay) {
    static const char old[] = "# mine\r\nset octave 2\r\nbind m undo\r\nset octave = 3\r\n";
    editor *ed = script_open(NULL);
    unsetenv("XDG_CONFIG_HOME");
    script_type(ed, "<Ctrl-E>:set record on<Enter>:save-options<Enter>");
    ctq_buffer saved = test_read(".config/chiptrq/chiptrqrc");
    CHECK_TEXT(LINE("%.*s", (int)saved.size, saved.bytes), "set record on\nset new-song ntrq\n");
    ctq_buffer_free(&saved);
    CHECK(disk_write(".config/chiptrq/chiptrqrc", (byte_view){(const uint8_t *)old, sizeof old - 1},
                     NULL));
    script_type(ed, ">:save-options<Enter>");
    script_close(ed);
    ed = script_open(NULL);
    config_read(ed);
    CHECK(ed->options[OPTION_OCTAVE] == 5 && ed->options[OPTION_RECORD] &&
          !ed->options[OPTION_LIVE]);
    CHECK_TEXT(keymap_find(&ed->keys, 'm', IN_PATTERN)->action->name, "undo");
    script_close(ed);
}

TEST(the_start_of_a_first_releases_command_still_names_it) {
    static const char *const cases[][2] = {
        {"rec", "recover"}, {"fr", NULL},      {"rel", "release"}, {"me", NULL},
        {"sol", "solo"},    {"ke", "key-off"}, {"tab", "table"},   {"com", "command-line"}};
    editor *ed = script_open(NULL);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *text;
        const action *found = command_find(ed, cases[i][0], &text);
        CHECK_TEXT(found ? found->name : "", cases[i][1] ? cases[i][1] : "");
    }
    script_close(ed);
}

TEST(a_binding_that_is_refused_leaves_the_key_as_it_was) {
    keymap keys;
    keymap_reset(&keys);
    char text[BOUND_TEXT_SIZE + 1] = "";
    memset(text, 'x', BOUND_TEXT_SIZE);
    const action *saves = keymap_find(&keys, PRESS_CTRL('S'), IN_PATTERN)->action;
    CHECK(!keymap_bind(&keys, PRESS_CTRL('S'), saves, text));
    CHECK(keymap_find(&keys, PRESS_CTRL('S'), IN_PATTERN));
}

TEST(a_damaged_config_leaves_every_option_in_range) {
    ctq_buffer seed_text = test_read("tests/fuzz/seeds/x.config");
    editor *ed = script_open(NULL);
    uint64_t seed = 1;
    for (int i = 0; i < 500; i++) {
        seed_text.bytes[test_random(&seed, (uint32_t)seed_text.size)] =
            (uint8_t)test_random(&seed, 256);
        CHECK(config_obey(ed, buffer_view(&seed_text), NULL));
        CHECK(ed->options[OPTION_OCTAVE] >= 0 && ed->options[OPTION_OCTAVE] <= 9);
    }
    ctq_buffer_free(&seed_text);
    script_close(ed);
}

TEST(tracks_scroll_sideways_to_the_cursor) {
    editor *ed = script_open(NULL);
    script_run(ed, "add-chip paula");
    script_type(ed, "fffz");
    CHECK_SCREEN(ed, "C-4");
    CHECK_SCREEN(ed, "◀3");
    script_close(ed);
}

TEST(a_wide_name_takes_two_columns_and_keeps_the_rest_in_place) {
    editor *ed = script_open(NULL);
    script_screen(ed, 80, 24);
    canvas_cell last = *canvas_at(&ed->canvas, 70, 19);
    script_run(ed, "name 音楽音楽音楽音楽音楽音楽音楽音楽音楽");
    CHECK_SCREEN(ed, "音楽");
    CHECK_EQ(canvas_at(&ed->canvas, 70, 19)->character, last.character);
    script_close(ed);
}

TEST(the_demo_is_built_in_and_saving_it_asks_for_a_name) {
    editor *ed = script_open(NULL);
    script_run(ed, "demo");
    CHECK_EQ(ed->doc.file.module->chip_count, 4);
    script_type(ed, "<Ctrl-S>");
    CHECK_TEXT(ed->prompt.text, "save ");
    script_close(ed);
}
