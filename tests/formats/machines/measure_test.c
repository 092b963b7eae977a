#include "tests/formats/machines/tunes.h"

// Counts calls in X, kept at $02; from `end` it goes back to `loop`.
#define COUNT(end, loop) 0xa6, 2, 0xe8, 0xe0, (end), 0xd0, 2, 0xa2, (loop), 0x86, 2
// The pitch is X, and the gate is its lowest bit.
#define NOTE STX(0xd401), 0x8a, 0x29, 1, 0x09, 0x20, STA(0xd404)

static ctq_length length_of(byte_view play) {
    ctq_buffer psid = tune_psid(BYTES(POKE(0xd406, 0xf0), RTS), play);
    ctq_file file = tune_load(&psid);
    ctq_length length = test_length(&file, 0);
    ctq_file_free(&file);
    return length;
}

TEST(a_program_has_an_intro_and_a_loop) {
    ctq_length length = length_of(BYTES(COUNT(201, 41), NOTE, RTS));
    CHECK_EQ(length.ending, CTQ_LOOPS);
    CHECK_EQ(length.loop_frame, 40);
    CHECK_EQ(length.frames, 200);
    CHECK_NEAR((double)length.time, 200.0 * PAL_FRAME, 500);
    CHECK_NEAR((double)length.loop_time, 40.0 * PAL_FRAME, 500);
}

TEST(a_pulse_sweep_that_runs_on_does_not_lengthen_the_loop) {
    ctq_length length = length_of(BYTES(COUNT(201, 41), NOTE, 0xe6, 3, 0xa5, 3, STA(0xd402), RTS));
    CHECK_EQ(length.frames, 200);
}

TEST(a_program_that_falls_silent_stops) {
    ctq_length length = length_of(BYTES(COUNT(101, 100), NOTE, RTS));
    CHECK_EQ(length.ending, CTQ_STOPS);
    CHECK_EQ(length.frames, 100);
}

TEST(a_program_that_plays_on_at_no_volume_stops) {
    // cpx #100; bne; the volume goes to 0 for good
    ctq_length length =
        length_of(BYTES(COUNT(201, 41), NOTE, 0xe0, 100, 0xd0, 5, POKE(0xd418, 0), RTS));
    CHECK_EQ(length.ending, CTQ_STOPS);
    CHECK_EQ(length.frames, 100);
}

TEST(a_tune_that_runs_off_its_data_into_a_brk_stops) {
    // After three rounds of 200 calls: bne; inc $03; lda $03; cmp #3; bne; brk
    ctq_length length = length_of(
        BYTES(COUNT(200, 0), NOTE, 0x8a, 0xd0, 9, 0xe6, 3, 0xa5, 3, 0xc9, 3, 0xd0, 1, 0x00, RTS));
    CHECK_EQ(length.ending, CTQ_STOPS);
    CHECK_EQ(length.frames, 600);
}

TEST(a_drone_is_endless) {
    CHECK_EQ(length_of(BYTES(POKE(0xd401, 20), POKE(0xd404, 0x21), RTS)).ending, CTQ_ENDLESS);
}
