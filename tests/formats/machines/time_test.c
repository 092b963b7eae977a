// The C64 keeps real time, and a routine may take as long as it likes while it makes sound.

#include "tests/formats/machines/tunes.h"
#include "tests/peers/sidplayfp.h"

#define NOP 0xea
#define BNE(back) 0xd0, (uint8_t)(-(back))
// 65,536 rounds of dex; bne; dey; bne, so many times: a third of a second each.
#define DELAY(rounds) LDA(rounds), 0x85, 2, 0xca, BNE(3), 0x88, BNE(6), 0xc6, 2, BNE(10)
#define TONE POKE(0xd401, 20), POKE(0xd406, 0xf0), POKE(0xd404, 0x21)
#define WAIT_FOR_LINE(line) LDA(line), 0xcd, WORD(0xd012), BNE(5)
#define STOP 0x18, 0x90, 0xfe // clc; bcc to itself
// libsidplayfp's record of a register is undefined until it is written.
#define QUIET_START                                                                  \
    SEI, POKE(0xd400, 0), STA(0xd401), STA(0xd402), STA(0xd403), POKE(0xdc0d, 0x7f), \
        LDA_FROM(0xdc0d)
#define NMI_EVERY(cycles)                                                            \
    POKE(0xdd04, (uint8_t)((cycles)-1)), POKE(0xdd05, (uint8_t)(((cycles)-1) >> 8)), \
        POKE(0xdd0d, 0x81), POKE(0xdd0e, 0x11)

static ctq_buffer rsid(byte_view init, byte_view handler) {
    ctq_buffer psid = tune_psid(init, handler);
    tune_make_real(&psid);
    return psid;
}

// When the register is first given this value, in seconds; -1 if not in the first `seconds`.
static double time_of_write(const ctq_file *file, uint8_t reg, uint8_t value, uint64_t seconds) {
    ctq_report report = {0};
    ctq_source *source = ctq_file_open(file, 0, &report);
    double found = -1;
    ctq_frame frame;
    for (uint64_t time = 0; found < 0 && time < seconds * CTQ_SECOND; time += frame.duration) {
        CHECK_THAT(source->next(source, &frame, &report) != CTQ_FAILED, "%s", report.error);
        for (uint32_t i = 0; found < 0 && i < frame.write_count; i++)
            if (frame.writes[i].reg == reg && frame.writes[i].value == value)
                found = (double)(time + frame.writes[i].time) / CTQ_SECOND;
    }
    ctq_source_free(source);
    return found;
}

// The tune leaves its findings in the SID's first four registers within a tenth of a second.
static void check_findings(ctq_buffer psid, int tolerance) {
    sid_peer *peer =
        sid_peer_open(psid.bytes, psid.size, &(sid_peer_options){.rate = 44100, .quick = true});
    int16_t samples[8820];
    uint8_t theirs[32];
    CHECK(peer && sid_peer_render(peer, samples, 8820) && sid_peer_registers(peer, 0, theirs));
    sid_peer_free(peer);
    CHECK(theirs[0] || theirs[1]);
    ctq_file file = tune_load(&psid);
    test_registers *frames = test_trace(&file, 0, 0, 12);
    const uint16_t *ours = frames[11].value;
    CHECK_NEAR(ours[1] << 8 | ours[0], theirs[1] << 8 | theirs[0], tolerance);
    CHECK_NEAR(ours[3] << 8 | ours[2], theirs[3] << 8 | theirs[2], tolerance);
    free(frames);
    ctq_file_free(&file);
}

#define COPY(from, to) LDA_FROM(from), STA(to)
// Times 20,500 cycles of the processor's own, from the top of the picture.
#define TIME_A_LOOP                                                                                \
    WAIT_FOR_LINE(0x50), WAIT_FOR_LINE(0xff), POKE(0xdd0e, 0x11), 0xa0, 16, 0xa2, 0, 0xca, BNE(3), \
        0x88, BNE(6), POKE(0xdd0e, 0), COPY(0xdd04, 0xd400), COPY(0xdd05, 0xd401), STOP

TEST(the_vic_steals_the_cycles_that_libsidplayfps_does) {
    check_findings(rsid(BYTES(QUIET_START, TIME_A_LOOP), BYTES(RTS)), 0);
    check_findings(rsid(BYTES(QUIET_START, POKE(0xd011, 0x0b), TIME_A_LOOP), BYTES(RTS)), 0);
    check_findings(rsid(BYTES(QUIET_START, POKE(0xd001, 0x60), STA(0xd003), STA(0xd00f),
                              POKE(0xd017, 2), POKE(0xd015, 0x83), TIME_A_LOOP),
                        BYTES(RTS)),
                   0);
}

