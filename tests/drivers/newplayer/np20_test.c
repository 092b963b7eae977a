// NewPlayer 20.G4, a behaviour at a time. A row taken in frame 0 sounds in frame 2, and its wave
// program starts in frame 3. C-4 is 1168, C#4 126E and C-5 22D0.

#include "drivers/newplayer/tables.h"
#include "tests/drivers/newplayer/newplayer_frames.h"

// Wave row 00 is silence, for voices that have had no note; row 02 holds a pulse wave.
#define WAVES "table wave\n00 00 00\n01 7F 00\n02 00 41\n03 7F 02\n"
#define INSTRUMENT(values) "table instruments\n01 " values "\n"
#define ORGAN WAVES INSTRUMENT("12 A4 80 00 00 00 02 02")
#define SUPER "table super\n00 0F 01\n"
#define SETTINGS(values) "table settings\n00 00 00 00 0 " values "\n"
#define ONE "pattern 1 01\n"
#define TWO "pattern 2 02\n"

static test_registers *play(const char *text) {
    return np_play("sid-20g4", text);
}

TEST(a_note_starts_with_the_test_bit_two_frames_after_its_row) {
    test_registers *f = play(ORGAN ONE "00 C-4 01\n");
    EXPECT(f, CONTROL(1), 0, "00 00 09 41 41");
    EXPECT(f, AD(1), 1, "00 12");
    EXPECT(f, SR(1), 1, "00 A4");
    EXPECT(f, FREQUENCY(1), 3, "1168 1168");
    free(f);
}

TEST(hard_restart_takes_its_envelope_from_super_row_0) {
    test_registers *f = play(ORGAN SUPER ONE "00 C-4 01\n01 C-5\n");
    EXPECT(f, CONTROL(1), 3, "41 40 40 09 41");
    EXPECT(f, AD(1), 3, "12 0F 0F 12");
    EXPECT(f, SR(1), 3, "A4 01 01 A4");
    free(f);
}

TEST(the_note_that_ends_decides_on_the_hard_restart) {
    test_registers *f =
        play(ORGAN "02 34 56 00 00 00 00 02 02\n" SUPER ONE "00 C-4 02\n01 C-4 01\n02 C-4 02\n");
    EXPECT(f, SR(1), 3, "56 56 56 A4 A4 01 01 56");
    free(f);
}

TEST(earlier_builds_have_other_hard_restarts) {
    test_registers *f = play(ORGAN SUPER SETTINGS("0 1 80 02") ONE "00 C-4 01\n01 C-5\n");
    EXPECT(f, AD(1), 3, "12 80");
    EXPECT(f, SR(1), 3, "A4 02");
    free(f);
    f = play(ORGAN SUPER SETTINGS("0 2 80 02 0 0 41") ONE "00 C-4 01\n01 C-5\n");
    EXPECT(f, AD(1), 3, "12 12");
    EXPECT(f, SR(1), 3, "A4 02");
    EXPECT(f, CONTROL(1), 5, "40 41");
    free(f);
}

TEST(a_tie_changes_the_pitch_and_restarts_nothing) {
    test_registers *f = play(ORGAN ONE "00 C-4 01\n01 ~C-5\n");
    EXPECT(f, CONTROL(1), 3, "41 41 41 41 41");
    EXPECT(f, FREQUENCY(1), 5, "1168 22D0");
    free(f);
}

TEST(off_shuts_the_gate_and_on_opens_it_again) {
    test_registers *f = play(ORGAN ONE "00 C-4 01\n01 OFF\n02 +++\n");
    EXPECT(f, CONTROL(1), 5, "41 40 40 40 40 41");
    free(f);
}

TEST(off_goes_to_the_second_wave_pointer_as_the_row_is_taken) {
    test_registers *f = play(WAVES "04 00 21\n05 7E 00\n" INSTRUMENT("00 F0 00 00 00 00 02 04") ONE
                             "00 C-4 01\n01 OFF\n");
    EXPECT(f, CONTROL(1), 3, "41 21 21 20 20");
    free(f);
}

TEST(wave_rows_are_offsets_or_fixed_notes_at_the_instruments_speed) {
    test_registers *f = play(WAVES "04 BC 81\n05 01 11\n06 7F 04\n" INSTRUMENT(
        "00 F0 01 00 00 00 04 04") ONE "00 C-4 01\n");
    EXPECT(f, FREQUENCY(1), 3, "22D0 22D0 126E 126E 22D0");
    EXPECT(f, CONTROL(1), 3, "81 81 11 11 81");
    free(f);
}

TEST(a_drums_wave_notes_are_frequencies) {
    test_registers *f = play(WAVES "04 C8 81\n05 0A 41\n06 7E 00\n" INSTRUMENT(
        "00 F0 40 00 00 00 04 04") ONE "00 C-4 01\n");
    EXPECT(f, FREQUENCY(1), 3, "C800 0A00 0A00");
    free(f);
}

