// The instrument's page, the bottom band, presets, and instruments in files.

#include "src/ui/dispatch.h"
#include "src/ui/instruments/instrument_page.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/table.h"
#include "tests/harness/songs.h"
#include "tests/src/ui/scripted_editor.h"

#include <limits.h>
#include <stdio.h>

static script_text line_of(const editor *ed, const char *name) {
    script_text line;
    int field = table_field_named(table_kind_of(ed, CTQ_INSTRUMENTS), name);
    ctq_sequence sequence = field_sequence(ed, field);
    ctq_sequence_print(field_sequences(ed, field), &sequence, line.text);
    return line;
}

#define CHECK_LINE(ed, name, line) CHECK_TEXT(line_of(ed, name).text, line)

static editor *on_new_instrument(const char *kind) {
    editor *ed = script_new(kind);
    script_type(ed, "4N");
    return ed;
}

static void mouse(editor *ed, input_type type, int x, int y) {
    dispatch_event(ed, (input_event){.type = type, .x = x, .y = y});
}

TEST(a_sid_bass_with_pulse_and_filter_sweeps_takes_under_40_keys) {
    enum { WIDTH_LOW = 2, WIDTH_HIGH, CONTROL, ATTACK_DECAY, SUSTAIN_RELEASE };
    enum { CUTOFF = 0x16, ROUTING, FRAMES = 40 };
    // Down is written as v, and Enter as a full stop.
    static const char keys[] = "4NvvvvS64 128.vR180 30.v12.vvvv6d5";
    CHECK(strlen(keys) < 40);
    editor *ed = script_new("sid-std");
    for (const char *key = keys; *key; key++)
        script_press(ed, *key == 'v' ? PRESS_DOWN : *key == '.' ? PRESS_ENTER : (keystroke)*key);
    script_type(ed, "<Esc><<z");
    test_registers *frames = test_trace(&ed->doc.file, 0, 0, FRAMES);
    int first = 0;
    while (first < FRAMES / 4 && !(frames[first].value[CONTROL] & 1))
        first++;
    const test_registers *start = &frames[first];
    CHECK_EQ(start->value[CONTROL], 0x41);
    CHECK_EQ(start->value[ATTACK_DECAY] << 8 | start->value[SUSTAIN_RELEASE], 0x06d5);
    CHECK_EQ(start->value[ROUTING], 0xc1);
    for (int i = 0; i < 24; i++) {
        CHECK_EQ(start[i].value[CUTOFF], i < 16 ? 180 - 10 * i : 30);
        CHECK_EQ(start[i].value[WIDTH_HIGH] << 4 | start[i].value[WIDTH_LOW] >> 4,
                 128 - 4 * abs(16 - i));
    }
    free(frames);
    script_close(ed);
}

TEST(a_digit_begins_a_line_and_a_mistake_comes_back_to_be_mended) {
    editor *ed = on_new_instrument("2a03-std");
    script_type(ed, "15 12 | 8 6 / 3 0<Enter>");
    CHECK_LINE(ed, "VOLUME", "15 12 | 8 6 / 3 0");
    CHECK(ed->play.live_track == 0);
    script_type(ed, "9 16 2<Enter>");
    CHECK_SCREEN(ed, "a number from 0 to 15, not '16'");
    script_type(ed, "<Del><Enter>");
    CHECK_LINE(ed, "VOLUME", "9 6 2");
    script_type(ed, "<Enter> 0<Enter><Esc>");
    CHECK_LINE(ed, "VOLUME", "9 6 2 0");
    CHECK_EQ(ed->at.window, WINDOW_PATTERN);
    script_run(ed, "sequence timbre | 1 2");
    CHECK_LINE(ed, "TIMBRE", "| 1 2");
    script_run(ed, "sequence timbre none");
    CHECK_LINE(ed, "TIMBRE", "");
    script_close(ed);
}

TEST(the_keys_draw_and_the_marks_stay_on_their_values) {
    editor *ed = on_new_instrument("sn76489-std");
    script_type(ed, "+<Right>--<Shift-Right>|<Right>{/<Right>{{{");
    CHECK_LINE(ed, "VOLUME", "15 13 | 13 9 / 0");
    script_type(ed, "<Home><Ctrl-N>");
    CHECK_LINE(ed, "VOLUME", "15 15 13 | 13 9 / 0");
    script_type(ed, "<Del><Del><End><Backspace><Backspace>");
    CHECK_LINE(ed, "VOLUME", "13 | 13 /");
    script_type(ed, "<Ctrl-X><Down><Ctrl-V>M");
    CHECK_LINE(ed, "VOLUME", "");
    CHECK_LINE(ed, "ARPEGGIO", "fixed 13 | 13 /");
    script_close(ed);
}