#define FOUR_NOPS NOP, NOP, NOP, NOP
#define IN_THE_BORDER QUIET_START, WAIT_FOR_LINE(0xff)

TEST(an_nmi_comes_in_the_cycle_that_libsidplayfps_does) {
    for (uint8_t cycles = 8; cycles < 10; cycles++)
        check_findings(rsid(BYTES(IN_THE_BORDER, POKE(1, 0x35), POKE_WORD(0xfffa, TUNE_PLAY),
                                  POKE(0xdd0f, 0x11), NMI_EVERY(cycles), FOUR_NOPS, FOUR_NOPS,
                                  FOUR_NOPS, STOP),
                            BYTES(COPY(0xdd06, 0xd400), COPY(0xdd04, 0xd402), STOP)),
                       0);
}

// The handler counts, masks and unmasks, and never reads the CIA.
TEST(masking_a_cia_does_not_let_its_line_go) {
    check_findings(
        rsid(BYTES(QUIET_START, POKE(1, 0x35), POKE_WORD(0xfffa, TUNE_PLAY), POKE(2, 0),
                   NMI_EVERY(500), STOP),
             BYTES(0xe6, 2, 0xa5, 2, STA(0xd400), POKE(0xdd0d, 0x7f), POKE(0xdd0d, 0x81), RTI)),
        0);
}

// JMP $1100, where the last byte is a stopped timer's.
TEST(a_jump_may_be_held_in_a_cias_ports) {
    check_findings(rsid(BYTES(QUIET_START, POKE(0xdc0e, 0), POKE_WORD(0xdc02, 0x004c),
                              POKE_WORD(0xdc04, TUNE_PLAY >> 8), JMP(0xdc02)),
                        BYTES(POKE(0xd400, 7), STOP)),
                   0);
}

TEST(a_tune_may_copy_the_kernal_into_ram) {
    // lda ($02),y; sta ($02),y; iny; bne; inc $03; bne
    ctq_buffer psid = rsid(BYTES(SEI, POKE_WORD(2, 0xe000), 0xb1, 2, 0x91, 2, 0xc8, BNE(7), 0xe6, 3,
                                 BNE(11), POKE(1, 0x35), POKE_WORD(0x314, TUNE_PLAY), CLI, RTS),
                           BYTES(INC(0x2000), COPY(0x2000, 0xd400), JMP(0xea31)));
    ctq_file file = tune_load(&psid);
    CHECK_NEAR(time_of_write(&file, 0, 70, 2) - time_of_write(&file, 0, 10, 2), 1, 0.001);
    ctq_file_free(&file);
}

TEST(the_kernal_counts_time) {
    ctq_buffer psid = rsid(BYTES(COPY(0xa1, 0xd400), JMP(TUNE_INIT)), BYTES(RTS));
    ctq_file file = tune_load(&psid);
    CHECK_NEAR(time_of_write(&file, 0, 1, 5), 256 / 60.0, 0.02);
    ctq_file_free(&file);
}

// The port's two bytes and the next are `inc $0015`; a jump follows.
TEST(a_handler_may_begin_at_address_0) {
    ctq_buffer psid = rsid(BYTES(SEI, POKE_WORD(0, 0x15ee), POKE_WORD(2, 0x4c00),
                                 POKE_WORD(4, TUNE_PLAY), POKE_WORD(0xfffe, 0), CLI, STOP),
                           BYTES(COPY(0x15, 0xd400), LDA_FROM(0xdc0d), RTI));
    ctq_file file = tune_load(&psid);
    CHECK_NEAR(time_of_write(&file, 0, 61, 2), 1, 0.02);
    ctq_file_free(&file);
}

TEST(a_long_init_takes_its_real_time) {
    const double round = 329000.0 / PAL_CLOCK * 19656 / (19656 - 25 * 43);
    for (uint8_t rounds = 2; rounds <= 20; rounds += 9) {
        for (int real = 0; real < 2; real++) {
            ctq_buffer psid = tune_psid(BYTES(SEI, DELAY(rounds), POKE_WORD(0x314, TUNE_PLAY), RTS),
                                        BYTES(TONE, JMP(0xea31)));
            if (real)
                tune_make_real(&psid);
            ctq_file file = tune_load(&psid);
            CHECK_NEAR(time_of_write(&file, 4, 0x21, 10), rounds * round, 0.025);
            ctq_file_free(&file);
        }
    }
}

