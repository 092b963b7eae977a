#include "drivers/list.h"
#include "drivers/newplayer/np22_25_tables.h"
#include "formats/jch/work.h"
#include "tests/formats/jch/samples.h"

#include <stdio.h>

typedef struct {
    ctq_buffer bytes;
    ctq_file file;
    ctq_module *module;
    ctq_pattern *patterns;
} sample;

static sample open_sample(const char *version) {
    sample s = {.bytes = sample_work_file(version)};
    s.file = test_load(buffer_view(&s.bytes));
    s.module = s.file.module;
    CHECK(s.module);
    s.patterns = ctq_track_patterns(s.module, 0);
    return s;
}

static void close_sample(sample *s) {
    ctq_file_free(&s->file);
    ctq_buffer_free(&s->bytes);
}

// Saves it, and checks that the file plays the same and still has its player.
static ctq_buffer save_and_compare(const sample *s) {
    ctq_buffer saved = test_save(&s->file, "prg");
    ctq_file again = test_load(buffer_view(&saved));
    CHECK_EQ(again.module->song_count, s->module->song_count);
    for (uint32_t song = 0; song < s->module->song_count; song++)
        check_same_writes(&s->file, &again, song, 300);
    CHECK(memcmp(saved.bytes, s->bytes.bytes, (size_t)(sample_at(&saved, 0x1020) - saved.bytes)) ==
          0);
    CHECK(memcmp(sample_at(&saved, SAMPLE_CODE), sample_at(&s->bytes, SAMPLE_CODE), 0xc0) == 0);
    ctq_file_free(&again);
    return saved;
}

static void check_bytes(const ctq_buffer *file, uint32_t address, const char *hex) {
    uint8_t expected[64];
    size_t size = put_hex(expected, hex);
    CHECK_THAT(memcmp(sample_at(file, address), expected, size) == 0, "$%04X is not %s", address,
               hex);
}

TEST(a_work_file_is_an_ordinary_song) {
    sample s = open_sample("20.G4");
    ctq_file typed = test_song(
        "chip sid-20g4\nspeeds\n00 04 00\nsong\norder 1\n00 01\n01 01+12\n02 02-05\n"
        "order 2\n00 02\norder 3\n00 01+07\n"
        "pattern 1 01 rows 7\n00 C-4 01\n02 --- .. S01\n03 ~D-4\n04 OFF\n06 +++\n"
        "pattern 1 02 rows 3\n00 C-2 01\n02 OFF\n"
        "table sid-20g4 instruments\n01 02 A4 80 00 00 04 02 02\n"
        "table sid-20g4 wave\n01 7F 00\n02 00 41\n03 0C 41\n04 7F 02\n"
        "table sid-20g4 pulse\n01 08 10 7F 04\ntable sid-20g4 filter\n00 44 44\n"
        "table sid-20g4 super\n00 01 44\n01 00 20\ntable sid-20g4 settings\n00 00 01 02\n");
    CHECK_TEXT(s.file.format, "jch");
    CHECK_TEXT(s.module->title, "A SAMPLE");
    CHECK_EQ(s.patterns[0].length, 0);
    CHECK(memcmp(s.patterns[1].cells, ctq_track_patterns(typed.module, 0)[1].cells,
                 7 * sizeof(ctq_cell)) == 0);
    check_same_writes(&s.file, &typed, 0, 300);
    ctq_file_free(&typed);
    close_sample(&s);
}

TEST(every_version_saves_back_byte_for_byte) {
    for (uint32_t i = 0; jch_player_at(i); i++) {
        sample s = open_sample(jch_player_at(i)->version);
        CHECK(s.module->chips[0].kind == jch_player_at(i)->kind);
        ctq_buffer saved = test_save(&s.file, "prg");
        CHECK_EQ(saved.size, s.bytes.size);
        CHECK(memcmp(saved.bytes, s.bytes.bytes, saved.size) == 0);
        ctq_buffer_free(&saved);
        close_sample(&s);
    }
}

