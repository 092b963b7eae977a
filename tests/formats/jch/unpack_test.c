// Packed tunes, with a stand-in for the player.

#include "chips/sid/registers.h"
#include "tests/formats/jch/stand_in.h"

#include <stdio.h>

enum { TABLES = 0x2000, LISTS = 0x2900 };

static void put_list(tune *t, uint32_t voice, const char *hex, uint8_t loop_offset) {
    uint32_t address = LISTS + voice * 0x20;
    put_hex(&t->memory[address], hex);
    named(t, "order_low")[voice] = (uint8_t)address;
    named(t, "restart_low")[voice] = (uint8_t)(address + loop_offset);
    named(t, "order_high")[voice] = named(t, "restart_high")[voice] = LISTS >> 8;
}

static void put_sequence(tune *t, uint8_t number, const char *hex) {
    named(t, "sequences_high")[number] = (uint8_t)(0x30 + number);
    put_hex(&t->memory[0x3000 + number * 0x100], hex);
}

// The tables lie close up, as a packer leaves them.
static void put_tables(tune *t) {
    static const char *const tables[][2] = {
        {"wave_notes", "00 7f 00 0c 7f"},
        {"wave_forms", "00 00 41 41 02"},
        {"filter", "00 00 00 00"},
        {"pulse", "00 00 00 00 08 10 7f 04"},
        {"instruments", "00 00 00 00 00 00 00 00 02 a4 80 00 00 04 02 02"},
        {"super", "0f 00 00 20"},
        {"sequences_low", "00 00 00 00 00 00 00 00"},
        {"sequences_high", "ee ee ee ee ee ee ee ee"}};
    size_t at = TABLES + NP_PITCHES * 2;
    code_name(&t->names, "pitches", TABLES);
    for (uint32_t byte = 0; byte < NP_NOTES * 2; byte++)
        t->memory[TABLES + byte] = (uint8_t)(np_standard_pitch(byte / 2) >> byte % 2 * 8);
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++) {
        code_name(&t->names, tables[i][0], (uint16_t)at);
        at += put_hex(&t->memory[at], tables[i][1]);
    }
}

static tune *make_tune(const jch_player *player, const char *const *build, const char *text) {
    const char *kind = player->kind->name;
    ctq_file song =
        test_song("chip %s\nspeeds\n00 03 00\nsong\n%s"
                  "table %s instruments\n01 02 A4 80 00 00 04 02 02\n"
                  "table %s wave\n01 7F 00\n02 00 41\n03 0C 41\n04 7F 02\n"
                  "table %s pulse\n01 08 10 7F 04\ntable %s super\n00 0F 00\n01 00 20\n",
                  kind, text, kind, kind, kind, kind);
    tune *t = calloc(1, sizeof *t);
    CHECK(t);
    put_tables(t);
    put_stand_in(t, player, build, &song);
    *named(t, "speed") = 3;
    ctq_file_free(&song);
    return t;
}

static ctq_file load_tune(tune *t, ctq_report *report) {
    ctq_file file;
    t->memory[LOAD - 1] = LOAD >> 8;
    CHECK(ctq_file_load(&file, &t->memory[LOAD - 2], END - LOAD + 2,
                        &(ctq_load_options){.want_module = true}, report));
    free(t);
    return file;
}

static tune *tune_of_version_20(void) {
    static const char *const build[] = {"bd hard_restart f0 00 bc 00 00 ad super 99 05 d4",
                                        "b9 pulse+2 48 29 80 9d pulse_down",
                                        "a2 02 bd enabled d0 03 4c", NULL};
    tune *t = make_tune(
        &jch_player_20g4, build,
        "order 1 stop\n00 01+12\n01 02+12\n02 03\norder 2 stop\n00 04+07\norder 3 stop\n00 05\n"
        "pattern 1 01 rows 7\n00 C-4 01\n02 --- .. S01\n03 ~D-4\n05 OFF\n"
        "pattern 1 02 rows 3\n00 C-2\n02 OFF\npattern 1 03 rows 2\n00 C-2\n01 OFF\n"
        "pattern 1 04 rows 4\n00 C-4 01\n02 --- .. S01\n03 ~D-4\npattern 1 05 rows 1\n"
        "table sid-20g4 leftovers\n00 17 1 0123\n01 15 1 0001\n");
    put_list(t, 0, "8c 01 02 80 02 fe", 0);
    put_list(t, 1, "87 03 fe", 0);
    put_sequence(t, 1, "a1 81 30 c1 80 7e 91 32 81 00 7f");
    put_sequence(t, 2, "18 80 00 7f"); // its first note is as long as the event before it
    put_sequence(t, 3, "a1 81 30 c1 80 7e 9f 32 7f");
    put_hex(named(t, "enabled"), "01 02 00");
    named(t, "pulse_low")[1] = 0x23;
    named(t, "pulse_high")[1] = named(t, "pulse_timer")[1] = 1;
    return t;
}

