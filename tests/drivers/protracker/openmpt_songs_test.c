// OpenMPT's 22 test songs for ProTracker, each held to the check that it was written for. Most
// play a quirk on the left and what should come of it on the right: a recording of ProTracker, or
// the same thing written without the quirk.

#include "chiptrq/sequencer.h"
#include "drivers/protracker/channel.h"
#include "tests/harness/measure.h"
#include "tests/harness/songs.h"

#include <stdio.h>

enum { RATE = 44100, TICKS = 6, RIGHT = PAULA_VOICE_REGISTERS };

#define ROW_SECONDS 0.12

typedef struct {
    ctq_file file;
    test_registers *trace;
    signal_buffer left;
    signal_buffer right;
} playing;

static playing play(const char *name, double seconds) {
    char path[CTQ_NAME_SIZE];
    snprintf(path, sizeof path, "mod/openmpt/%s.mod", name);
    ctq_buffer bytes = test_corpus(path);
    playing song = {.file = test_load(buffer_view(&bytes))};
    size_t count = (size_t)(seconds * RATE) + 1;
    song.file.module->chips[0].width = 100;
    float *pairs = test_render(&song.file, 0, count);
    song.trace = test_trace(&song.file, 0, 0, 64 * TICKS);
    song.left = signal_from_floats(pairs, count, RATE, SIDE_LEFT);
    song.right = signal_from_floats(pairs, count, RATE, SIDE_RIGHT);
    free(pairs);
    ctq_buffer_free(&bytes);
    return song;
}

static void stop(playing *song) {
    signal_free(&song->left);
    signal_free(&song->right);
    free(song->trace);
    ctq_file_free(&song->file);
}

static uint32_t at_tick(const playing *song, uint32_t tick, uint32_t reg) {
    return song->trace[tick].value[reg];
}

static uint32_t looping_sample(const playing *song, uint32_t tick) {
    return (at_tick(song, tick, PAULA_LOCATION_HIGH) << 16) / SAMPLE_SLOT;
}

static double row_level(signal_buffer side, double first, double end) {
    return measure_rms(signal_part(side, first * ROW_SECONDS, end * ROW_SECONDS));
}

// The RMS level without the DC.
static double swing(signal_buffer signal) {
    return sqrt(fmax(0, pow(measure_rms(signal), 2) - pow(measure_mean(signal), 2)));
}

// The pitch of a few cycles of a square wave, which are too few for a spectrum.
static double edge_pitch(signal_buffer signal) {
    double middle = measure_mean(signal);
    double margin = swing(signal) / 2;
    size_t edges = 0;
    size_t first = 0;
    size_t last = 0;
    bool low = false;
    for (size_t at = 0; at < signal.count; at++) {
        if (low && signal.samples[at] > middle + margin) {
            first = edges++ == 0 ? at : first;
            last = at;
            low = false;
        }
        low |= signal.samples[at] < middle - margin;
    }
    CHECK(edges >= 2);
    return (double)(edges - 1) * signal.rate / (double)(last - first);
}

static void check_loudness(const playing *song, double window, double least) {
    double match = measure_loudness_match(song->left, song->right, window);
    CHECK_THAT(match >= least, "the sides' loudness correlates only %.3f", match);
}

static void check_same_wave(const playing *song) {
    CHECK(measure_rms(song->left) > 0.01);
    for (size_t at = 0; at < song->left.count; at++)
        CHECK_THAT(fabsf(song->left.samples[at] - song->right.samples[at]) < 1e-3,
                   "the sides differ at %.3f s", (double)at / RATE);
}

// In cents, in the middle of a slice of time. The strongest harmonic need not be the same one.
static double pitch_gap(const playing *song, double slice, uint32_t index, double slow) {
    double from = (index + 0.1) * slice;
    double to = (index + 0.9) * slice;
    double ratio = measure_pitch(signal_part(song->left, from, to)) /
                   measure_pitch(signal_part(song->right, from * slow, to * slow)) / slow;
    return 1200 * log2(ratio >= 1 ? ratio / round(ratio) : ratio * round(1 / ratio));
}

