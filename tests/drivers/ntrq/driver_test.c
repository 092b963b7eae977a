// NTRQ's player, a behaviour at a time. Rows last four frames.

#include "tests/harness/songs.h"

#include <stdio.h>

enum { FIRST_ROW = 4 }; // the frame in which it sounds
enum {
    VOLUME_A = 0x00,
    SWEEP_A,
    LOW_A,
    HIGH_A,
    GATE_C = 0x08,
    LOW_C = 0x0a,
    VOLUME_D = 0x0c,
    NOTE_D = 0x0e
};
enum {
    DPCM_CONTROL = 0x10,
    DPCM_LEVEL,
    DPCM_START,
    DPCM_LENGTH,
    STATUS = 0x15,
    FRAME_COUNTER = 0x17
};
enum { FRAMES = 80 };

#define INSTRUMENT(values) "table 2a03 instruments\n00 " values "\n"
#define ORGAN(tables) INSTRUMENT("00 F0 00 " tables)
#define PITCH "table 2a03 pitch\n"
#define EFFECTS "table 2a03 effects\n"
#define DUTY "table 2a03 duty\n"
#define A "pattern A 01\n"
#define C "pattern C 03\n"
#define D "pattern D 04\n"
#define E "pattern E 05\n"

static test_registers *play_in(const char *region, const char *step_end, const char *text) {
    ctq_file file =
        test_song("region %s\nchip 2a03\nspeeds\n00 03 00\nsong\norder\n00 01 02 03 04 05 %s\n%s",
                  region, step_end, text);
    test_registers *frames = test_trace(&file, 0, 0, FIRST_ROW + FRAMES);
    ctq_file_free(&file);
    return frames;
}

// `expected` has a word for each frame from the first row's: the register's value in hex, which a
// star precedes if it must have been written in that frame, and a dot if it must not.
static void expect_in(const test_registers *frames, uint8_t reg, const char *expected, int line) {
    char actual[4 * FRAMES + 1] = "";
    const test_registers *frame = &frames[FIRST_ROW];
    for (const char *word = expected; word; word = strchr(word + 1, ' '), frame++) {
        bool marked = strchr("*.", word[word != expected]) != NULL;
        size_t used = strlen(actual);
        snprintf(actual + used, sizeof actual - used, "%s%s%02x", used ? " " : "",
                 !marked               ? ""
                 : frame->written[reg] ? "*"
                                       : ".",
                 frame->value[reg]);
    }
    test_text(__FILE__, line, actual, expected, true);
}

static void expect(const char *text, uint8_t reg, const char *expected, int line) {
    test_registers *frames = play_in("ntsc", "", text);
    expect_in(frames, reg, expected, line);
    free(frames);
}

#define EXPECT(text, reg, expected) expect(text, reg, expected, __LINE__)

// Envelopes and volume. The AD-R table is NTRQ's own: 5, 3, 2 levels a frame, then 1 and 3 frames a
// level.

TEST(an_envelope_decays_to_its_sustain_level) {
    EXPECT(INSTRUMENT("02 70") A "00 A-4 00\n", VOLUME_A, "3c 39 37 37 37");
    EXPECT(INSTRUMENT("05 D0") A "00 A-4 00\n", VOLUME_A, "3e 3e 3e 3d 3d 3d 3d 3d");
}

TEST(with_no_decay_the_attack_stops_at_the_sustain_level) {
    EXPECT(INSTRUMENT("40 30") A "00 A-4 00\n", VOLUME_A, "31 32 33 33 33");
}

TEST(fast_rates_wait) {
    EXPECT(INSTRUMENT("20 F0") A "00 A-4 00\n", VOLUME_A, "30 30 30 33 36 39 3c 3f 3f");
}

TEST(key_off_starts_the_release) {
    EXPECT(INSTRUMENT("00 34") A "00 A-4 00\n01 OFF\n", VOLUME_A, "33 33 33 33 32 31 30 30");
}

TEST(the_gate_time_releases_a_note_and_cuts_the_triangle) {
    EXPECT(INSTRUMENT("00 F0 02") A "00 A-4 00\n", VOLUME_A, "3f 3f 3f 30");
    EXPECT(INSTRUMENT("00 F0 02") C "00 A-4 00\n", GATE_C, "88 88 00");
}

TEST(note_volume_lasts_a_note_and_volume_from_the_next_note_on) {
    EXPECT(ORGAN("") A "00 A-4 00 N04\n01 ... .. V08\n02 A-4\n", VOLUME_A,
           "34 34 34 34 34 34 34 34 38");
}