TEST(edits_are_saved_around_the_player_in_every_version) {
    for (uint32_t i = 0; jch_player_at(i); i++) {
        sample s = open_sample(jch_player_at(i)->version);
        snprintf(s.module->title, CTQ_NAME_SIZE, "Edited");
        jch_row(s.module, NP_INSTRUMENTS, 1)[NP_SUSTAIN_RELEASE] = 0x77;
        jch_row(s.module, NP_TUNING, 48)[NP_TUNING_FREQUENCY] = 0x1234;
        s.module->speeds[s.module->songs[0]->speed_row].values[CTQ_SPEED_VALUE] = 6;
        s.module->speeds[1].values[CTQ_SPEED_VALUE] = 6;
        if (s.module->chips[0].kind == &chip_sid) // whose idle filter reads the speed as a cutoff
            jch_row(s.module, NP_FILTER, 0)[0] = 0x66;
        s.patterns[2].cells[1].note = 0x1a;
        CHECK(ctq_pattern_resize(&s.patterns[5], 2));
        s.patterns[5].cells[0].note = 0x40;
        ctq_order *order = &s.module->songs[0]->orders[1];
        order->steps[order->length++] = (ctq_step){.pattern = 5, .transpose = 3};

        ctq_buffer saved = save_and_compare(&s);
        check_bytes(&saved, 0x1021, "45 44 49 54 45 44 20");
        check_bytes(&saved, SAMPLE_LISTS + 0x400, "80 02 83 05 ff");
        check_bytes(&saved, SAMPLE_SEQUENCES + 0x300, "73 00 80 80 80 00 7f");
        check_bytes(&saved, SAMPLE_SEQUENCES + 0x500, "73 02 80 80 80 40 80 7e 7f");
        CHECK(sample_at(&saved, SAMPLE_SEQUENCES + 0x600) == saved.bytes + saved.size);
        ctq_buffer_free(&saved);
        close_sample(&s);
    }
}

