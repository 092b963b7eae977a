// NewPlayer 22.4X, 23.FX and 24.1X. Rows last four frames; with four calls to each, a row taken in
// call 0 sounds in call 8, and its programs start in call 12. C-4 is 1168 and C-5 22D0.

#include "tests/drivers/newplayer/newplayer_frames.h"

#define WAVES "table wave\n00 00 00\n01 7F 00\n02 00 41\n03 7F 02\n04 00 21\n05 7F 04\n"
#define INSTRUMENT(values) "table instruments\n01 " values "\n"
#define SUPER(rows) "table super\n01 " rows "\n"
#define SONG(calls) "speeds\n00 03 00\nsong calls " calls "\norder\n00 01 02 03\n"
#define NOTE(voice) "pattern " #voice " 0" #voice "\n00 C-4 01\n"
#define HELD(voice) NOTE(voice) "01 --- .. S01\n"

#define NP22(text, reg, first, expected) NP_PLAYS("sid-224x", text, reg, first, expected)
#define NP23(text, reg, first, expected) NP_PLAYS("sid-23fx", text, reg, first, expected)
#define NP24(text, reg, first, expected) NP_PLAYS("sid-241x", text, reg, first, expected)

#define ORGAN_22 WAVES INSTRUMENT("12 A4 00 00 00 08 02 00")
#define ORGAN_23 WAVES INSTRUMENT("12 A4 80 01 00 00 00 02")
#define ORGAN_24 WAVES INSTRUMENT("12 A4 08 00 00 00 00 02")

TEST(np22_and_np24_always_restart_hard) {
    NP22(ORGAN_22 NOTE(1) "01 C-4\n", AD(1), 3, "12 0F 0F 12");
    NP24(ORGAN_24 NOTE(1) "01 C-4\n", SR(1), 3, "A4 00 00 A4");
}

TEST(np22_and_np23_share_slides_vibrato_sustain_and_the_wave_pointer) {
    static const char *const organs[][2] = {{"sid-224x", ORGAN_22}, {"sid-23fx", ORGAN_23}};
    static const struct {
        const char *text;
        uint32_t reg;
        uint32_t first;
        const char *expected;
    } cases[] = {
        {SUPER("01 00") HELD(1), FREQUENCY(1), 5, "1168 1268 1368"},
        {SUPER("20 08") HELD(1), FREQUENCY(1), 5, "1168 1160 1158"},
        {SUPER("61 09") HELD(1), FREQUENCY(1), 6, "1270 1168 1060 0F58 1060"},
        {NOTE(1) "01 --- .. WC2\n", FREQUENCY(1), 6, "1188 1168 1148 1128 1148"},
        {SUPER("41 04") HELD(1) "02 C-4\n", CONTROL(1), 7, "41 40 40 09 21"},
        {SUPER("90 33") HELD(1) "02 C-4\n03 C-4 01\n", SR(1), 10, "33 33 00 00 A4"},
    };
    for (size_t kind = 0; kind < 2; kind++)
        for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
            ctq_buffer text = {0};
            buffer_printf(&text, "%s%s", organs[kind][1], cases[i].text);
            NP_PLAYS(organs[kind][0], (const char *)text.bytes, cases[i].reg, cases[i].first,
                     cases[i].expected);
            ctq_buffer_free(&text);
        }
}

TEST(np22_sweeps_voice_1s_pulse_on_every_call_and_turns_it) {
    NP22(SONG("4") WAVES INSTRUMENT("00 F0 00 02 02 08 02 00") NOTE(1), WIDTH(1), 12,
         "0810 0812 0814 0816 0818 0816 0814 0812 0810");
    NP22(WAVES INSTRUMENT("00 F0 00 02 01 08 02 00") NOTE(1), WIDTH(1), 3,
         "0810 0808 0800 0808 0810 0808");
}

TEST(np22_wave_commands_set_the_width_and_the_speed) {
    const char *text = WAVES
        "06 00 41\n07 7D 34\n08 7E 01\n09 00 21\n0A 7F 02\n" INSTRUMENT("00 F0 00 00 00 08 06 00")
            NOTE(3);
    NP22(text, WIDTH(3), 3, "0808 3434 3434");
    NP22(text, CONTROL(3), 3, "41 21 21 41");
}

#define FILTERED_22 WAVES INSTRUMENT("00 F0 00 23 02 08 02 00") "02 00 F0 00 00 00 08 02 00\n"

