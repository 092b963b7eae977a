// NewPlayer 25.FX, a behaviour at a time. A row taken in frame 0 sounds in frame 2, and its wave
// program starts in frame 3. C-4 is 1168, C#4 126E and C-5 22D0.

#include "tests/drivers/newplayer/newplayer_frames.h"

// Wave row 00 is silence, for voices that have had no note; row 02 holds a pulse wave.
#define WAVES "table wave\n00 00 00\n01 7F 00\n02 00 41\n03 7F 02\n"
#define INSTRUMENT(values) "table instruments\n01 " values "\n"
#define ORGAN WAVES INSTRUMENT("12 A4 50 00 00 00 00 02")
#define SUPER(rows) "table super\n01 " rows "\n"
#define SONG(calls) "speeds\n00 03 00\nsong calls " calls "\norder\n00 01 02 03\n"
#define ONE "pattern 1 01\n"
#define HELD ONE "00 C-4 01\n01 --- .. S01\n"

static test_registers *play(const char *text) {
    return np_play("sid", text);
}

#define PLAYS(text, reg, first, expected) NP_PLAYS("sid", text, reg, first, expected)

TEST(hard_restart_takes_its_decay_from_the_note_that_ends) {
    test_registers *f =
        play(ORGAN "02 34 56 00 00 00 00 00 02\n" ONE "00 C-4 01\n01 C-4 02\n02 C-4 01\n");
    EXPECT(f, CONTROL(1), 2, "09 41 40 40 09 41 40 40 09");
    EXPECT(f, AD(1), 2, "12 12 05 05 34 34 34 34 12");
    EXPECT(f, SR(1), 2, "A4 A4 00 00 56 56 56 56 A4");
    free(f);
}

TEST(fine_tunes_of_instrument_and_voice_add_up) {
    PLAYS(WAVES INSTRUMENT("00 F0 00 00 00 00 05 02") "table settings\n00 02\n" ONE "00 C-4 01\n",
          FREQUENCY(1), 3, "116F");
}

TEST(wave_commands_take_no_time_and_last_for_the_note) {
    test_registers *f = play(WAVES "04 00 41\n05 7B 08\n06 7C 31\n07 7D 20\n08 7E 01\n09 00 21\n"
                                   "0A 00 11\n0B 7F 0A\n" INSTRUMENT("00 F0 00 10 00 00 00 04") ONE
                             "00 C-4 01\n02 C-4\n");
    EXPECT(f, CONTROL(1), 3, "41 21 21 11 11 10 10 09 41 21");
    EXPECT(f, FREQUENCY(1), 3, "1168 1170 1170 1170 1170 1170 1170 1170 1168");
    EXPECT(f, SR(1), 3, "F0 31 31 31 31 31 31 F0");
    EXPECT(f, SID_MODE_VOLUME, 3, "1F 2F 2F 2F 2F 2F 2F 1F");
    free(f);
}

TEST(loops_of_commands_do_not_hang) {
    PLAYS(WAVES "04 00 21\n05 7E 00\n06 7F 05\n" INSTRUMENT("00 F0 00 00 00 00 00 04")
              SUPER("80 01") HELD,
          CONTROL(1), 3, "21 21 21 21 21");
}

TEST(pulse_pointer_ff_and_filter_pointer_00_let_the_programs_run_on) {
    test_registers *f = play(WAVES INSTRUMENT(
        "00 F0 00 10 04 04 00 02") "02 00 F0 00 10 00 FF 00 02\ntable pulse\n01 08 10 7F 04\n"
                                   "table filter\n01 40 01 7F 04\n" ONE "00 C-4 01\n01 C-4 02\n");
    EXPECT(f, WIDTH(1), 3, "0810 0820 0830 0830 0840");
    EXPECT(f, SID_CUTOFF_HIGH, 2, "40 41 42 43 43 44");
    free(f);
}

TEST(an_instrument_filters_its_own_voice_or_those_that_it_names) {
    test_registers *f = play(ORGAN "02 00 F0 00 40 00 00 00 02\n03 00 F0 00 16 00 00 00 02\n" ONE
                                   "00 C-4 02\n01 C-4 01\n02 C-4 03\n03 C-4 01\n");
    EXPECT(f, SID_RESONANCE_ROUTING, 2, "01 01 01 01 00 00 00 00 06 06 06 06 06");
    EXPECT(f, SID_MODE_VOLUME, 9, "4F 1F");
    free(f);
    PLAYS(ORGAN "table settings\n00 00 00 00 0 C\n", SID_RESONANCE_ROUTING, 0, "C0");
}

TEST(slides_go_up_and_down) {
    PLAYS(ORGAN SUPER("01 00") HELD, FREQUENCY(1), 5, "1168 1268 1368");
    PLAYS(ORGAN SUPER("20 08") HELD, FREQUENCY(1), 5, "1168 1160 1158");
}

