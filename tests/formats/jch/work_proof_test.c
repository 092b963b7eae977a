// Work files whose code is known: the proof, and the builds of version 20.

#include "chips/sid/registers.h"
#include "drivers/newplayer/np20.h"
#include "formats/jch/work.h"
#include "tests/formats/jch/stand_in.h"

#define RESTART_FROM_SUPER "bd hard_restart f0 00 bc 00 00 ad super 99 05 d4"

static const char *const build_g4[] = {RESTART_FROM_SUPER, "b9 pulse+2 48 29 80 9d pulse_down",
                                       NULL};
static const char *const build_g2[] = {RESTART_FROM_SUPER, NULL};

static ctq_buffer stopping_sample(const char *version) {
    ctq_buffer bytes = sample_work_file(version);
    put_hex(sample_at(&bytes, SAMPLE_LISTS), "80 01 8c 01 fe");
    put_hex(sample_at(&bytes, SAMPLE_LISTS + 0x400), "80 02 fe");
    put_hex(sample_at(&bytes, SAMPLE_LISTS + 0x800), "87 01 fe");
    return bytes;
}

// Gives the file a player that writes what `song` does. Returns where the player keeps `variable`.
static uint16_t add_player(ctq_buffer *bytes, const char *const *build, const ctq_file *song,
                           const char *variable) {
    work_file *work = work_open(buffer_view(bytes), NULL);
    tune *t = calloc(1, sizeof *t);
    CHECK(work && t);
    memcpy(t->memory, work->memory, sizeof t->memory);
    t->names = work->code;
    put_stand_in(t, &jch_player_20g4, build, song);
    *named(t, "shuffle") = 1;
    uint16_t address = code_value(&t->names, variable);
    bytes->size = 2;
    buffer_put(bytes, &t->memory[WORK_LOAD], END - WORK_LOAD);
    free(t);
    free(work);
    return address;
}

// The sample, with a player of this build that plays it rightly.
static ctq_buffer proved_sample(const char *version, const char *const *build, uint16_t *swing) {
    ctq_buffer plain = stopping_sample("20.G4");
    ctq_buffer bytes = stopping_sample(version);
    put_hex(sample_at(&plain, SAMPLE_PULSE + 5), "10 85"); // down by 10 for 6 frames
    put_hex(sample_at(&bytes, SAMPLE_PULSE + 5), build == build_g2 ? "90 05" : "10 85");
    ctq_file song = test_load(buffer_view(&plain));
    uint16_t address = add_player(&bytes, build, &song, "swing_low");
    if (swing)
        *swing = address;
    ctq_file_free(&song);
    ctq_buffer_free(&plain);
    return bytes;
}

static ctq_file load(const ctq_buffer *bytes, ctq_load_options options, ctq_report *report) {
    ctq_file file;
    *report = (ctq_report){0};
    CHECK_THAT(ctq_file_load(&file, bytes->bytes, bytes->size, &options, report), "%s",
               report->error);
    return file;
}

static void check_saves_back(const ctq_file *file, const ctq_buffer *bytes) {
    ctq_buffer saved = test_save(file, "prg");
    CHECK(saved.size == bytes->size && memcmp(saved.bytes, bytes->bytes, saved.size) == 0);
    ctq_buffer_free(&saved);
}

