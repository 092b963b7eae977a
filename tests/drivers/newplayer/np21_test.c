// NewPlayer 21.G5, a behaviour at a time. The first row is taken in frame 1 and sounds in frame 3,
// and its wave program starts in frame 4. C-4 is 1168, C#4 126E and C-5 22D0.

#include "tests/drivers/newplayer/newplayer_frames.h"

#define WAVES "table wave\n00 00 00\n01 7F 00\n02 00 41\n03 7F 02\n"
#define INSTRUMENT(values) "table instruments\n01 " values "\n"
#define ORGAN(mode) WAVES INSTRUMENT("12 A4 " mode " 00 00 00 00 02")
#define SUPER "table super\n00 0F 01\n"
#define SETTINGS(values) "table settings\n00 00 00 00 0 " values "\n"
#define ONE "pattern 1 01\n"
#define TWO "pattern 2 02\n"
#define TWO_NOTES ONE "00 C-4 01\n01 C-5\n"

static test_registers *play(const char *text) {
    return np_play("sid-21g5", text);
}

static void expect_restart(const char *song, const char *control, const char *attack_decay,
                           const char *sustain_release) {
    test_registers *f = play(song);
    EXPECT(f, CONTROL(1), 4, control);
    EXPECT(f, AD(1), 4, attack_decay);
    EXPECT(f, SR(1), 4, sustain_release);
    free(f);
}

TEST(each_restart_mode_prepares_the_note_in_its_own_way) {
    expect_restart(ORGAN("80") SUPER TWO_NOTES, "41 40 40 01 41", "12 0F 0F 12", "A4 01 01 A4");
    expect_restart(ORGAN("90") SUPER TWO_NOTES, "41 40 40 09 41", "12 0F 0F 12", "A4 01 01 A4");
    expect_restart(ORGAN("A0") SUPER TWO_NOTES, "41 40 40 01 41", "12 12 12 12", "A4 01 01 A4");
    expect_restart(ORGAN("40") SUPER TWO_NOTES, "41 40 40 41 41", "12 12 12 12", "A4 A4 A4 A4");
    expect_restart(ORGAN("00") SUPER TWO_NOTES, "41 40 40 01 41", "12 12 12 12", "A4 A4 A4 A4");
}

TEST(a_plain_restart_always_sets_the_decay) {
    expect_restart(ORGAN("A0") SUPER SETTINGS("0 0 1") TWO_NOTES, "41 40", "12 0F", "A4 01");
}

TEST(a_note_one_frame_old_gets_no_hard_restart) {
    expect_restart("speeds\n00 02 00\nsong\norder\n00 01 02 03\n" ORGAN("80") SUPER TWO_NOTES,
                   "40 40 01", "12 12", "A4 A4");
}

TEST(an_age_that_wraps_loses_the_hard_restart_of_a_long_note) {
#define LONG_NOTE ORGAN("80") SUPER "pattern 1 01 rows 40\n00 C-4 01\n30 C-5\n"
    test_registers *f = play(LONG_NOTE);
    EXPECT(f, SR(1), 192, "A4 01");
    free(f);
    f = play(LONG_NOTE SETTINGS("1"));
    EXPECT(f, SR(1), 192, "A4 A4");
    free(f);
}

TEST(a_tie_and_a_rest_are_heard_a_frame_after_their_row_sounds) {
    test_registers *f = play(ORGAN("80") ONE "00 C-4 01\n01 ~C-5\n02 OFF\n03 ~C-4\n04 +++\n");
    EXPECT(f, FREQUENCY(1), 7, "1168 22D0");
    EXPECT(f, CONTROL(1), 11, "41 40 40 40 40 40 40 40 40 41");
    free(f);
}

TEST(only_wave_rows_with_no_offset_slide) {
    test_registers *f = play(WAVES "04 00 21\n05 80 21\n06 01 21\n07 7F 04\n" INSTRUMENT(
        "00 F0 80 00 00 00 00 04") SUPER "01 00 10\n" ONE "00 C-4 01 S01\n");
    EXPECT(f, FREQUENCY(1), 4, "1178 1168 126E 11A8");
    free(f);
}

TEST(vibrato_of_odd_period_starts_with_half_a_step) {
    test_registers *f = play(ORGAN("80") SUPER "01 60 21\n" ONE "00 C-4 01 S01\n");
    EXPECT(f, FREQUENCY(1), 4, "11A9 122C 11A9 1126 10A3 1126");
    free(f);
}

TEST(the_feel_widens_a_vibrato_before_or_after_its_depth_counts) {
    test_registers *f = play(ORGAN("80") SUPER "01 61 74\n" ONE "00 C-4 01 S01\n");
    EXPECT(f, FREQUENCY(1), 4, "1178 1189 119B");
    free(f);
    f = play(ORGAN("80") SUPER "01 61 74\n" SETTINGS("0 1") ONE "00 C-4 01 S01\n");
    EXPECT(f, FREQUENCY(1), 4, "1178 1198 11C8");
    free(f);
}