TEST(a_drum_slides_unless_the_voice_before_played_a_fixed_note) {
#define SLIDING_DRUM                                                                     \
    WAVES "04 10 81\n05 7E 00\n06 B0 11\n07 7E 00\n" INSTRUMENT(                         \
        "00 F0 40 00 00 00 04 04") "02 00 F0 00 00 00 00 06 06\n" SUPER "01 00 01\n" ONE \
                                   "00 C-4 01 S01\n"
    test_registers *f = play(SLIDING_DRUM);
    EXPECT(f, FREQUENCY(1), 3, "1001 1002");
    free(f);
    f = play(SLIDING_DRUM TWO "00 C-4 02\n");
    EXPECT(f, FREQUENCY(1), 3, "1000 1000");
    free(f);
}

TEST(fine_tune_is_each_voices_own) {
    test_registers *f =
        play(ORGAN "table settings\n00 01 05 00\n" ONE "00 C-4 01\n" TWO "00 C-4 01\n");
    EXPECT(f, FREQUENCY(1), 3, "1169");
    EXPECT(f, FREQUENCY(2), 3, "116D");
    free(f);
}

#define SWEEP \
    WAVES INSTRUMENT("00 F0 00 00 00 04 02 02") "table pulse\n01 48 10 02 08\n02 FF 20 81 08\n"

TEST(a_pulse_program_sweeps_up_and_down) {
    test_registers *f = play(SWEEP ONE "00 C-4 01\n");
    EXPECT(f, WIDTH(1), 3, "0850 0860 0840 0820 0800");
    free(f);
}

TEST(to_save_time_a_sweep_skips_the_frame_that_takes_an_event) {
    test_registers *f = play(SWEEP SETTINGS("1") ONE "00 C-4 01\n01 +++\n");
    EXPECT(f, WIDTH(1), 3, "0850 0850 0860");
    free(f);
}

TEST(with_sparing_pointers_pointer_0_lets_the_pulse_run_on) {
    test_registers *f = play(WAVES INSTRUMENT(
        "00 F0 00 00 00 04 02 02") "02 00 F0 00 00 00 00 02 02\n"
                                   "table pulse\n01 08 10 7F 04\n" SETTINGS("0 0 00 00 0 1") ONE
                             "00 C-4 01\n01 C-4 02\n");
    EXPECT(f, WIDTH(1), 5, "0830 0830 0840");
    free(f);
}

TEST(a_pointer_between_rows_reads_across_them) {
    test_registers *f =
        play(WAVES INSTRUMENT("00 F0 00 00 00 FE 02 02") "table pulse\n3F 00 00 03 01\n"
                                                         "table leftovers\n00 2C 0 007F\n" ONE
                                                         "00 C-4 01\n");
    EXPECT(f, WIDTH(1), 3, "0301 0302 0303");
    free(f);
}

TEST(a_filtered_note_routes_its_voice_and_starts_the_sweep) {
    test_registers *f =
        play(WAVES INSTRUMENT("00 F0 00 A1 04 00 02 02") "02 00 F0 00 00 00 00 02 02\n"
                                                         "table filter\n01 40 FE 7F 04\n" TWO
                                                         "00 C-4 01\n01 C-4 02\n");
    EXPECT(f, SID_RESONANCE_ROUTING, 1, "00 A2 A2 A2 A2 A0");
    EXPECT(f, SID_MODE_VOLUME, 1, "0F 1F");
    EXPECT(f, SID_CUTOFF_HIGH, 2, "3E 3C 3A");
    free(f);
}

TEST(a_slide_lasts_until_the_next_note) {
    test_registers *f =
        play(ORGAN SUPER "01 01 00\n02 20 08\n" ONE "00 C-4 01 S01\n01 --- .. S02\n02 ~C-4\n");
    EXPECT(f, FREQUENCY(1), 3, "1268 1260 1258 1250 1248 1240 1238 1168");
    free(f);
}

TEST(an_early_slide_starts_again_from_the_note) {
    test_registers *f = play(ORGAN SUPER "01 01 00\n02 20 08\n" SETTINGS("0 0 00 00 1") ONE
                             "00 C-4 01 S01\n01 --- .. S02\n");
    EXPECT(f, FREQUENCY(1), 3, "1268 1160 1158");
    free(f);
}

TEST(vibrato_swings_by_a_share_of_the_untransposed_semitone) {
    test_registers *f =
        play("song\norder\n00 01+12 02 03\n" ORGAN SUPER "01 60 21\n" ONE "00 C-4 01 S01\n");
    EXPECT(f, FREQUENCY(1), 3, "2353 22D0 224D 21CA 224D 22D0");
    free(f);
}

TEST(the_direct_commands_stand_for_super_rows) {
    test_registers *f =
        play(ORGAN ONE "00 C-4 01 U40\n" TWO "00 C-4 01 D02\npattern 3 03\n00 C-4 01 VCC\n");
    EXPECT(f, FREQUENCY(1), 3, "1268 1368");
    EXPECT(f, FREQUENCY(2), 3, "1160 1158");
    EXPECT(f, FREQUENCY(3), 3, "11EB 1168 10E5");
    free(f);
}