TEST(np22_takes_its_filter_from_voice_2_alone) {
    NP22(FILTERED_22 NOTE(2) "01 C-4 02\n", SID_CUTOFF_HIGH, 1, "00 20 22 24 26 28 2A");
    NP22(FILTERED_22 NOTE(2), SID_MODE_VOLUME, 1, "1F 2F");
    NP22(FILTERED_22 NOTE(3), SID_CUTOFF_HIGH, 1, "00 00 00");
}

TEST(np22_command_8x_sets_the_sweep_and_the_voices) {
    NP22(FILTERED_22 SUPER("85 FF") HELD(2), SID_CUTOFF_HIGH, 3, "22 21 20");
    NP22(FILTERED_22 SUPER("85 FF") HELD(2), SID_RESONANCE_ROUTING, 3, "F2 F5");
}

#define CYCLE                                                                                    \
    SONG("4")                                                                                    \
    WAVES INSTRUMENT("00 F0 3F 00 00 08 02 03") "table cycles\n01 01 40 81\n02 02 30 41\n03 03 " \
                                                "20 21\n04 04 10 11\n"

TEST(np22_cycles_give_each_call_a_frequency_and_a_waveform) {
    NP22(CYCLE "05 FF 03\n" NOTE(2), FREQUENCY(2), 12, "4001 3002 2003 1004 4001 3002");
    NP22(CYCLE "05 FF 03\n" NOTE(3) "01 OFF\n", CONTROL(3), 20, "81 41 21 11 80 40");
    NP22(CYCLE "05 FE 04\n" NOTE(3), CONTROL(3), 11, "09 81 41 21 11 21 21 21 21");
    NP22(CYCLE "05 FF 03\n" NOTE(1), FREQUENCY(1), 12, "1168 1168");
    NP22(CYCLE "05 FF 0F\n" NOTE(2), FREQUENCY(2), 15, "1004 1004 1004");
}

#define SWEEP_23(speed) \
    WAVES INSTRUMENT("00 F0 00 0" speed " 00 04 00 02") "table pulse\n01 08 01 7F 04\n" NOTE(1)

TEST(np23_instruments_choose_their_calls) {
    NP23(SONG("4") SWEEP_23("1"), WIDTH(1), 12, "0801 0801 0801 0801 0802");
    NP23(SONG("4") SWEEP_23("2"), WIDTH(1), 10, "0801 0801 0802 0802 0803");
    NP23(SONG("4") SWEEP_23("4"), WIDTH(1), 9, "0801 0802 0803 0804");
    NP23(SONG("2") SWEEP_23("2"), WIDTH(1), 5, "0801 0802 0803");
}

TEST(np23_restarts_hard_if_the_note_that_ends_asks) {
    NP23(ORGAN_23 "02 34 56 00 01 00 00 00 02\n" NOTE(1) "01 C-4 02\n02 C-4\n", AD(1), 3,
         "12 0F 0F 34 34 34 34");
}

TEST(np23_has_resonance_only_after_a_note_that_is_not_filtered) {
    NP23(ORGAN_23 "02 00 F0 00 11 00 00 00 02\n" NOTE(1) "pattern 2 02\n01 C-4 02\n02 ---\n",
         SID_RESONANCE_ROUTING, 5, "F0 02");
}

TEST(np23_wave_commands_set_the_pass_and_a_later_speed) {
    const char *text = WAVES
        "06 7D 40\n07 7E 01\n08 00 11\n09 00 21\n0A 7F 02\n" INSTRUMENT("00 F0 00 01 00 00 00 06")
            NOTE(1);
    NP23(text, SID_MODE_VOLUME, 2, "0F 4F");
    NP23(text, CONTROL(1), 3, "11 21 21 41");
}

TEST(np23_commands_move_the_programs_and_set_tuning_and_volume) {
    NP23(ORGAN_23 "table filter\n01 20 01 7F 04\n" SUPER("70 04") HELD(1), SID_CUTOFF_HIGH, 3,
         "00 21 22");
    NP23(ORGAN_23 "table pulse\n01 02 01 7F 04\n" SUPER("80 04") HELD(1), WIDTH(1), 3,
         "0000 0201 0202");
    NP23(ORGAN_23 SUPER("A0 04") HELD(1), CONTROL(1), 3, "41 21");
    NP23(ORGAN_23 SUPER("C1 07") HELD(1) "02 C-4\n", FREQUENCY(1), 10, "1168 116F");
    NP23(ORGAN_23 SUPER("F0 05") HELD(1), SID_MODE_VOLUME, 3, "0F 05");
}

