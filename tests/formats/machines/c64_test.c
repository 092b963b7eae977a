#include "tests/formats/machines/tunes.h"

#define COUNT_CALL INC(0x2000), LDA_FROM(0x2000), STA(0xd400)
#define ON_IRQ(vector) POKE_WORD(vector, TUNE_PLAY)

static double cycles_in(uint32_t time) {
    return (double)time * PAL_CLOCK / CTQ_SECOND;
}

static void check_call(ctq_buffer *psid, int call, const char *writes, double cycles) {
    ctq_file file = tune_load(psid);
    tune_call seen = tune_frame(&file, 0, call);
    CHECK_TEXT(seen.writes, writes);
    CHECK_NEAR(cycles_in(seen.duration), cycles, 0.5);
    ctq_file_free(&file);
}

TEST(init_is_the_set_up_frame_and_gets_the_song) {
    ctq_buffer psid = tune_psid(BYTES(STA(0xd401), RTS), BYTES(COUNT_CALL, RTS));
    tune_set(&psid, PSID_SONGS, 5);
    ctq_file file = tune_load(&psid);
    tune_call set_up = tune_frame(&file, 3, -1);
    CHECK_TEXT(set_up.writes, "0:18=0f 0:01=03");
    CHECK(set_up.duration == 0 && set_up.times[1] == 0);
    CHECK_TEXT(tune_frame(&file, 3, 0).writes, "0:00=01");
    ctq_file_free(&file);
}

TEST(each_write_has_the_time_of_its_cycle) {
    ctq_buffer psid = tune_psid(BYTES(RTS), BYTES(POKE(0xd400, 1), 0xea, STA(0xd401), RTS));
    ctq_file file = tune_load(&psid);
    tune_call seen = tune_frame(&file, 0, 7);
    CHECK_NEAR(cycles_in(seen.times[0]), 6, 0.01);
    CHECK_NEAR(cycles_in(seen.times[1]), 12, 0.01);
    CHECK_NEAR(seen.duration, PAL_FRAME, 2);
    ctq_file_free(&file);
}

TEST(a_timed_song_is_paced_by_the_cia) {
    ctq_buffer psid = tune_psid(BYTES(POKE_WORD(0xdc04, 4913), RTS), BYTES(COUNT_CALL, RTS));
    tune_set(&psid, PSID_SPEED + 2, 1);
    check_call(&psid, 4, "0:00=05", 4914);
}

TEST(a_timed_song_waits_for_its_first_interrupt) {
    ctq_buffer psid = tune_psid(BYTES(POKE_WORD(0xdc04, 4913), RTS), BYTES(COUNT_CALL, RTS));
    tune_set(&psid, PSID_SPEED + 2, 1);
    check_call(&psid, 0, "0:00=01", 0x4026 + 4914);
}

TEST(a_timed_song_that_sets_no_timer_runs_at_60_hz) {
    ctq_buffer psid = tune_psid(BYTES(RTS), BYTES(RTS));
    tune_set(&psid, PSID_SPEED + 2, 1);
    check_call(&psid, 1, "", 0x4026);
}

TEST(a_play_routine_may_end_as_an_interrupt_handler) {
    ctq_buffer psid = tune_psid(BYTES(RTS), BYTES(COUNT_CALL, JMP(0xea31)));
    check_call(&psid, 2, "0:00=03", 19656);
}

TEST(the_double_write_acknowledges_a_raster_interrupt) {
    ctq_buffer psid =
        tune_psid(BYTES(ON_IRQ(0x314), RTS), BYTES(0x0e, WORD(0xd019), COUNT_CALL, JMP(0xea81)));
    tune_set(&psid, PSID_PLAY, 0);
    check_call(&psid, 2, "0:00=03", 19656);
}

TEST(an_rsid_plays_from_its_own_timer_with_no_rom) {
    ctq_buffer psid = tune_psid(
        BYTES(SEI, POKE(1, 0x35), ON_IRQ(0xfffe), POKE_WORD(0xdc04, 9999), CLI, JMP(0x101b)),
        BYTES(LDA_FROM(0xdc0d), COUNT_CALL, RTI));
    tune_make_real(&psid);
    ctq_file file = tune_load(&psid);
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, "0:00=01");
    CHECK_NEAR(cycles_in(tune_frame(&file, 0, 9).duration), 10000, 3);
    ctq_file_free(&file);
}

TEST(the_second_cia_plays_samples_through_the_nmi) {
    ctq_buffer psid = tune_psid(
        BYTES(ON_IRQ(0x318), POKE_WORD(0xdd04, 3999), POKE(0xdd0d, 0x81), POKE(0xdd0e, 0x11), RTS),
        BYTES(COUNT_CALL, LDA_FROM(0xdd0d), RTI));
    tune_make_real(&psid);
    ctq_file file = tune_load(&psid);
    tune_call seen = tune_frame(&file, 0, 3);
    CHECK_NEAR(cycles_in(seen.times[2] - seen.times[1]), 4000, 1);
    ctq_file_free(&file);
}