TEST(command_6x_swings_by_the_note_and_7x_by_its_own_step) {
    PLAYS(ORGAN SUPER("60 21") HELD, FREQUENCY(1), 6, "11EB 1168 10E5 1062 10E5");
    PLAYS(ORGAN SUPER("71 09") HELD, FREQUENCY(1), 6, "1270 1168 1060 0F58 1060");
}

TEST(command_4x_gives_an_instrument_another_wave_program) {
    PLAYS(ORGAN "table wave\n04 00 21\n05 7F 04\n" SUPER("41 04") HELD "02 C-4\n", CONTROL(1), 7,
          "41 40 40 09 21");
}

TEST(a_double_command_picks_an_instrument_and_runs_another_row) {
    test_registers *f = play(ORGAN SUPER("81 02\n02 00 10") ONE "00 C-4 .. S01\n");
    EXPECT(f, SR(1), 2, "A4");
    EXPECT(f, FREQUENCY(1), 3, "1178 1188");
    free(f);
}

TEST(sustain_90_lasts_until_an_instrument_and_98_until_a_note) {
    PLAYS(ORGAN SUPER("90 33") HELD "02 C-4\n03 C-4 01\n", SR(1), 7, "A4 00 00 33 33 00 00 A4");
    PLAYS(ORGAN SUPER("98 33") HELD "02 C-4\n", SR(1), 3, "A4 33 33 33 33 00 00 A4");
}

TEST(command_a0_moves_the_wave_program_at_once) {
    PLAYS(ORGAN "table wave\n04 00 21\n05 7F 04\n" SUPER("A0 04") HELD, CONTROL(1), 3, "41 21");
}

TEST(commands_a8_and_b8_go_to_the_row_after_theirs) {
    PLAYS(ORGAN "table pulse\n01 01 00 7F 08\n02 02 01 7F 08\n" SUPER("A8 04") HELD, WIDTH(1), 3,
          "0000 0201 0202");
    PLAYS(ORGAN "table filter\n01 10 00 7F 08\n02 20 01 7F 08\n" SUPER("B8 04") HELD,
          SID_CUTOFF_HIGH, 3, "00 21 22");
}

#define FILTERED WAVES INSTRUMENT("00 F0 00 10 04 00 00 02") "table filter\n"

TEST(command_b0_sets_a_cutoff_that_the_program_goes_on_from) {
    PLAYS(FILTERED "01 40 01 7F 04\n" SUPER("B0 80") HELD, SID_CUTOFF_HIGH, 3, "41 81 82");
}

TEST(the_drift_is_added_to_the_cutoff_and_c8_starts_it_again) {
    PLAYS(FILTERED "00 00 00 80 00\n01 40 00 7F 04\n02 00 02\n" SUPER("C0 08\n02 C8 08") HELD
          "02 --- .. S02\n",
          SID_CUTOFF_HIGH, 2, "41 42 44 46 48 4A 42 44");
}

TEST(a_program_in_filter_row_0_sweeps_by_the_speed) {
    PLAYS(ORGAN "table filter\n00 10 77\n" SUPER("E0 33") HELD, SID_CUTOFF_HIGH, 3, "20 43");
}

TEST(a_mix_speed_alternates_its_digits) {
    PLAYS(ORGAN SUPER("E0 42") ONE "00 C-4 01 S01\n01 C-4\n02 C-4\n03 C-4\n", CONTROL(1), 2,
          "09 00 40 09 41 41 40 40 09 40 40 09");
}

TEST(command_f0_sets_the_volume) {
    PLAYS(ORGAN SUPER("F0 05") HELD, SID_MODE_VOLUME, 3, "0F 05");
}

TEST(further_calls_run_every_program_but_not_in_a_notes_first_frame) {
    test_registers *f = play(SONG("2") WAVES INSTRUMENT(
        "00 F0 00 00 00 04 00 02") "table pulse\n01 08 10 7F 04\n" ONE "00 C-4 01\n");
    EXPECT(f, CONTROL(1), 4, "09 09 41");
    EXPECT(f, WIDTH(1), 6, "0810 0820 0830");
    free(f);
}

TEST(command_d0_changes_the_calls_from_the_next_frame) {
    PLAYS(ORGAN SUPER("D0 04") ONE "00 C-4 01 S01\n", CONTROL(1), 4, "00 09 09 09 09 41");
}

TEST(a_quick_start_adds_the_test_bit_to_the_first_wave_row) {
    PLAYS(ORGAN "table settings\n00 00 00 00 0 0 0 1\n" ONE "00 C-4 01\n", CONTROL(1), 1,
          "00 49 41");
}

TEST(saving_time_skips_the_sweep_in_a_frame_with_an_event) {
    PLAYS(FILTERED "01 40 01 7F 04\ntable settings\n00 00 00 00 0 0 1\n" ONE "00 C-4 01\n01 +++\n",
          SID_CUTOFF_HIGH, 3, "41 41 42");
}