TEST(portamento_glides_to_each_note_and_stays_there) {
    test_registers *f = play(ORGAN("80") SUPER "01 80 70\n" ONE "00 C-4 01\n01 ~C#4 .. S01\n");
    EXPECT(f, FREQUENCY(1), 7, "1168 11D8 1248 126E 126E");
    free(f);
}

TEST(envelope_commands_last_for_the_note_or_until_the_next_instrument) {
    test_registers *f = play(ORGAN("00") SUPER "01 95 66\n02 A7 88\n" ONE
                                               "00 C-4 01 S01\n01 C-4 .. S02\n02 C-4\n03 C-4 01\n");
    EXPECT(f, AD(1), 3, "15 15 15 15 17 17 17 17 15 15 15 15 12");
    EXPECT(f, SR(1), 3, "66 66 66 66 88 88 88 88 66 66 66 66 A4");
    free(f);
}

TEST(commands_choose_another_wave_row_and_the_volume) {
    test_registers *f = play(ORGAN("80") "table wave\n04 00 21\n05 7E 00\n" SUPER
                                         "01 41 04\n02 C0 02\n03 F0 05\n" ONE
                                         "00 C-4 .. S01\n01 --- .. S02\n02 C-4 .. S03\n");
    EXPECT(f, CONTROL(1), 4, "21 21 21 21 41 40 40 01 21");
    EXPECT(f, SID_MODE_VOLUME, 10, "0F 05");
    free(f);
}

#define SWEEPS(flags)                                                                              \
    WAVES INSTRUMENT("00 F0 40 F1 04 04 " flags                                                    \
                     " 02") "table pulse\n01 08 10 7F 04\n02 02 01 7F 08\ntable filter\n01 40 02 " \
                            "7F 04\n02 90 00 00 00\n"

TEST(programs_restart_with_each_note_unless_they_run_on) {
    test_registers *f = play(SWEEPS("00") TWO_NOTES);
    EXPECT(f, WIDTH(1), 4, "0810 0810 0820 0820 0810");
    EXPECT(f, SID_CUTOFF_HIGH, 4, "40 42 44 46 40");
    EXPECT(f, SID_RESONANCE_ROUTING, 2, "00 F1");
    free(f);
    f = play(SWEEPS("03") TWO_NOTES);
    EXPECT(f, WIDTH(1), 4, "0810 0810 0820 0820 0830");
    EXPECT(f, SID_CUTOFF_HIGH, 4, "40 42 44 46 48");
    free(f);
}

TEST(commands_set_the_cutoff_or_start_a_filter_program) {
    test_registers *f = play(SWEEPS("00") SUPER "01 D1 22\n02 D0 08\n" ONE
                                                "00 C-4 01\n01 --- .. S01\n02 --- .. S02\n");
    EXPECT(f, SID_CUTOFF_HIGH, 6, "44 22 22 22 22 22 90 90");
    free(f);
}

TEST(the_pulse_command_acts_on_the_first_voice) {
#define PULSE_COMMAND \
    SWEEPS("00") SUPER "01 D2 08\n" ONE "00 C-4 01\n" TWO "00 C-4 01\n01 --- .. S01\n"
    test_registers *f = play(PULSE_COMMAND);
    EXPECT(f, WIDTH(1), 7, "0201 0202");
    EXPECT(f, WIDTH(2), 7, "0840 0850");
    free(f);
    f = play(PULSE_COMMAND SETTINGS("0 0 0 0 1"));
    EXPECT(f, WIDTH(1), 7, "0840 0850");
    EXPECT(f, WIDTH(2), 7, "0840 0201");
    free(f);
}

TEST(the_shuffle_goes_up_to_its_end_mark) {
#define SHUFFLE                                          \
    ORGAN("00")                                          \
    SUPER "01 E0 00\ntable filter\n00 03 01 04 00\n" ONE \
          "00 C-4 01 S01\n01 C-4\n02 C-4\n03 C-4\n04 C-4\n"
    test_registers *f = play(SHUFFLE);
    EXPECT(f, CONTROL(1), 3, "01 41 40 40 01 40 40 01 41 41 40 40 01 41 40 40 01");
    free(f);
    f = play(SHUFFLE SETTINGS("0 0 0 1"));
    EXPECT(f, CONTROL(1), 3, "01 41 40 40 01 40 40 01 41 40 40 01 40 40 01");
    free(f);
}

TEST(the_first_list_to_end_stops_every_voice) {
    test_registers *f =
        play("speeds\n00 03 00\nsong\norder 1 stop\n00 01\norder 2\n00 02\norder 3\n00 02\n" ORGAN(
            "80") "pattern 1 01 rows 2\n00 C-4 01\n" TWO "00 C-4 01\n");
    EXPECT(f, CONTROL(1), 8, "41 00 00");
    EXPECT(f, CONTROL(2), 8, "41 00 00");
    free(f);
}

TEST(a_note_above_b7_may_play_the_row_clock) {
    test_registers *f = play(WAVES "04 ED 81\n05 7E 00\n" INSTRUMENT(
        "00 F0 80 00 00 00 00 04") "table tuning\n6D 0003 00 D0\n" ONE "00 C-4 01\n");
    EXPECT(f, FREQUENCY(1), 4, "0103 0003 0303 0203");
    free(f);
}