// The right side plays its recording `slow` times too slowly.
static void check_pitch(const playing *song, double slice, uint32_t first, uint32_t end,
                        double slow, double cents) {
    for (uint32_t i = first; i < end; i++) {
        double gap = pitch_gap(song, slice, i, slow);
        CHECK_THAT(fabs(gap) < cents, "slice %u is off by %.1f cents", i, gap);
    }
}

// Three of the recordings were made for period 160, and their finetune plays them at 162.
#define DETUNED (162.0 / 160)

// The rows that the song plays, as step * 100 + row.
static void check_rows(const playing *song, const uint32_t *rows, size_t count) {
    ctq_sequencer *sequencer = ctq_sequencer_new(song->file.module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    const ctq_position *position = ctq_sequencer_position(sequencer);
    for (size_t i = 0; i < count;) {
        ctq_frame frame;
        CHECK_EQ(source->next(source, &frame, NULL), CTQ_PLAYING);
        if (position->row_started)
            CHECK_EQ(position->step[0] * 100 + position->row[0], rows[i++]);
    }
    ctq_sequencer_free(sequencer);
}

#define CHECK_ROWS(song, ...)                         \
    check_rows(song, (const uint32_t[]){__VA_ARGS__}, \
               sizeof((const uint32_t[]){__VA_ARGS__}) / sizeof(uint32_t))

TEST(openmpt_amiga_limits_finetune_stays_in_tune) {
    playing song = play("AmigaLimitsFinetune", 0);
    CHECK_EQ(at_tick(&song, 0, 3 * RIGHT + PAULA_PERIOD), 110);
    for (uint32_t tick = 0; tick < 64 * TICKS; tick++)
        CHECK_EQ(at_tick(&song, tick, RIGHT + PAULA_PERIOD),
                 2 * at_tick(&song, tick, 3 * RIGHT + PAULA_PERIOD));
    stop(&song);
}

TEST(openmpt_arp_wraparound_matches_the_recording) {
    playing song = play("ArpWraparound", 3.3);
    signal_buffer left = song.left;
    song.left = signal_part(song.left, 0.005, 4); // the recording starts that late
    for (uint32_t tick = 0; tick < 2 * TICKS; tick++) {
        CHECK_EQ(at_tick(&song, tick, PAULA_PERIOD), tick % 3 == 0 ? 113 : 0);
        double from = tick * 0.02 + 0.002;
        CHECK_EQ(swing(signal_part(song.left, from, from + 0.01)) > 0.1, tick % 3 == 0);
        CHECK_EQ(swing(signal_part(song.right, from, from + 0.01)) > 0.1, tick % 3 == 0);
    }
    // The row's second and third ticks are on the same note.
    for (uint32_t row = 2; row < 26; row++) {
        double from = row * ROW_SECONDS;
        double hz = PAULA_PAL_CLOCK / 32.0 / at_tick(&song, row * TICKS + 1, PAULA_PERIOD);
        double start = (from + 0.019) * DETUNED;
        signal_buffer pair = signal_part(song.right, start, start + 0.032);
        CHECK_NEAR(1200 * log2(edge_pitch(pair) * DETUNED / hz), 0, 50);
    }
    song.left = left;
    stop(&song);
}

TEST(openmpt_delay_break_skips_the_target_row) {
    playing song = play("DelayBreak", 0);
    CHECK_ROWS(&song, 0, 1, 101, 102, 103);
    for (uint32_t tick = 0; tick < 7 * TICKS; tick++)
        CHECK_EQ(song.trace[tick].written[PAULA_DMA], tick < 4 * TICKS || tick % TICKS == 0);
    stop(&song);
}

TEST(openmpt_finetune_matches_the_recording) {
    playing song = play("finetune", 6.1);
    check_pitch(&song, 0.2, 0, 29, DETUNED, 5);
    stop(&song);
}

TEST(openmpt_instr_delay_takes_the_sample_on_the_first_tick) {
    playing song = play("InstrDelay", 2);
    CHECK_EQ(at_tick(&song, 2 * TICKS, PAULA_VOLUME), 16);
    CHECK_EQ(looping_sample(&song, 2 * TICKS), 2);
    check_loudness(&song, 0.02, 0.97);
    stop(&song);
}

TEST(openmpt_instr_swap_retrigger_has_equal_sides) {
    playing song = play("InstrSwapRetrigger", 2.4);
    check_same_wave(&song);
    stop(&song);
}

TEST(openmpt_note_delay_next_row_matches_the_recording) {
    playing song = play("NoteDelay-NextRow", 2.2);
    for (uint32_t tick = 1; tick < 2 * 30; tick++)
        CHECK(!song.trace[tick].written[PAULA_DMA]);
    check_pitch(&song, 0.0625, 0, 34, 1, 50);
    stop(&song);
}

TEST(openmpt_pat_loop_break_keeps_the_loop_count) {
    playing song = play("PatLoop-Break", 0);
    CHECK_ROWS(&song, 0, 1, 2, 3, 100, 4, 5, 0, 1, 2, 3, 100, 4, 5, 6, 7, 8);
    stop(&song);
}

TEST(openmpt_pattern_delays_retrig_matches_the_recording) {
    playing song = play("PatternDelaysRetrig", 2.6);
    check_loudness(&song, 0.04, 0.97);
    check_pitch(&song, ROW_SECONDS, 0, 18, 1, 15);
    for (uint32_t tick = 1; tick < 5 * TICKS; tick++)
        CHECK_EQ(song.trace[tick].written[PAULA_DMA], tick % TICKS == 1);
    stop(&song);
}

TEST(openmpt_pattern_jump_says_success) {
    playing song = play("PatternJump", 0);
    CHECK_ROWS(&song, 0, 100, 101, 102, 103, 104, 104, 104);
    stop(&song);
}

TEST(openmpt_porta_smp_change_swaps_at_the_loops_end) {
    playing song = play("PortaSmpChange", 0);
    CHECK_EQ(looping_sample(&song, TICKS - 1), 1);
    CHECK_EQ(looping_sample(&song, TICKS), 2);
    CHECK_EQ(looping_sample(&song, 37), 0);
    for (uint32_t tick = 1; tick < 37; tick++) {
        CHECK(!song.trace[tick].written[PAULA_DMA]);
        CHECK_EQ(at_tick(&song, tick, PAULA_VOLUME), at_tick(&song, tick, RIGHT + PAULA_VOLUME));
        CHECK_EQ(at_tick(&song, tick, PAULA_PERIOD), at_tick(&song, tick, RIGHT + PAULA_PERIOD));
    }
    stop(&song);
}

TEST(openmpt_porta_swap_pt_takes_finetune_only_with_a_glide) {
    playing song = play("PortaSwapPT", 5);
    CHECK_EQ(at_tick(&song, 12 * TICKS, PAULA_PERIOD), paula_period(PAULA_MIDDLE_C, 9));
    CHECK_EQ(at_tick(&song, 21 * TICKS, PAULA_PERIOD), paula_period(PAULA_MIDDLE_C, 7));
    check_loudness(&song, 0.06, 0.97);
    check_pitch(&song, ROW_SECONDS, 11, 16, 1, 3);
    check_pitch(&song, ROW_SECONDS, 26, 32, 1, 3);
    stop(&song);
}

TEST(openmpt_porta_target_lasts_until_it_is_reached) {
    playing song = play("PortaTarget", 0);
    CHECK_EQ(at_tick(&song, 12 * TICKS, PAULA_PERIOD), 214);
    CHECK_EQ(at_tick(&song, 16 * TICKS - 1, PAULA_PERIOD), 214 + 5 * 0x20);
    CHECK_EQ(at_tick(&song, 25 * TICKS, PAULA_PERIOD), 428);
    stop(&song);
}

TEST(openmpt_pt_instr_swap_waits_for_the_loops_end) {
    playing song = play("PTInstrSwap", 3);
    CHECK_EQ(at_tick(&song, 6 * TICKS - 1, PAULA_VOLUME), 16);
    CHECK_EQ(at_tick(&song, 6 * TICKS, PAULA_VOLUME), 64);
    CHECK_EQ(looping_sample(&song, 6 * TICKS), 1);
    CHECK_EQ(looping_sample(&song, 12 * TICKS), 0);
    for (uint32_t tick = 1; tick < 24 * TICKS; tick++)
        CHECK(!song.trace[tick].written[PAULA_DMA]);
    CHECK(row_level(song.left, 10, 12) > 0.01);
    CHECK(row_level(song.left, 20, 24) < 1e-4);
    stop(&song);
}

TEST(openmpt_pt_instr_volume_keeps_the_volume_for_the_note) {
    playing song = play("PTInstrVolume", 0);
    CHECK_EQ(at_tick(&song, 3 * TICKS - 1, PAULA_VOLUME), 64);
    for (uint32_t tick = 0; tick < 5 * TICKS; tick++)
        CHECK_EQ(at_tick(&song, tick, PAULA_VOLUME),
                 at_tick(&song, tick, 3 * RIGHT + PAULA_VOLUME));
    stop(&song);
}

TEST(openmpt_ptoffset_has_equal_sides) {
    playing song = play("ptoffset", 2.6);
    check_same_wave(&song);
    stop(&song);
}

TEST(openmpt_pt_retrigger_matches_the_recording) {
    playing song = play("PTRetrigger", 8.2);
    check_loudness(&song, 0.02, 0.97);
    stop(&song);
}

TEST(openmpt_pt_stopped_swap_revives_only_looped_samples) {
    playing song = play("PTStoppedSwap", 0.7);
    check_loudness(&song, 0.04, 0.97);
    for (int row = 0; row < 4; row++)
        CHECK(row_level(song.left, row + 0.1, row + 0.4) > 0.01);
    CHECK(row_level(song.left, 4, 5) < 0.005);
    stop(&song);
}

TEST(openmpt_pt_swap_empty_restarts_at_once) {
    playing song = play("PTSwapEmpty", 3);
    for (int row = 1; row < 24; row += 4) {
        CHECK_NEAR(row_level(song.left, row, row + 1) / row_level(song.right, row, row + 1), 1,
                   0.03);
        CHECK(row_level(song.left, row + 2, row + 4) < 0.001);
    }
    stop(&song);
}

TEST(openmpt_pt_swap_no_loop_matches_the_recording) {
    playing song = play("PTSwapNoLoop", 7.6);
    check_loudness(&song, 0.04, 0.97);
    stop(&song);
}

TEST(openmpt_tempo_change_matches_the_recording) {
    playing song = play("TempoChange", 2.2);
    check_loudness(&song, 0.02, 0.97);
    stop(&song);
}

TEST(openmpt_vibrato_reset_matches_the_recording) {
    const double tick = 2.5 / 0x21;
    const double late = tick - 0.02; // the first tick has the old tempo
    playing song = play("VibratoReset", 13.2);
    for (uint32_t at = 1; at < 13 * TICKS - 1; at++) {
        double from = ((at + 0.25) * tick - late) * DETUNED;
        double heard = edge_pitch(signal_part(song.right, from, from + tick / 2));
        double hz = PAULA_PAL_CLOCK / 64.0 / at_tick(&song, at, PAULA_PERIOD);
        CHECK_NEAR(1200 * log2(heard * DETUNED / hz), 0, 15); // it swings by 230
    }
    playing tremolo = song;
    tremolo.left = signal_part(song.left, 16 * TICKS * tick - late, 14);
    tremolo.right = signal_part(song.right, 16 * TICKS * tick - late, 14);
    tremolo.right.rate = (uint32_t)(RATE * DETUNED);
    check_loudness(&tremolo, tick, 0.97);
    stop(&song);
}