TEST(a_packed_tune_unpacks_into_the_song_that_it_plays) {
    ctq_report report = {0};
    ctq_file file = load_tune(tune_of_version_20(), &report);
    CHECK_THAT(file.module, "%s", report.notes[0]);
    const ctq_order *orders = file.module->songs[0]->orders;
    const ctq_pattern *patterns = ctq_track_patterns(file.module, 0);
    CHECK_EQ(orders[0].length, 3);
    CHECK_EQ(orders[0].steps[1].pattern, 2);
    CHECK_EQ(orders[0].steps[1].transpose, 12);
    CHECK_EQ(patterns[orders[0].steps[2].pattern].length, 2);
    CHECK_EQ(patterns[orders[1].steps[0].pattern].length, 4);
    CHECK_EQ(patterns[1].cells[2].note, CTQ_NONE);
    CHECK_EQ(file.module->attachment_count, 0);
    for (uint32_t table = 0; table < NP_SETTINGS; table++)
        CHECK(ctq_row_is_blank(&file.module->chips[0].kind->tables[table],
                               &ctq_chip_table(file.module, 0, table)[table == NP_WAVE ? 5 : 2]));
    ctq_file_free(&file);
}

// Both players have the speed in the filter table's first row.
static void check_tune_of_danes(const jch_player *player, const char *first_filter_row) {
    char text[CTQ_LINE_SIZE];
    snprintf(text, sizeof text,
             "order 1 stop\n00 01\norder 2 stop\n00 01+07\norder 3 stop\n00 01\n"
             "pattern 1 01 rows 3\n00 C-4 01\n02 OFF\ntable %s filter\n00 %s\n",
             player->kind->name, first_filter_row);
    tune *t = make_tune(player, (const char *const[]){NULL}, text);
    put_hex(named(t, "filter"), first_filter_row);
    put_list(t, 0, "80 01 fe", 0);
    put_list(t, 1, "87 01 fe", 0);
    put_list(t, 2, "80 01 fe", 0);
    put_sequence(t, 1, "a1 81 30 80 00 7f");
    ctq_report report = {0};
    ctq_file file = load_tune(t, &report);
    CHECK_THAT(file.module, "%s", report.notes[0]);
    CHECK(file.module->chips[0].kind == player->kind);
    CHECK_EQ(file.module->speeds[0].values[CTQ_SPEED_VALUE], 3);
    ctq_file_free(&file);
}

TEST(tunes_of_23fx_and_25fx_unpack) {
    check_tune_of_danes(&jch_player_23fx, "03 03");
    check_tune_of_danes(&jch_player_25fx, "33 33");
}

TEST(a_version_21_tune_stops_at_the_first_event_after_a_lists_last) {
    static const char *const build[] = {"c9 fe d0 06 ee", "bd age 30 03 fe age",
                                        "29 20 d0 06 ad super", "29 0f c9 01 f0 00 c9 02 f0", NULL};
    tune *t = make_tune(&jch_player_21g5, build,
                        "order 1 stop\n00 01\norder 2\n00 02\norder 3 loop 01\n00 02\n01 02+02\n"
                        "pattern 1 01 rows 4\n00 C-4 01\n02 D-4\npattern 1 02 rows 2\n00 C-2 01\n");
    put_list(t, 0, "80 01 fe", 0);
    put_list(t, 1, "80 02 ff", 0);
    put_list(t, 2, "80 02 82 02 ff", 2);
    put_sequence(t, 1, "a1 81 30 8f 32 7f");
    put_sequence(t, 2, "a1 81 18 7f");
    ctq_report report = {0};
    ctq_file file = load_tune(t, &report);
    CHECK_THAT(file.module, "%s", report.notes[0]);
    CHECK_EQ(file.module->songs[0]->orders[2].loop, 1);
    CHECK_EQ(test_length(&file, 0).ending, CTQ_STOPS);
    ctq_file_free(&file);
}

static void expect_hosted(tune *t, const char *reason) {
    ctq_report report = {0};
    ctq_file file = load_tune(t, &report);
    CHECK(file.program && !file.module);
    CHECK_CONTAINS(report.notes[0], "not editable");
    CHECK_CONTAINS(report.notes[0], reason);
    ctq_file_free(&file);
}

TEST(one_wrong_write_fails_the_proof) {
    tune *t = tune_of_version_20();
    t->memory[LOG + 33 * LOG_FRAME + SID_SUSTAIN_RELEASE] ^= 1;
    expect_hosted(t, "envelope differs from the tune's (song 0, frame 33, voice 1)");
}

TEST(a_write_after_the_song_has_stopped_fails_the_proof) {
    tune *t = tune_of_version_20();
    t->memory[LOG + 150 * LOG_FRAME + SID_MODE_VOLUME] = 3;
    expect_hosted(t, "volume differs");
}

TEST(a_tune_whose_player_is_not_known_plays_on_the_host) {
    tune *t = tune_of_version_20();
    t->memory[FRAGMENTS] = 0;
    expect_hosted(t, "no NewPlayer");
    t = tune_of_version_20();
    memset(&t->memory[FRAGMENTS + 0x40], 0, 0x40);
    expect_hosted(t, "like NewPlayer 20.G4");
}

TEST(a_sequence_with_no_end_is_not_unpacked) {
    tune *t = tune_of_version_20();
    put_sequence(t, 2, "80 00 00 00");
    expect_hosted(t, "sequence 02 has no end");
}

TEST(a_name_must_match_the_same_address_everywhere) {
    tune *t = calloc(1, sizeof *t);
    CHECK(t);
    put_hex(&t->memory[0x200], "ad 00 20 8d 09 20 ad 00 30 8d 01 30 a9 07");
    jch_code code = {.memory = t->memory, .origin = 0x8000};
    CHECK(code_find(&code, "ad table 8d table+1 .. #count"));
    CHECK_EQ(code_value(&code, "table"), 0x3000);
    CHECK_EQ(code_value(&code, "count"), 7);
    CHECK(!code_find(&code, "8d other ad other"));
    CHECK(!code_has(&code, "other"));
    free(t);
}