TEST(np23_has_drums_only_with_its_setting) {
#define DRUM_23 WAVES "06 0C 81\n07 7F 06\n" INSTRUMENT("00 F0 C0 01 00 00 00 06") NOTE(1)
    NP23(DRUM_23, FREQUENCY(1), 3, "22D0");
    NP23(DRUM_23 "table settings\n00 00 00 00 0 0F 00 0 1\n", FREQUENCY(1), 3, "0C00");
}

TEST(np24_adds_to_the_width_and_tunes_voices_2_and_3) {
    const char *text = WAVES INSTRUMENT("00 F0 04 80 00 02 05 02") NOTE(1) NOTE(2) NOTE(3);
    NP24(text, WIDTH(1), 3, "0484 0504 0584");
    NP24(text, FREQUENCY(1), 3, "1168");
    NP24(text, FREQUENCY(2), 3, "116A");
    NP24(text, FREQUENCY(3), 3, "116D");
}

TEST(np24_sweeps_the_cutoff_in_fractions_and_00_goes_on) {
    const char *text = WAVES INSTRUMENT(
        "00 F0 08 00 04 00 00 02") "02 00 F0 08 00 08 00 00 02\n"
                                   "table filter\n01 40 40 01 13\n02 00 00 FF 24\n" NOTE(
                                       1) "01 C-4 02\n";
    NP24(text, SID_CUTOFF_HIGH, 2, "41 42 43 45 44 43");
    NP24(text, SID_CUTOFF_LOW, 2, "02 04 06 00");
    NP24(text, SID_RESONANCE_ROUTING, 5, "F3 F4");
    NP24(text, SID_MODE_VOLUME, 5, "1F 2F");
}

TEST(np24_counts_the_fine_step_in_sixteenths_with_its_setting) {
    NP24(WAVES INSTRUMENT("00 F0 08 00 04 00 00 02") "table filter\n01 40 08 00 13\n"
                                                     "table settings\n00 00 00 00 0 1\n" NOTE(1),
         SID_CUTOFF_HIGH, 2, "40 41 41 42");
}

TEST(np22_and_np23_slide_by_up_to_1fff_with_their_setting) {
    NP22(ORGAN_22 "table settings\n00 00 00 00 0 1\n" SUPER("10 00") HELD(1), FREQUENCY(1), 5,
         "1168 2168 3168");
    NP23(ORGAN_23 "table settings\n00 00 00 00 0 0F 00 0 0 1\n" SUPER("30 01") HELD(1),
         FREQUENCY(1), 5, "1168 0167");
    NP22(ORGAN_22 SUPER("10 01") HELD(1), FREQUENCY(1), 5, "1168 1169 116A");
}

// Row 00 lasts five frames and row 01 seven, so the notes begin in frames 7 and 14.
TEST(row_00_sets_the_speed_in_22_23_and_25) {
#define TWO_MORE_NOTES NOTE(1) "01 C-4\n02 C-4\n"
#define IN_TIME "40 09 41 41 41 41 40 40 09"
    NP22(ORGAN_22 "table super\n00 01 64\n" TWO_MORE_NOTES, CONTROL(1), 6, IN_TIME);
    NP23(ORGAN_23 "table super\n00 01 64\n" TWO_MORE_NOTES, CONTROL(1), 6, IN_TIME);
    NP_PLAYS("sid",
             WAVES INSTRUMENT("12 A4 F0 00 00 00 00 02") "table filter\n00 64 64\n" TWO_MORE_NOTES,
             CONTROL(1), 6, IN_TIME);
}

// From the second frame on, so the note begins in call 5.
TEST(super_row_00_sets_the_calls) {
    NP23(ORGAN_23 "table super\n00 04 00\n" NOTE(1), CONTROL(1), 5, "09 09 09 09 41");
}

TEST(np24_bends_voice_3_alone_until_the_next_note) {
#define BEND ORGAN_24 "table bend\n01 01 00 02 08\n02 FF F0 01 04\n" SUPER("00 04")
    NP24(BEND HELD(3), FREQUENCY(3), 5, "1168 1268 1368 1358 1458");
    NP24(BEND HELD(3) "02 C-4\n", FREQUENCY(3), 11, "1168 1168");
    NP24(BEND HELD(1), FREQUENCY(1), 5, "1168 1168 1168");
}