TEST(the_master_volume_scales_pulses_and_gates_the_triangle_and_dpcm) {
    const char *notes = ORGAN("") A "00 A-4 00\n" C "00 A-4 00\n" E "00 $0F\n";
    test_registers *quiet = play_in("ntsc", "V05", notes);
    test_registers *louder = play_in("ntsc", "V06", notes);
    CHECK_EQ(quiet[FIRST_ROW].value[VOLUME_A], 0x35);
    CHECK_EQ(quiet[FIRST_ROW].value[GATE_C], 0);
    CHECK_EQ(quiet[FIRST_ROW].value[STATUS], 0x0f);
    CHECK_EQ(louder[FIRST_ROW].value[GATE_C], 0x88);
    CHECK_EQ(louder[FIRST_ROW].value[STATUS], 0x1f);
    free(quiet);
    free(louder);
}

TEST(a_muted_track_is_silent) {
    EXPECT("mute A\n" ORGAN("") A "00 A-4 00\n", VOLUME_A, "30 30");
}

TEST(the_echo_replays_a_note_more_quietly_each_time) {
    EXPECT(INSTRUMENT("00 F0 01 00 00 41") EFFECTS "41 B1 43\n" A "01 ... 00\n02 A-4\n", VOLUME_A,
           "30 30 30 30 30 30 30 30 3f 3f 30 30 30 30 30 30 3b 3b 30 30 30 30 30 30 38 38");
}

// Pitch.

TEST(a_4_has_the_period_of_440_hz_in_both_regions) {
    EXPECT(ORGAN("") A "00 A-4 00\n", LOW_A, "fd");
    test_registers *pal = play_in("pal", "", ORGAN("") A "00 A-4 00\n");
    CHECK_EQ(pal[FIRST_ROW].value[LOW_A], 0xeb);
    free(pal);
}

TEST(short_pal_table) {
    test_registers *pal = play_in("pal", "", ORGAN("") A "00 G#7 00\n01 A-7\n");
    expect_in(pal, LOW_A, "1e 1e 1e 1e 13", __LINE__);
    free(pal);
}

TEST(notes_off_the_scale) {
    EXPECT(ORGAN("") A "00 $56 00\n01 $57\n", LOW_A, "0d 0d 0d 0d 1f");
}

TEST(a_tie_changes_the_pitch_and_restarts_nothing) {
    const char *song = INSTRUMENT("04 00") A "00 A-4 00\n01 ~A-5\n";
    EXPECT(song, LOW_A, "fd fd fd fd 7e");
    EXPECT(song, HIGH_A, "*00 .00 .00 .00 .00");
    EXPECT(song, VOLUME_A, "3e 3d 3c 3b 3a");
}

TEST(a_period_crosses_its_high_byte_by_the_sweep_unit) {
    const char *song = ORGAN("") A "00 A-4 00\n01 ~G#4\n";
    EXPECT(song, HIGH_A, "*00 .00 .00 .00 .00");
    EXPECT(song, FRAME_COUNTER, ".00 .00 .00 .00 *c0");
    EXPECT(song, SWEEP_A, "08 08 08 08 *08");
}

TEST(a_slide_moves_evenly_and_lands_on_its_note) {
    EXPECT(ORGAN("") A "00 A-4 00\n01 ~B-4 .. S18\n", LOW_A, "fd fd fd fd f5 ed e5 dd e1 e1");
}

TEST(the_pitch_table_steps_waits_and_jumps) {
    EXPECT(ORGAN("01") PITCH "01 00 F1\n02 0C F0\n03 F0 01\n04 80 F0\n05 FF 01\n" A "00 A-5 00\n",
           LOW_A, "7e 7e 3f 3f 3f 7e 7e 7e 7e 3f");
    EXPECT(ORGAN("01") PITCH "01 E4 80\n02 FF 02\n" A "00 A-5 00\n", LOW_A, "fd fd");
    EXPECT(ORGAN("01") PITCH "01 00 80\n02 FF 02\n" A "00 A-5 00\n", VOLUME_A, "38 38");
}

TEST(tables_run_on) {
    EXPECT(ORGAN("3F") PITCH "3F 00 F0\n" EFFECTS "41 0C F0\n" A "00 A-4 00\n", LOW_A, "fd fd 7e");
    EXPECT(ORGAN("00 20") "table 2a03 rates\n00 80\n01 20\n" A "00 A-4 00\n", VOLUME_A, "bf");
}

TEST(steps_down_stand_still) {
    EXPECT(ORGAN("01") PITCH "01 E4 F0\n02 FF 01\n" A "00 A-5 00\n01 ~A-6 .. S18\n", LOW_A,
           "fd fd fd fd fd fd fd fd");
}