TEST(super_commands_set_sustain_volume_and_wave_pointer) {
    test_registers *f =
        play(ORGAN "table wave\n04 00 21\n05 7E 00\n" SUPER "01 90 55\n02 F0 07\n03 41 04\n" ONE
                   "00 C-4 01 S01\n01 C-4 .. S02\n02 C-4 01 S03\n");
    EXPECT(f, SR(1), 6, "55 55 01 01 A4");
    EXPECT(f, SID_MODE_VOLUME, 3, "0F 07");
    EXPECT(f, CONTROL(1), 7, "41 40 40 09 21");
    free(f);
}

TEST(speed_commands_time_their_own_row_and_the_first_voice_wins) {
    test_registers *f = play(ORGAN SUPER "01 E0 02\n02 E0 08\n" ONE "00 C-4 01 S01\n01 C-4\n" TWO
                                         "00 --- .. S02\n");
    EXPECT(f, CONTROL(1), 2, "09 00 40 09");
    free(f);
}

TEST(a_speed_below_2_shuffles_the_filter_tables_two) {
    test_registers *f = play(ORGAN SUPER "01 E0 00\ntable filter\n00 02 04\n" ONE
                                         "00 C-4 01 S01\n01 C-4\n02 C-4\n03 C-4\n");
    EXPECT(f, CONTROL(1), 2, "09 41 41 40 40 09 40 40 09 41 41 40 40 09");
    free(f);
}

TEST(a_voice_falls_silent_as_it_takes_its_last_row) {
    test_registers *f =
        play("speeds\n00 03 00\nsong\norder 1 stop\n00 01\norder 2\n00 02\norder 3\n00 02\n" ORGAN
             "pattern 1 01 rows 3\n00 C-4 01\n02 C-5\n" TWO "00 C-4 01\n");
    EXPECT(f, CONTROL(1), 7, "41 00 00 00 00");
    EXPECT(f, CONTROL(2), 7, "41 41 41 41 41");
    free(f);
}

TEST(further_calls_run_the_wave_program_alone) {
    test_registers *f =
        play("song calls 2\norder\n00 01 02 03\n" WAVES
             "04 00 81\n05 00 11\n06 00 21\n07 7E 00\n" INSTRUMENT(
                 "00 F0 00 00 00 04 04 04") "table pulse\n01 08 10 7F 04\n" ONE "00 C-4 01\n");
    EXPECT(f, CONTROL(1), 4, "09 81 11 21");
    EXPECT(f, WIDTH(1), 6, "0810 0810 0820");
    free(f);
}

TEST(a_voice_runs_on_its_leftovers_until_its_first_note) {
    test_registers *f =
        play(WAVES "table pulse\n01 FF 10 7F 04\n"
                   "table leftovers\n00 14 1 0004\n01 15 1 0020\n02 17 1 0300\n03 0C 1 00A9\n");
    EXPECT(f, WIDTH(2), 0, "0310 0320");
    EXPECT(f, SR(2), 0, "A9");
    EXPECT(f, SR(1), 0, "00");
    free(f);
}

TEST(the_note_above_b7_plays_the_place_in_the_order_list) {
    test_registers *f =
        play("speeds\n00 03 00\nsong\norder\n00 01 02 02\n01 01 02 02\n02 01 02 02\n" WAVES
             "04 E0 81\n05 7E 00\n" INSTRUMENT(
                 "00 F0 00 00 00 00 04 04") "table tuning\n60 4007 00 10\n"
                                            "pattern 1 01 rows 2\n00 C-4 01\n01 +++\npattern 2 02 "
                                            "rows 2\n");
    EXPECT(f, FREQUENCY(1), 3, "4107 4207 4207");
    EXPECT(f, FREQUENCY(1), 11, "4207 4307");
    free(f);
}

TEST(pitches_follow_the_clock_unless_the_tuning_is_fixed) {
    ctq_file file =
        test_song("region ntsc\nchip sid-20g4\nsong\norder\n00 01 02 03\n" ONE "00 A-4 00\n");
    for (uint16_t fixed = 0; fixed < 2; fixed++) {
        ctq_chip_table(file.module, 0, NP_SETTINGS)->values[NP_FIXED_TUNING] = fixed;
        test_registers *f = test_trace(&file, 0, 0, 4);
        double hertz = (f[3].value[0] + f[3].value[1] * 256) * 1022727.0 / (1 << 24);
        CHECK_NEAR(hertz, fixed ? 456.8 : 440.1, 0.1);
        free(f);
    }
    ctq_file_free(&file);
}

TEST(the_master_volume_scales_the_volume_register) {
    test_registers *f = play("song\norder\n00 01 02 03 V08\n" ORGAN ONE "00 C-4 01\n");
    EXPECT(f, SID_MODE_VOLUME, 1, "08");
    free(f);
}

TEST(rows_too_quick_for_a_hard_restart_still_sound) {
    test_registers *f = play("speeds\n00 01 00\nsong\norder\n00 01 02 03\n" WAVES INSTRUMENT(
        "00 F0 00 00 00 00 02 02") ONE "00 C-4 01\n01 C-5\n");
    EXPECT(f, FREQUENCY(1), 2, "1168 1168 1168 22D0");
    free(f);
}
