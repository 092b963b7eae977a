#include "tests/formats/machines/tunes.h"

static ctq_buffer silent_tune(void) {
    return tune_psid(BYTES(RTS), BYTES(RTS));
}

TEST(a_psid_header_gives_title_songs_model_and_clock) {
    ctq_buffer psid = silent_tune();
    memset(psid.bytes + PSID_TITLE, 'x', PSID_TEXT_SIZE);
    memcpy(psid.bytes + PSID_AUTHOR, "\xe9\x1b[", 4);
    tune_set(&psid, PSID_SONGS, 4);
    tune_set(&psid, PSID_FIRST_SONG, 3);
    tune_set(&psid, PSID_FLAGS, PSID_NTSC << PSID_CLOCK_SHIFT | PSID_8580 << PSID_MODEL_SHIFT);
    ctq_file file = tune_load(&psid);
    ctq_wiring chip = ctq_file_rig(&file).chips[0];
    CHECK_EQ(strlen(ctq_file_title(&file)), PSID_TEXT_SIZE);
    CHECK_TEXT(ctq_file_author(&file), "\xc3\xa9 [");
    CHECK(ctq_file_song_count(&file) == 4 && ctq_file_first_song(&file) == 2);
    CHECK_TEXT(ctq_core_model(chip.core, chip.model), "8580");
    CHECK_EQ(chip.clock, 1022727);
    CHECK_NEAR(tune_frame(&file, 0, 0).duration, 65 * 263 * 1e9 / 1022727, 2);
    ctq_file_free(&file);
}

TEST(psid_text_is_windows_1252_both_ways) {
    const char title[] = "Don\x92t \x96 \x8cuvre\x85";
    ctq_buffer psid = silent_tune();
    memcpy(psid.bytes + PSID_TITLE, title, sizeof title);
    memcpy(psid.bytes + PSID_AUTHOR, "Bj\xc3\xb6rn", 7);
    ctq_file file = tune_load(&psid);
    CHECK_TEXT(ctq_file_title(&file), "Don’t – Œuvre…");
    CHECK_TEXT(ctq_file_author(&file), "Björn");
    CHECK(ctq_file_save(&file, "sid", &(ctq_save_options){0}, &psid, NULL));
    CHECK_TEXT((const char *)psid.bytes + PSID_TITLE, title);
    CHECK_TEXT((const char *)psid.bytes + PSID_AUTHOR, "Bj\xf6rn");
    ctq_buffer_free(&psid);
    ctq_file_free(&file);
}

TEST(three_sids_sit_where_the_header_says) {
    ctq_buffer psid =
        tune_psid(BYTES(RTS), BYTES(POKE(0xd421, 1), STA(0xde02), STA(0xd443), STA(0xdf00), RTS));
    tune_set(&psid, PSID_VERSION, 4);
    tune_set(&psid, PSID_MORE_SIDS, 0x42e0);
    ctq_file file = tune_load(&psid);
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, "1:01=01 2:02=01 0:03=01");
    ctq_file_free(&file);
}

TEST(playsid_samples_are_said_to_be_left_out) {
    ctq_buffer psid = silent_tune();
    tune_set(&psid, PSID_FLAGS, PSID_BASIC);
    ctq_file file = {0};
    ctq_report report = {0};
    CHECK(ctq_file_load(&file, psid.bytes, psid.size, NULL, &report));
    CHECK_CONTAINS(report.notes[0], "PlaySID");
    ctq_file_free(&file);
    ctq_buffer_free(&psid);
}

static void check_refused(size_t field, uint16_t value, const char *cause) {
    ctq_buffer psid = silent_tune();
    tune_make_real(&psid);
    tune_set(&psid, field, value);
    tune_check_fails(&psid, cause);
}

TEST(a_psid_that_cannot_play_is_refused_by_name) {
    check_refused(PSID_LOAD, 0xff00, "loads at $FF00 and runs 3 bytes over the top of memory");
    check_refused(PSID_FLAGS, PSID_BASIC, "BASIC program");
    check_refused(PSID_FLAGS, PSID_MUS, "MUS");
    check_refused(PSID_VERSION, 9, "version 9");
    check_refused(PSID_DATA_OFFSET, 0x7000, "where the header says");
    check_refused(PSID_SONGS, 257, "at most 256");
}

TEST(a_psid_cut_short_anywhere_is_refused) {
    for (size_t size = 4; size < PSID_HEADER_SIZE + 8; size++) {
        ctq_buffer psid = silent_tune();
        psid.size = size;
        tune_check_fails(&psid, " ");
    }
}