TEST(a_ramp_a_sweep_and_a_chord_are_asked_for) {
    editor *ed = on_new_instrument("2a03-std");
    script_type(ed, "R12 0 5<Enter>Hmin<Enter>Spitch -4 4 4<Enter>");
    CHECK_LINE(ed, "VOLUME", "12 9 6 3 0");
    CHECK_LINE(ed, "ARPEGGIO", "| 0 0 3 3 7 7");
    CHECK_LINE(ed, "PITCH", "relative | -4 0 4 0");
    script_type(ed, "Hseventh 1<Enter>Rvolume 0 16<Enter>");
    CHECK_LINE(ed, "ARPEGGIO", "| 0 4 7 10");
    CHECK_SCREEN(ed, "\"16\" is not 0 to 15");
    script_close(ed);
}

TEST(a_drag_draws_a_line_and_is_one_undo) {
    editor *ed = on_new_instrument("2a03-std");
    script_screen(ed, 80, 24);
    const graph_layout *graph = &ed->instruments.sequence.graph;
    int x = graph->bars.x, y = graph->bars.y, width = graph->bar_width;
    CHECK_EQ(graph->above, 15);
    mouse(ed, INPUT_CLICK, x, y);
    mouse(ed, INPUT_DRAG, x + 3 * width, y + 6);
    mouse(ed, INPUT_DRAG, x + 4 * width, 23);
    mouse(ed, INPUT_BUTTON_UP, 0, 0);
    CHECK_LINE(ed, "VOLUME", "15 13 11 9 0");
    mouse(ed, INPUT_CLICK, x + width, y + graph->marks);
    CHECK_LINE(ed, "VOLUME", "15 | 13 11 9 0");
    script_type(ed, "<Ctrl-Z><Ctrl-Z>");
    CHECK_LINE(ed, "VOLUME", "");
    CHECK(instrument_page_is_open(ed));
    script_close(ed);
}

TEST(an_edit_leaves_a_clones_original_alone) {
    editor *ed = on_new_instrument("sid-std");
    int original = current_instrument(ed);
    script_type(ed, "9 8<Enter><Ctrl-W>+");
    CHECK_LINE(ed, "VOLUME", "10 8");
    pick_instrument(ed, original);
    CHECK_LINE(ed, "VOLUME", "9 8");
    script_close(ed);
}

TEST(a_new_instrument_is_never_a_blank_one_that_notes_play) {
    editor *ed = on_new_instrument("sid-std");
    int played = current_instrument(ed);
    script_type(ed, "<Esc>z4N");
    CHECK_EQ(current_instrument(ed), played + 1);
    script_close(ed);
}

TEST(the_band_names_every_field_of_every_standard_kind_at_80_by_24) {
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        if (!ctq_field_sequences(ctq_chip_kind_at(i), 0))
            continue;
        editor *ed = script_new(ctq_chip_kind_at(i)->name);
        script_run(ed, "sequence volume 15 0");
        const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
        for (int field = 0; field < kind->field_count; field++)
            CHECK_SCREEN(ed, kind->fields[field].name);
        CHECK_SCREEN(ed, "█▁");
        script_close(ed);
    }
}

TEST(a_table_of_sequences_takes_no_loop_past_the_end) {
    editor *ed = script_new("sid-std");
    script_type(ed, ":table pitch<Enter><End><Enter>1 2 3<Enter>ff");
    CHECK_SCREEN(ed, "1 2 | 3");
    CHECK(ctq_module_check(ed->doc.file.module, NULL));
    script_close(ed);
}

TEST(an_instrument_goes_to_a_file_and_onto_another_chip) {
    editor *ed = on_new_instrument("2a03-std");
    script_type(ed, "15 9 / 3<Enter>Hmajor<Enter>");
    script_run(ed, "save-instrument bell");
    script_close(ed);
    ed = script_new("sn76489-std");
    script_run(ed, "load-instrument bell.ctq");
    CHECK_SCREEN(ed, "bell");
    CHECK_LINE(ed, "VOLUME", "15 9 / 3");
    CHECK_LINE(ed, "ARPEGGIO", "| 0 0 4 4 7 7");
    script_close(ed);
}

TEST(an_instrument_with_a_presets_name_and_other_tables_is_taken) {
    editor *ed = script_new("sid-std");
    script_run(ed, "presets pluck");
    int preset = current_instrument(ed);
    script_run(ed, "sequence pulse 1 2 3");
    script_run(ed, "save-instrument mine.ctq");
    script_close(ed);
    ed = script_new("sid-std");
    script_run(ed, "load-instrument mine.ctq");
    int taken = current_instrument(ed);
    CHECK(taken != preset);
    CHECK_LINE(ed, "PULSE", "1 2 3");
    script_run(ed, "load-instrument mine.ctq");
    CHECK_EQ(current_instrument(ed), taken);
    script_close(ed);
}