TEST(a_muted_voice_is_still_saved_to_play) {
    sample s = open_sample("21.G5");
    s.module->songs[0]->orders[1].off = true;
    ctq_buffer saved = test_save(&s.file, "prg");
    CHECK(memcmp(saved.bytes, s.bytes.bytes, s.bytes.size) == 0);
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(a_shuffle_is_saved_in_the_filter_table) {
    sample s = open_sample("21.G5");
    s.module->speeds[0].values[CTQ_SPEED_NEXT] = 1;
    s.module->speeds[1].values[CTQ_SPEED_VALUE] = 2;
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_START_UP + 6, "00");
    check_bytes(&saved, SAMPLE_FILTER, "04 02 00");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(danes_players_keep_a_mix_speed_and_their_calls_in_the_tables) {
    static const char *const versions[] = {"22.4X", "23.FX", "25.FX"};
    for (size_t i = 0; i < sizeof versions / sizeof versions[0]; i++) {
        sample s = open_sample(versions[i]);
        CHECK_EQ(s.module->speeds[0].values[CTQ_SPEED_VALUE], 4);
        CHECK_EQ(jch_row(s.module, NP_SETTINGS, 0)[NP_FINE_TUNE + 1], 0);
        s.module->speeds[0].values[CTQ_SPEED_NEXT] = 1;
        s.module->speeds[1].values[CTQ_SPEED_VALUE] = 6;
        s.module->songs[0]->calls = 4;
        ctq_buffer saved = test_save(&s.file, "prg");
        bool in_filter = s.module->chips[0].kind == &chip_sid;
        check_bytes(&saved, SAMPLE_SUPER, in_filter ? "04 44" : "04 64");
        check_bytes(&saved, SAMPLE_FILTER, in_filter ? "64" : "44");
        ctq_file again = test_load(buffer_view(&saved));
        CHECK_EQ(again.module->songs[0]->calls, 4);
        CHECK_EQ(again.module->speeds[1].values[CTQ_SPEED_VALUE], 6);
        ctq_file_free(&again);
        ctq_buffer_free(&saved);
        close_sample(&s);
    }
}

TEST(direct_commands_are_saved_as_super_rows) {
    sample s = open_sample("21.G5");
    s.patterns[1].cells[1] = (ctq_cell){
        .note = CTQ_NONE, .instrument = CTQ_NONE, .command = NP_DOWN_KEY, .argument = 0x41};
    s.patterns[2].cells[1] = (ctq_cell){
        .note = CTQ_NONE, .instrument = CTQ_NONE, .command = NP_UP_KEY, .argument = 0x08};
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_SUPER + 2, "00 20 21 04 00 00");
    check_bytes(&saved, SAMPLE_SEQUENCES + 0x206, "c1 7e");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(more_songs_loops_and_stops_are_saved) {
    sample s = open_sample("20.G4");
    s.module->songs[0]->orders[0].loop = 1;
    ctq_song *second = ctq_module_add_song(s.module, NULL);
    second->free_running = true;
    for (uint32_t voice = 0; voice < NP_VOICES; voice++)
        second->orders[voice].steps[0].pattern = 1;
    second->orders[2].loop = CTQ_NO_LOOP;
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_START_UP, "00 1b 00 1f 00 23 04 87 02 1b 00 1f 00 23 00 00 08 1b");
    check_bytes(&saved, SAMPLE_LISTS + 0x804, "80 01 fe");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(an_empty_first_row_is_saved_as_the_gate_that_comes_before_it) {
    sample s = open_sample("20.G4");
    CHECK(ctq_pattern_resize(&s.patterns[3], 2));
    ctq_order *order = &s.module->songs[0]->orders[2];
    order->steps[order->length++] = (ctq_step){.pattern = 3, .transpose = 7};
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_SEQUENCES + 0x304, "80 7e 80 7e 7f");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(a_pattern_gets_a_sequence_for_each_way_that_it_is_played) {
    ctq_buffer work = sample_work_file("20.G4");
    sample s = {.bytes = work};
    s.file = test_song("chip sid-20g4\nsong\norder\n00 90 01 01\n01 02 02 01\n02 03 02 03\n"
                       "pattern 1 90 rows 2\n00 C-4 00\npattern 1 01 rows 3\n00 OFF\n"
                       "pattern 1 02 rows 2\npattern 1 03 rows 4\n00 E-4 00\n02 OFF\n"
                       "table sid-20g4 wave\n00 00 21\n01 7F 00\n");
    s.module = s.file.module;
    CHECK(ctq_module_attach(s.module, WORK_ATTACHMENT, work.bytes, (uint32_t)work.size, true));
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_LISTS, "80 04 80 02 80 03 ff");
    check_bytes(&saved, SAMPLE_SEQUENCES + 0x404, "a0 30 80 7e 80 7e 7f");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(an_empty_order_list_plays_sequence_00_and_stays_empty) {
    sample s = {.bytes = sample_work_file("20.G4")};
    put_hex(sample_at(&s.bytes, SAMPLE_LISTS + 0x400), "ff 00 ff 00");
    s.file = test_load(buffer_view(&s.bytes));
    s.module = s.file.module;
    ctq_order *orders = s.module->songs[0]->orders;
    CHECK(orders[1].length == 1 && orders[1].steps[0].pattern == 0);
    orders[0].length = 2;
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_LISTS + 0x400, "ff 00 ff 00");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(a_speed_typed_into_row_00_is_what_the_file_gets) {
    sample s = open_sample("23.FX");
    jch_row(s.module, NP_SUPER, 0)[NP_SUPER_COMMAND] = 2;
    jch_row(s.module, NP_SUPER, 0)[NP_SUPER_ARGUMENT] = 0x63;
    ctq_buffer saved = test_save(&s.file, "prg");
    check_bytes(&saved, SAMPLE_SUPER, "02 63");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(a_work_file_follows_the_manual_and_an_older_song_is_brought_to_it) {
    sample s = open_sample("22.4X");
    CHECK_EQ(jch_row(s.module, NP_SETTINGS, 0)[NP22_WIDE_SLIDES], 1);
    jch_row(s.module, NP_SETTINGS, 0)[NP22_WIDE_SLIDES] = 0;
    jch_row(s.module, NP_SUPER, 1)[NP_SUPER_COMMAND] = 0x31;
    ctq_buffer saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_SUPER + 2, "21 20");
    ctq_buffer_free(&saved);
    close_sample(&s);

    s = open_sample("24.1X");
    jch_row(s.module, NP_SETTINGS, 0)[NP24_SIXTEENTHS] = 0;
    jch_row(s.module, NP_INSTRUMENTS, 1)[NP24_FILTER] = 4;
    saved = save_and_compare(&s);
    check_bytes(&saved, SAMPLE_PULSE + 4, "08 01");
    ctq_buffer_free(&saved);
    close_sample(&s);
}

TEST(a_work_file_with_no_version_mark_plays) {
    ctq_buffer bytes = sample_work_file("\0\0\0\0");
    put_hex(sample_at(&bytes, 0x0fa0), "06 10");
    ctq_file file = test_load(buffer_view(&bytes));
    CHECK_CONTAINS(file.program->not_editable, "9 or earlier");
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(each_thing_that_does_not_fit_is_named) {
    sample s = open_sample("20.G4");
    ctq_song *song = s.module->songs[0];
    s.patterns[1].cells[0].command = NP_SUPER_KEY;
    s.patterns[1].cells[1].note = 0;
    CHECK(ctq_pattern_resize(&s.patterns[4], 97) && ctq_pattern_resize(&s.patterns[0x80], 1));
    s.patterns[0x80].cells[0].note = 5;
    song->orders[0].steps[0].transpose = -1;
    song->master[1].command = CTQ_MASTER_VOLUME;
    song->calls = 2;
    s.module->speeds[0].values[CTQ_SPEED_VALUE] = 1;
    CHECK(ctq_pattern_resize(&s.patterns[2], 0));
    song->orders[2].steps[0].pattern = 2; // a rest at first, and a hold once the list has looped
    song->orders[2].steps[song->orders[2].length++].pattern = 1;

    ctq_report report = {0};
    ctq_buffer out = {0};
    CHECK(!ctq_file_save(&s.file, "prg", NULL, &out, &report));
    CHECK_EQ(out.size, 0);
    for (uint32_t i = 0; i < report.note_count; i++)
        buffer_printf(&out, "%s\n", report.notes[i]);
    const char *const named[] = {"cannot go at its speeds",
                                 "2 calls a frame",
                                 "step 01: the master",
                                 "a transpose of -1",
                                 "01, row 00: a row holds only one",
                                 "01, row 01: the note is out",
                                 "row 00: it follows both",
                                 "04: a sequence has at most 96",
                                 "80: the editor's last"};
    for (size_t i = 0; i < sizeof named / sizeof named[0]; i++)
        CHECK_CONTAINS((const char *)out.bytes, named[i]);
    ctq_buffer_free(&out);
    close_sample(&s);
}

TEST(a_version_with_no_driver_plays_on_its_own_code) {
    ctq_buffer bytes = sample_work_file("14.G0");
    ctq_report report = {0};
    ctq_file file;
    CHECK(ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report));
    CHECK(!file.module);
    CHECK_CONTAINS(report.notes[0], "not editable");
    CHECK_CONTAINS(report.notes[0], "14.G0");
    test_registers *frames = test_trace(&file, 0, 0, 2);
    CHECK_EQ(frames[1].value[0], 0x5a);
    free(frames);
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(a_work_files_ctq_holds_no_code) {
    sample s = open_sample("21.G5");
    ctq_buffer text = test_save(&s.file, "ctq");
    ctq_file again = test_load(buffer_view(&text));
    CHECK_EQ(again.module->attachment_count, 0);
    check_same_writes(&s.file, &again, 0, 300);
    ctq_file_free(&again);
    ctq_buffer_free(&text);
    close_sample(&s);
}

TEST(a_broken_work_file_is_refused_with_the_place) {
    static const struct {
        uint32_t address;
        const char *hex;
        const char *error;
    } faults[] = {
        {0x0fc4, "00 f0", "the pointer at $0FC4 leads to $F000"},
        {SAMPLE_START_UP, "00 00", "holds no song"},
        {SAMPLE_LISTS + 3, "40", "voice 1, step 01: sequence 40 is not in the file"},
        {SAMPLE_LISTS + 0x802, "00", "voice 3, step 01: 00 is no transpose"},
        {SAMPLE_SEQUENCES + 0x206, "85", "sequence 02, row 01"},
    };
    ctq_report report;
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        ctq_buffer bytes = sample_work_file("21.G5");
        put_hex(sample_at(&bytes, faults[i].address), faults[i].hex);
        CHECK_CONTAINS(load_error(buffer_view(&bytes), NULL, &report), faults[i].error);
        ctq_buffer_free(&bytes);
    }
    ctq_buffer bytes = sample_work_file("21.G5");
    CHECK(buffer_extend(&bytes, 0x10000));
    CHECK_CONTAINS(load_error(buffer_view(&bytes), NULL, &report), "over the top of memory");
    ctq_buffer_free(&bytes);
}

TEST(a_damaged_work_file_that_loads_also_saves_back_unchanged) {
    static const uint16_t regions[] = {0x0fa4,
                                       0x0fb8,
                                       0x0fc4,
                                       0x1020,
                                       SAMPLE_START_UP,
                                       SAMPLE_LISTS,
                                       SAMPLE_SEQUENCES_LOW,
                                       SAMPLE_SEQUENCES_HIGH,
                                       SAMPLE_SEQUENCES + 0x100};
    uint64_t seed = 3;
    uint32_t loaded = 0;
    for (uint32_t round = 0; round < 60; round++) {
        ctq_buffer bytes = sample_work_file(round % 2 ? "20.G4" : "21.G5");
        uint32_t region = regions[test_random(&seed, sizeof regions / sizeof regions[0])];
        *sample_at(&bytes, region + test_random(&seed, 14)) = (uint8_t)test_random(&seed, 256);
        ctq_file file;
        ctq_buffer saved = {0};
        if (ctq_file_load(&file, bytes.bytes, bytes.size, NULL, NULL) &&
            ctq_file_save(&file, "prg", NULL, &saved, NULL)) {
            loaded++;
            CHECK(saved.size == bytes.size && memcmp(saved.bytes, bytes.bytes, bytes.size) == 0);
        }
        ctq_file_free(&file);
        ctq_buffer_free(&saved);
        ctq_buffer_free(&bytes);
    }
    CHECK(loaded > 15);
}