TEST(a_routine_may_run_for_as_long_as_it_makes_sound) {
    byte_view long_note = BYTES(TONE, DELAY(35), POKE(0xd404, 0x20), RTS);
    for (int in_init = 0; in_init < 2; in_init++) {
        ctq_buffer psid =
            in_init ? tune_psid(long_note, BYTES(RTS)) : tune_psid(BYTES(RTS), long_note);
        ctq_file file = tune_load(&psid);
        CHECK_NEAR(time_of_write(&file, 4, 0x21, 1), 0, 0.001);
        CHECK_NEAR(time_of_write(&file, 4, 0x20, 15), 12.36, 0.03);
        ctq_file_free(&file);
    }
}

TEST(an_init_that_waits_for_interrupts_gets_its_calls) {
    ctq_buffer psid =
        tune_psid(BYTES(CLI, STOP), BYTES(TONE, INC(0x2000), COPY(0x2000, 0xd400), RTS));
    ctq_file file = tune_load(&psid);
    CHECK_NEAR(time_of_write(&file, 0, 101, 4) - time_of_write(&file, 0, 1, 4),
               100.0 * PAL_FRAME / CTQ_SECOND, 0.02);
    ctq_file_free(&file);
}

static ctq_length length_of(ctq_buffer psid, ctq_report *report) {
    ctq_file file = tune_load(&psid);
    ctq_length length;
    CHECK_THAT(ctq_file_length(&file, 0, &length, report), "%s", report->error);
    ctq_file_free(&file);
    return length;
}

// Steps a 16-bit linear feedback register at $02 and plays its low byte: 65,535 samples a pass.
#define NEXT_SAMPLE 0x06, 2, 0x26, 3, 0xa5, 2, 0x90, 4, 0x49, 0x2d, 0x85, 2, STA(0xd418)
#define START_SAMPLES                                                                     \
    QUIET_START, POKE(2, 1), POKE(1, 0x35), POKE_WORD(0xfffa, TUNE_PLAY), NMI_EVERY(400), \
        JMP(0x1080)

static ctq_buffer sample_tune(byte_view handler) {
    ctq_buffer psid = rsid(BYTES(START_SAMPLES), handler);
    memcpy(psid.bytes + PSID_HEADER_SIZE + 2 + 0x80, (uint8_t[]){JMP(0x1080)}, 3);
    return psid;
}

TEST(samples_alone_have_a_loop) {
    ctq_report report = {0};
    ctq_length length = length_of(sample_tune(BYTES(NEXT_SAMPLE, LDA_FROM(0xdd0d), RTI)), &report);
    CHECK_EQ(length.ending, CTQ_LOOPS);
    CHECK_NEAR((double)(length.time - length.loop_time) / CTQ_SECOND, 65535.0 * 400 / PAL_CLOCK,
               0.03);
    CHECK_EQ(report.note_count, 0);
}

TEST(samples_on_the_irq_are_sound_too) {
    ctq_report report = {0};
    ctq_length length =
        length_of(rsid(BYTES(SEI, POKE(2, 1), POKE(1, 0x35), POKE_WORD(0xfffe, TUNE_PLAY),
                             POKE_WORD(0xdc04, 399), CLI, RTS),
                       BYTES(NEXT_SAMPLE, LDA_FROM(0xdc0d), RTI)),
                  &report);
    CHECK_NEAR((double)(length.time - length.loop_time) / CTQ_SECOND, 65535.0 * 400 / PAL_CLOCK,
               0.03);
    CHECK_EQ(report.note_count, 0);
}

TEST(samples_that_end_are_as_long_as_they_play) {
    // After 8,192 of them the NMI goes unanswered: inc $04; bne; inc $05; lda $05; cmp #32; beq
    ctq_length length = length_of(sample_tune(BYTES(NEXT_SAMPLE, 0xe6, 4, 0xd0, 8, 0xe6, 5, 0xa5, 5,
                                                    0xc9, 32, 0xf0, 3, LDA_FROM(0xdd0d), RTI)),
                                  &(ctq_report){0});
    CHECK_EQ(length.ending, CTQ_STOPS);
    CHECK_NEAR((double)length.time / CTQ_SECOND, 8192.0 * 400 / PAL_CLOCK, 0.03);
}

TEST(a_tune_that_stays_silent_says_so) {
    ctq_report report = {0};
    length_of(tune_psid(BYTES(RTS), BYTES(POKE(0xd401, 20), RTS)), &report);
    CHECK_EQ(report.note_count, 1);
    CHECK_TEXT(report.notes[0], "song 0 stays silent");
}