static bool offers(const editor *ed, const char *part) {
    for (int i = 0; i < ed->page.count; i++)
        if (strstr(ed->page.items[i].label, part))
            return true;
    return false;
}

TEST(presets_are_offered_on_the_voices_that_they_suit) {
    editor *ed = script_new("sn76489-std");
    script_type(ed, "<Ctrl-P>");
    CHECK(offers(ed, "lead") && !offers(ed, "snare"));
    script_type(ed, "<Esc>a<Ctrl-P>");
    CHECK(!offers(ed, "lead") && offers(ed, "snare"));
    script_close(ed);
}

TEST(an_older_drivers_tables_follow_the_instrument_and_mark_a_stray_pointer) {
    editor *ed = script_new("2a03");
    int field = table_field_named(table_kind_of(ed, CTQ_INSTRUMENTS), "PT");
    int table = table_kind_of(ed, CTQ_INSTRUMENTS)->fields[field].link.table;
    CHECK_SCREEN(ed, "PTAB NT VD");
    script_type(ed, "<Tab><Down><Right><Right><Right>38<Left>");
    CHECK_SCREEN(ed, "38!");
    CHECK_SCREEN(ed, "PT leads nowhere");
    script_type(ed, "<Up><Down>");
    CHECK_EQ(table_point(ed, table).row, 0x38);
    script_type(ed, "<Tab>0c<Shift-Tab>");
    CHECK(!strstr(script_screen(ed, 80, 24).text, "38!"));
    script_type(ed, ":set tables-follow off<Enter>30<Up><Down>");
    CHECK_EQ(table_point(ed, table).row, 0x38);
    script_close(ed);
}

TEST(no_presets_pointer_is_marked_as_astray) {
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        editor *ed = script_new(ctq_chip_kind_at(i)->name);
        for (int table = 0; table < ctq_chip_kind_at(i)->table_count; table++)
            for (int row = 0; row < table_size(ed, table).row; row++)
                for (int column = 0; column < table_size(ed, table).column; column++)
                    CHECK_THAT(!table_pointer_is_astray(ed, table, (grid_point){row, column}),
                               "%s: table %d, row %02X, field %d", ctq_chip_kind_at(i)->name, table,
                               row, column);
        script_close(ed);
    }
}

TEST(a_row_goes_into_a_program_at_the_second_press) {
    editor *ed = script_new("2a03");
    script_type(ed, "<Tab><Right><Right><Right>38<Left><Enter>0c000700<Up><Ctrl-N>");
    CHECK_SCREEN(ed, "inside a program");
    CHECK_EQ(table_of(ed, ed->at.table)[0x39].values[0], 7);
    script_type(ed, "<Ctrl-N>");
    CHECK_EQ(table_of(ed, ed->at.table)[0x3a].values[0], 7);
    script_close(ed);
}

TEST(famitracker_and_goattracker_instruments_load) {
    char seeds[PATH_MAX];
    CHECK(realpath("tests/fuzz/seeds", seeds));
    editor *ed = script_new("2a03-std");
    script_run(ed, "load-instrument %s/lead-and-drum.fti.gz", seeds);
    CHECK_TEXT(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name, "sound");
    CHECK(field_sequence(ed, 0).length > 0);
    script_run(ed, "add-chip sid-goat");
    script_run(ed, "load-instrument %s/saw.ins.gz", seeds);
    CHECK_TEXT(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name, "saw");
    CHECK_EQ(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].values[1], 0xa0);
    script_close(ed);
}

TEST(every_kinds_instrument_comes_back_from_its_own_file) {
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        const char *kind = ctq_chip_kind_at(i)->name;
        editor *ed = script_new(kind);
        script_type(ed, "))");
        script_run(ed, "name mine");
        script_run(ed, "save-instrument %s.ctq", kind);
        script_close(ed);
        ed = script_new(kind);
        script_run(ed, "load-instrument %s.ctq", kind);
        int taken = current_instrument(ed);
        script_run(ed, "load-instrument %s.ctq", kind);
        CHECK_EQ(current_instrument(ed), taken);
        CHECK_THAT(strcmp(table_of(ed, CTQ_INSTRUMENTS)[current_instrument(ed)].name, "mine") == 0,
                   "%s: %s", kind, script_screen(ed, 80, 24).text);
        script_close(ed);
    }
}