TEST(noise_steps_down_by_period) {
    EXPECT(ORGAN("01") PITCH "01 EF F0\n" D "00 $05 00\n", NOTE_D,
           "cd"); // of 64D, the period of note 4
}

TEST(noise_notes_from_10_are_metallic) {
    EXPECT(ORGAN("") D "00 $05 00\n01 $15\n", NOTE_D, "05 05 05 05 c5");
}

TEST(vibrato_starts_after_its_delay) {
    EXPECT(ORGAN("00 00 41") EFFECTS "41 01 84\n" A "00 A-5 00\n", LOW_A,
           "7e 7e 7e 83 85 83 7d 78 76 78 7e");
}

TEST(depth_0_is_the_deepest) {
    EXPECT(ORGAN("00 00 41") EFFECTS "41 00 10\n" A "00 A-5 00\n", LOW_A, "7e 7e ae e0");
}

TEST(stuck_vibrato) {
    EXPECT(ORGAN("00 00 41") EFFECTS "41 00 84\n" A "00 A-5 00\n01 ... .. E40\n", LOW_A,
           "7e 7e 83 85 7e 7e");
    EXPECT(ORGAN("00 00 41") EFFECTS "41 00 84\n" C "00 A-4 00\n01 ... .. E40\n", LOW_C,
           "7e 7e 83 85 85 85");
}

TEST(sweeps_count_half_frames) {
    EXPECT(ORGAN("00 00 41") EFFECTS "41 40 0C\n" A "00 A-4 00\n", LOW_A, "7e 3f 1f");
    EXPECT(ORGAN("00 00 41") EFFECTS "41 42 0C\n" A "00 A-4 00\n", LOW_A, "fd 7e 7e 3f");
}

TEST(a_limited_sweep_ends_the_note_and_the_other_wraps) {
    EXPECT(ORGAN("00 00 41") EFFECTS "41 60 01\n" A "00 A-8 00\n", VOLUME_A, "3f 3f 30");
    EXPECT(ORGAN("00 00 41") EFFECTS "41 40 01\n" A "00 A-8 00\n", LOW_A, "0e 0d f1");
}

TEST(effects_stack_until_the_next_instrument) {
    const char *song =
        ORGAN("") EFFECTS "41 A0 FE\n42 80 9A\n" A "00 A-4 00 E41\n01 ... .. E42\n02 ... 00\n";
    EXPECT(song, LOW_A, "fb fb fb fb fb fb fb fb fd");
    EXPECT(song, SWEEP_A, "08 08 08 08 9a 9a 9a 9a 08");
}

TEST(the_duty_table_counts_frames_or_notes) {
    EXPECT(ORGAN("00 01") DUTY "01 41 02\n02 80 02\n" A "00 A-4 00\n", VOLUME_A, "7f bf bf");
    EXPECT(ORGAN("00 01") DUTY "01 62 02\n02 BF 02\n" A "00 A-4 00 D02\n01 A-4 00\n", VOLUME_A,
           "bf bf bf bf 7f");
}

TEST(a_delay_holds_a_note_back) {
    EXPECT(ORGAN("") A "00 A-4 00 W02\n", VOLUME_A, "30 30 3f");
}

TEST(delay_drops_the_pitch) {
    EXPECT(ORGAN("") A "00 A-2 00\n01 OFF .. W02\n", HIGH_A, "03 03 03 03 ff ff 03");
}

// DPCM. The default kit's slots start at 25, 28, 31, 50… and 8D in bank 1.

TEST(a_dpcm_note_picks_a_sample_and_a_rate) {
    const char *song = E "00 $1E\n01 $0F 11\n02 OFF\n";
    EXPECT(song, DPCM_START, "28 28 28 28 8d");
    EXPECT(song, DPCM_LENGTH, "23 23 23 23 1b");
    EXPECT(song, DPCM_CONTROL, "0e 0e 0e 0e 4f");
    EXPECT(song, STATUS, "*1f .1f .1f .1f *1f .1f .1f .1f *0f");
}

TEST(an_offset_lasts_a_row_and_shortening_stays) {
    const char *song = E "00 $1F .. O02\n01 $1F .. L03\n02 $1F\n";
    EXPECT(song, DPCM_START, "2a 2a 2a 2a 28");
    EXPECT(song, DPCM_LENGTH, "1b 1b 1b 1b 20 20 20 20 20");
}

TEST(the_level_is_set_once) {
    EXPECT(E "00 $0F\n01 $0F\n", DPCM_LEVEL, "*40 .40 .40 .40 .40");
}

TEST(dpcm_effects_leak) {
    EXPECT(ORGAN("") EFFECTS "41 40 9A\n" A "00 A-4 00\n" E "01 ... .. E41\n", SWEEP_A,
           "08 08 08 08 9a");
}