TEST(a_work_file_that_fails_the_proof_plays_on_its_own_code_and_still_opens) {
    ctq_report report;
    ctq_buffer bytes = proved_sample("20.G4", build_g4, NULL);
    ctq_file file = load(&bytes, (ctq_load_options){0}, &report);
    CHECK_THAT(file.module && report.note_count == 0, "%s", report.notes[0]);
    ctq_file_free(&file);

    *sample_at(&bytes, LOG + 33 * LOG_FRAME + SID_FREQUENCY_HIGH) ^= 1;
    const char *difference = "frequency differs from the tune's (song 0, frame 33, voice 1)";
    file = load(&bytes, (ctq_load_options){0}, &report);
    CHECK(file.program && !file.module);
    CHECK_CONTAINS(report.notes[0], difference);
    ctq_file_free(&file);

    file = load(&bytes, (ctq_load_options){.want_module = true}, &report);
    CHECK_CONTAINS(report.notes[0], difference);
    check_saves_back(&file, &bytes);
    ctq_file_free(&file);

    file = load(&bytes, (ctq_load_options){.skip_proof = true}, &report);
    CHECK(file.module && report.note_count == 0);
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(a_work_files_note_above_b7_plays_what_follows_the_frequencies) {
    ctq_buffer bytes = stopping_sample("20.G4");
    *sample_at(&bytes, SAMPLE_WAVE_NOTES + 3) = NP_WAVE_FIXED + 100;
    put_hex(sample_at(&bytes, SAMPLE_PITCHES + 100 * 2), "34 12");
    ctq_file song = test_load(buffer_view(&bytes));
    jch_row(song.module, NP_TUNING, 100)[NP_TUNING_FREQUENCY] = 0x1234;
    add_player(&bytes, build_g4, &song, "swing_low");
    ctq_report report;
    ctq_file file = load(&bytes, (ctq_load_options){0}, &report);
    CHECK_THAT(file.module && report.note_count == 0, "%s", report.notes[0]);
    check_same_writes(&file, &song, 0, 60);
    check_saves_back(&file, &bytes);
    ctq_file_free(&file);
    ctq_file_free(&song);
    ctq_buffer_free(&bytes);
}

TEST(a_build_before_g4_is_editable_and_keeps_a_pulses_direction_in_its_step) {
    ctq_report report;
    ctq_buffer bytes = proved_sample("20.G2", build_g2, NULL);
    ctq_file file = load(&bytes, (ctq_load_options){0}, &report);
    CHECK_THAT(file.module && report.note_count == 0, "%s", report.notes[0]);
    check_saves_back(&file, &bytes);

    uint16_t *row = jch_row(file.module, NP_PULSE, 1);
    row[NP_FRAMES] = 0x07;
    ctq_buffer saved = test_save(&file, "prg");
    CHECK_EQ(*sample_at(&saved, SAMPLE_PULSE + 5), 0x10);
    CHECK_EQ(*sample_at(&saved, SAMPLE_PULSE + 6), 0x07);
    row[NP_STEP] = 0x80;
    CHECK(!ctq_file_save(&file, "prg", NULL, &saved, &report));
    CHECK_CONTAINS(report.notes[0], "pulse row 01");
    ctq_buffer_free(&saved);
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(a_song_that_cannot_be_read_still_plays_on_code_that_is_known) {
    ctq_report report;
    ctq_buffer bytes = proved_sample("20.G4", build_g4, NULL);
    *sample_at(&bytes, SAMPLE_LISTS) = 0x01;
    ctq_file file = load(&bytes, (ctq_load_options){0}, &report);
    CHECK_CONTAINS(file.program->not_editable, "01 is no transpose");
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

TEST(a_song_of_another_build_is_adapted_and_each_change_is_named) {
    uint16_t swing;
    ctq_buffer bytes = proved_sample("20.G4", build_g4, &swing);
    memset(sample_at(&bytes, swing), 0x37, NP_VOICES); // from a vibrato that is over
    ctq_file song = test_song("chip sid-20g4\nsong\norder\n00 01 01 01\n"
                              "pattern 1 01 rows 4\n00 C-4 01\n01 --- .. S01\n"
                              "table sid-20g4 super\n01 71 08\n"
                              "table sid-20g4 settings\n00 00 00 00 1 1 1 0A 0B 0 1\n");
    jch_leave(song.module, NP_LEFT_NEXT_VIBRATO, 0, 1);
    jch_leave(song.module, NP_LEFT_NEXT_VIBRATO, 1, 1);
    jch_leave(song.module, NP_LEFT_VIBRATO_OFFSET, 0, 0x5c);
    ctq_report report = {0};
    ctq_buffer saved = {0};
    const ctq_save_options onto = {.existing = bytes.bytes, .existing_size = bytes.size};
    CHECK(ctq_file_save(&song, "prg", &onto, &saved, &report) && report.lost);
    CHECK_EQ(report.note_count, 2);
    CHECK_CONTAINS(report.notes[0], "setting ST changes from 1 to the file's 0");
    CHECK_CONTAINS(report.notes[1], "setting SP");
    CHECK_EQ(*sample_at(&saved, SAMPLE_SUPER), 0x0a);
    CHECK_EQ(*sample_at(&saved, SAMPLE_SUPER + 1), 0x0b);
    CHECK_EQ(*sample_at(&saved, SAMPLE_SEQUENCES + 0x106),
             JCH_PLAIN); // 71 would set a wave pointer
    CHECK(memcmp(sample_at(&saved, swing), "\x5c\x00\x37", NP_VOICES) == 0);
    ctq_buffer_free(&saved);
    ctq_file_free(&song);
    ctq_buffer_free(&bytes);
}
