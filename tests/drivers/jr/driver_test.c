#include "tests/harness/songs.h"

enum { PERIOD, ATTENUATION, NOISE = 6, NOISE_ATTENUATION, STEREO, FRAMES = 48 };

typedef struct {
    test_registers at[FRAMES];
} trace;

static const char song[] =
    "chip sn76489 clock 3569664\n"
    "table sn76489 instruments\n01 F 01 03\n02 F 04 00 01\n03 F 04 00 00 8F 04\n"
    "table sn76489 envelope\n01 F 00 02\n02 7 03 00\n03 0 06 00\n04 F\n"
    "table sn76489 pitch\n01 0C 00 01 02\n02 F4 00 00 01\n"
    "%s";

// Rows last six frames.
static trace play(const char *patterns) {
    ctq_file file = test_song(song, patterns);
    test_registers *frames = test_trace(&file, 0, 0, FRAMES);
    trace result;
    memcpy(result.at, frames, sizeof result.at);
    free(frames);
    ctq_file_free(&file);
    return result;
}

TEST(an_envelope_moves_from_level_to_level_and_key_off_starts_the_release) {
    trace t = play("pattern T1 00\n00 A-4 01\n01 OFF");
    static const uint8_t expected[] = {0, 2, 4, 6, 8, 8, 9, 10, 11, 12, 13, 14, 15, 15};
    for (size_t i = 0; i < sizeof expected; i++)
        CHECK_EQ(t.at[i].value[ATTENUATION], expected[i]);
}

TEST(the_pitch_table_loops_and_an_arpeggio_steps_each_frame) {
    trace t = play("pattern T1 00\n00 A-4 02\n01 A-4 00 A0C");
    static const uint16_t expected[] = {127, 127, 507, 127, 127, 507, 253, 253, 126, 253};
    for (size_t i = 0; i < 10; i++)
        CHECK_EQ(t.at[i].value[PERIOD], expected[i]);
}

TEST(a_glide_arrives_without_restarting_the_envelope) {
    trace t = play("pattern T1 00\n00 A-4 01\n01 A-5 .. G40");
    CHECK(t.at[6].value[PERIOD] == 254 && t.at[7].value[PERIOD] == 201);
    CHECK(t.at[9].value[PERIOD] == 127 && t.at[20].value[PERIOD] == 127);
    CHECK_EQ(t.at[6].value[ATTENUATION], 8);
}

TEST(a_slide_stops_at_the_chips_lowest_note) {
    trace t = play("pattern T1 00\n00 A-4 01 D20");
    CHECK(t.at[6].value[PERIOD] == 507 && t.at[40].value[PERIOD] == 1023);
}

TEST(vibrato_waits_for_its_delay_and_swings_both_ways) {
    trace t = play("pattern T1 00\n00 A-4 03");
    CHECK(t.at[4].value[PERIOD] == 254 && t.at[6].value[PERIOD] == 240 &&
          t.at[10].value[PERIOD] == 268);
}

TEST(delay_cut_and_volume_act_on_their_frames) {
    trace t = play("pattern T1 00\n00 A-4 03 W02\n01 --- .. V0C\n02 --- .. C03");
    CHECK(t.at[1].value[ATTENUATION] == 15 && t.at[2].value[ATTENUATION] == 0);
    CHECK(t.at[14].value[ATTENUATION] == 3 && t.at[15].value[ATTENUATION] == 15);
}

TEST(a_note_with_an_envelope_takes_the_nearest_period_and_a_plain_one_rounds_down) {
    CHECK_EQ(play("pattern T1 00\n00 A-5 01").at[0].value[PERIOD], 127); // for 126.76
    CHECK_EQ(play("pattern T1 00\n00 A-5 00").at[0].value[PERIOD], 126);
}

TEST(a_bass_with_an_envelope_is_raised_by_octaves_and_not_wrapped) {
    CHECK_EQ(play("pattern T1 00\n00 A-1 01").at[0].value[PERIOD], 1014);
    CHECK_EQ(play("pattern T1 00\n00 A-1 00").at[0].value[PERIOD], 2028 - 1024);
}

TEST(noise_with_an_envelope_outlasts_its_row_and_restarts_only_with_a_note) {
    trace t = play("pattern N 00\n00 $05 03 S10\n02 $05");
    CHECK(t.at[0].value[NOISE] == 1 && t.at[11].value[NOISE_ATTENUATION] == 0);
    CHECK(!t.at[6].written[NOISE] && t.at[12].written[NOISE]);
    CHECK_EQ(t.at[0].value[STEREO], 0xf7);
}

TEST(tracker2_parts_a_repeated_note_unless_it_is_legato) {
    trace t = play("table sn76489 settings\n00 1\npattern T1 00\n00 A-4\n01 A-4\n02 ~A-4\n03 B-4");
    CHECK(t.at[6].written[ATTENUATION] && t.at[6].value[ATTENUATION] == 5);
    CHECK(!t.at[12].written[ATTENUATION] && !t.at[18].written[ATTENUATION]);
}