TEST(an_interrupt_may_go_through_a_jump_held_in_a_cia) {
    ctq_buffer psid = tune_psid(BYTES(SEI, POKE(0xdc0e, 0), POKE_WORD(0xdc04, 0x004c),
                                      POKE_WORD(0xdc06, TUNE_PLAY >> 8), POKE(0xdd0c, RTI),
                                      POKE_WORD(0x318, 0xdc04), POKE_WORD(0xdd04, 3999),
                                      POKE(0xdd0d, 0x81), POKE(0xdd0e, 0x11), RTS),
                                BYTES(POKE(0xd400, 7), LDA_FROM(0xdd0d), JMP(0xdd0c)));
    tune_make_real(&psid);
    ctq_file file = tune_load(&psid);
    CHECK_CONTAINS(tune_frame(&file, 0, 3).writes, "0:00=07 0:00=07 0:00=07");
    ctq_file_free(&file);
}

TEST(a_tune_may_wait_for_the_raster_and_never_return) {
    // cmp $d012 until it is $80, then until it is not
    ctq_buffer psid = tune_psid(BYTES(SEI, POKE(0xd404, 0x11), JMP(TUNE_PLAY)),
                                BYTES(LDA(0x80), 0xcd, WORD(0xd012), 0xd0, 0xfb, 0xcd, WORD(0xd012),
                                      0xf0, 0xfb, COUNT_CALL, JMP(TUNE_PLAY)));
    tune_make_real(&psid);
    ctq_file file = tune_load(&psid);
    test_registers *frames = test_trace(&file, 0, 0, 101);
    CHECK_EQ(frames[100].value[0] - frames[0].value[0], 100);
    free(frames);
    ctq_file_free(&file);
}

TEST(with_the_chips_banked_out_a_write_goes_to_ram) {
    ctq_buffer psid = tune_psid(BYTES(RTS), BYTES(POKE(1, 0x34), POKE(0xd400, 9), 0xae,
                                                  WORD(0xd400), POKE(1, 0x35), STX(0xd421), RTS));
    check_call(&psid, 0, "0:01=09", 19656);
}

TEST(voice_3_can_be_read_back) {
    ctq_buffer psid = tune_psid(BYTES(POKE(0xd414, 0xa0), POKE(0xd412, 0x21), RTS),
                                BYTES(LDA_FROM(0xd41c), STA(0xd416), RTS));
    check_call(&psid, 5, "0:16=aa", 19656);
}

static void check_play_fails(byte_view play, const char *cause) {
    ctq_buffer psid = tune_psid(BYTES(RTS), play);
    tune_check_fails(&psid, cause);
}

TEST(a_broken_tune_ends_with_its_place_and_cause) {
    check_play_fails(BYTES(0xea, 0x02), "play call 0: the 6502 jams on opcode $02 at $1101");
    check_play_fails(BYTES(JMP(0x3000)), "BRK at $3000");
    check_play_fails(BYTES(0x9b), "unstable 6502 opcode $9B");
    check_play_fails(BYTES(0xea, JMP(TUNE_PLAY)), "does not return within ten seconds");
    check_play_fails(BYTES(JMP(TUNE_PLAY)), "does not return within ten seconds");
    check_play_fails(BYTES(JSR(0xbdcd), RTS),
                     "needs the C64's BASIC ROM, which it enters at $BDCD");
    check_play_fails(BYTES(JSR(0xffd5), RTS), "KERNAL ROM");
}

TEST(an_init_that_hangs_before_its_interrupt_fails) {
    ctq_buffer psid = tune_psid(BYTES(SEI, JMP(TUNE_INIT + 1)), BYTES(RTS));
    tune_set(&psid, PSID_PLAY, 0);
    tune_check_fails(&psid, "does not return");
}

TEST(random_code_stays_inside_the_machine) {
    uint64_t seed = 6502;
    uint32_t frames = 0;
    for (int round = 0; round < 300; round++) {
        uint8_t code[200];
        for (size_t i = 0; i < sizeof code; i += 5) {
            const uint16_t places[] = {0xd011, 0xd019, 0xd400, 0xd41b, 0xdc04,
                                       0xdc0d, 0xdd04, 0xdd0d, 0x0314, 0xfffa};
            uint32_t address = places[test_random(&seed, 10)] + test_random(&seed, 4);
            uint8_t opcode = test_random(&seed, 80) ? 0x8d : (uint8_t)test_random(&seed, 256);
            memcpy(code + i,
                   (uint8_t[]){LDA((uint8_t)test_random(&seed, 256)), opcode, (uint8_t)address,
                               (uint8_t)(address >> 8)},
                   5);
        }
        code[95] = code[195] = RTS;
        ctq_buffer psid = tune_psid((byte_view){code, 100}, (byte_view){code + 100, 100});
        tune_set(&psid, PSID_SPEED + 2, 1);
        if (round % 2)
            tune_make_real(&psid);
        ctq_file file = tune_load(&psid);
        ctq_source *source = ctq_file_open(&file, 0, NULL);
        ctq_frame frame;
        for (int i = 0; i < 6 && source->next(source, &frame, NULL) == CTQ_PLAYING; i++, frames++) {
            CHECK(i == 0 || (frame.duration > 0 && frame.duration <= CTQ_SECOND));
            for (uint32_t w = 0; w < frame.write_count; w++)
                CHECK(frame.writes[w].reg < 0x19 && frame.writes[w].time <= frame.duration);
        }
        ctq_source_free(source);
        ctq_file_free(&file);
    }
    CHECK(frames > 600);
}
