#include "formats/vgm/layout.h"
#include "tests/harness/logs.h"
#include "tests/harness/peer.h"
#include "tests/harness/test.h"

#include <stdio.h>

enum { AT_NOISE_TAPS = 0x28 };

enum { TEXT_SIZE = 1024 };

typedef struct {
    ctq_file file;
    ctq_report report;
    bool loaded;
    ctq_length length;
    char trace[TEXT_SIZE]; // "sample:chip:register=value", and uploads with their first byte
} opened;

static void trace_frames(opened *log, int frames) {
    ctq_source *source = ctq_file_open(&log->file, 0, NULL);
    ctq_frame frame;
    uint64_t time = 0;
    ctq_buffer text = {0};
    source->next(source, &frame, NULL);
    while (frames-- > 0 && source->next(source, &frame, NULL) == CTQ_PLAYING) {
        for (const ctq_upload *at = frame.uploads; at < frame.uploads + frame.upload_count; at++)
            buffer_printf(&text, "%d:%d:[%x+%u]=%x ", (int)(time * PEER_RATE / CTQ_SECOND),
                          at->chip, at->address, at->size, at->bytes[0]);
        for (const ctq_write *at = frame.writes; at < frame.writes + frame.write_count; at++)
            buffer_printf(&text, "%d:%d:%x=%x ", (int)((time + at->time) * PEER_RATE / CTQ_SECOND),
                          at->chip, at->reg, at->value);
        time += frame.duration;
    }
    buffer_u8(&text, 0);
    snprintf(log->trace, TEXT_SIZE, "%s", (const char *)text.bytes);
    ctq_buffer_free(&text);
    ctq_source_free(source);
}

// Frees the bytes, and keeps only what was found out.
static opened open_log(ctq_buffer bytes, ctq_program *program) {
    opened log = {0};
    log.loaded = ctq_file_load(&log.file, bytes.bytes, bytes.size, NULL, &log.report);
    ctq_buffer_free(&bytes);
    if (log.loaded) {
        CHECK(ctq_file_length(&log.file, 0, &log.length, NULL));
        trace_frames(&log, 6);
        if (program)
            *program = *log.file.program;
        ctq_file_free(&log.file);
    }
    return log;
}

static ctq_buffer psg_log(byte_view commands) {
    return log_vgm(LOG_PSG_CLOCK, 0, commands);
}

TEST(port_bytes_become_whole_registers_at_their_own_samples) {
    opened log = open_log(
        psg_log(BYTES(0x50, 0x8e, 0x50, 0x0f, 0x70, 0x50, 0x92, 0x62, 0x50, 0x05, 0x63, 0x50, 0x83,
                      0x61, 10, 0, 0x50, 0xe0, 0x50, 0x05, 0x4f, 0xf0, 0x7f, 0x66)),
        NULL);
    CHECK_TEXT(log.trace,
               "0:0:0=fe 1:0:1=2 736:0:1=5 1618:0:0=f3 1628:0:6=0 1628:0:6=5 1628:0:8=f0 ");
    CHECK_EQ(log.length.ending, CTQ_STOPS);
    CHECK_EQ(log.length.time * PEER_RATE / CTQ_SECOND, 1644);
    CHECK_EQ(log.report.note_count, 0);
}

TEST(two_chips_of_each_kind_keep_their_writes_apart) {
    ctq_program program = {0};
    opened log = open_log(log_vgm(TWO_CHIPS | LOG_PSG_CLOCK, TWO_CHIPS | 1662607,
                                  BYTES(0x50, 0x81, 0x30, 0xb2, 0x50, 0x01, 0xb4, 0x02, 0x33, 0xb4,
                                        0x83, 0x44, 0x62, 0x66)),
                          &program);
    CHECK_TEXT(log.trace, "0:0:0=1 0:1:3=2 0:0:0=11 0:2:2=33 0:3:3=44 ");
    CHECK_EQ(program.rig.count, 4);
    CHECK_EQ(program.rig.chips[3].region, CTQ_PAL);
}

TEST(a_loop_goes_back_to_its_point_for_ever) {
    ctq_buffer bytes = psg_log(BYTES(0x50, 0x91, 0x61, 100, 0, 0x50, 0x92, 0x61, 50, 0, 0x66));
    log_set_field(&bytes, AT_LOOP, LOG_HEADER + 5 - AT_LOOP);
    opened log = open_log(bytes, NULL);
    CHECK_TEXT(log.trace, "0:0:1=1 100:0:1=2 150:0:1=2 200:0:1=2 250:0:1=2 300:0:1=2 ");
    CHECK_EQ(log.length.ending, CTQ_LOOPS);
    CHECK_EQ(log.length.loop_time * PEER_RATE / CTQ_SECOND, 100);
    CHECK_EQ(log.length.time * PEER_RATE / CTQ_SECOND, 150);
    CHECK_EQ(log.length.loop_frame, 1);
    CHECK_EQ(log.length.frames, 2);
}

TEST(a_loop_that_takes_no_time_or_points_nowhere_plays_once) {
    const uint32_t points[] = {LOG_HEADER + 1, LOG_HEADER + 2, 0x7fffffff};
    for (int i = 0; i < 3; i++) {
        ctq_buffer bytes = psg_log(BYTES(0x62, 0x50, 0x92, 0x66));
        log_set_field(&bytes, AT_LOOP, points[i] - AT_LOOP);
        opened log = open_log(bytes, NULL);
        CHECK_EQ(log.length.ending, CTQ_STOPS);
        CHECK_CONTAINS(log.report.notes[0], "plays once");
    }
}

TEST(a_log_that_starts_with_a_wait_of_no_time_marks_its_own_frames) {
    opened log = open_log(psg_log(BYTES(0x50, 0x91, 0x61, 0, 0, 0x50, 0x92, 0x70, 0x50, 0x93, 0x61,
                                        9, 0, 0x61, 0, 8, 0x50, 0x94, 0x62, 0x66)),
                          NULL);
    CHECK_TEXT(log.trace, "0:0:1=2 1:0:1=3 2058:0:1=4 ");
    CHECK_EQ(log.length.frames, 3);
}

TEST(sample_memory_arrives_when_the_log_says) {
    opened log =
        open_log(log_vgm(0, LOG_APU_CLOCK,
                         BYTES(0x67, 0x66, 0xc2, 4, 0, 0, 0, 0x00, 0xc0, 0xaa, 0xbb,       //
                               0x67, 0x66, 0x07, 3, 0, 0, 0, 0x11, 0x22, 0x33, 0x79,       //
                               0x68, 0x66, 0x07, 1, 0, 0, 0x40, 0xc0, 0, 9, 0, 0, 0x79,    //
                               0x67, 0x66, 0xc2, 4, 0, 0, 0, 0xff, 0x7f, 0xcc, 0xdd, 0x62, //
                               0x66)),
                 NULL);
    CHECK_TEXT(log.trace, "0:0:[4000+2]=aa 10:0:[4040+2]=22 20:0:[0+1]=dd ");
}

TEST(other_chips_are_stepped_over_with_a_note) {
    opened log = open_log(psg_log(BYTES(0x52, 0x50, 0x50, 0x83, 0xe0, 0x66, 0x66, 0x66, 0x66, 0xc0,
                                        1, 2, 3, 0x94, 0, 0x50, 0x92, 0x62, 0x66)),
                          NULL);
    CHECK_TEXT(log.trace, "3:0:1=2 ");
    CHECK_CONTAINS(log.report.notes[0], "other chips");
}

TEST(the_header_picks_the_noise_register) {
    ctq_program program = {0};
    ctq_buffer bytes = psg_log(BYTES(0x62, 0x66));
    log_set_field(&bytes, AT_NOISE_TAPS, 15 << 16 | 0x0003);
    open_log(bytes, &program);
    CHECK_TEXT(ctq_core_model(program.rig.chips[0].core, program.rig.chips[0].model), "ti");

    bytes = psg_log(BYTES(0x62, 0x66));
    log_set_field(&bytes, AT_NOISE_TAPS, 15 << 16 | 0x0003);
    log_set_field(&bytes, AT_VERSION, 0x101); // from before the field, and with a short header
    log_set_field(&bytes, 0x40, 0x66629250);
    CHECK_TEXT(open_log(bytes, &program).trace, "0:0:1=2 ");
    CHECK_TEXT(ctq_core_model(program.rig.chips[0].core, program.rig.chips[0].model), "sega");
}

TEST(tags_give_a_clean_title_and_author) {
    const uint16_t tags[] = {0, 0x97f3, 0xd83c, 0xdfb5, 0x1b, 'x', 0, 0, 0, 0, 0, 'Z', 0xf6, 0};
    ctq_program program = {0};
    ctq_buffer bytes = psg_log(BYTES(0x62, 0x66));
    log_set_field(&bytes, AT_TAGS, (uint32_t)bytes.size - AT_TAGS);
    buffer_text(&bytes, "Gd3 ", 12, 0);
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++)
        buffer_le16(&bytes, tags[i]);
    open_log(bytes, &program);
    CHECK_TEXT(program.title, "音🎵 x");
    CHECK_TEXT(program.author, "Zö");
}

TEST(bad_logs_get_one_clear_line) {
    CHECK_CONTAINS(open_log(psg_log(BYTES(0x62, 0x20)), NULL).report.error, "$20 is not");
    CHECK_CONTAINS(open_log(log_vgm(0, 0, BYTES(0x66)), NULL).report.error, "neither");
    CHECK_CONTAINS(open_log(log_vgm(7, 0, BYTES(0x66)), NULL).report.error, "clock of 7 Hz");
    ctq_buffer bytes = psg_log(BYTES(0x66));
    log_set_field(&bytes, AT_DATA, 0xfffffff0);
    CHECK_CONTAINS(open_log(bytes, NULL).report.error, "outside the file");
}

TEST(a_log_that_is_cut_short_plays_as_far_as_it_goes) {
    opened log = open_log(psg_log(BYTES(0x50, 0x92, 0x62, 0x61, 0x10)), NULL);
    CHECK_TEXT(log.trace, "0:0:1=2 ");
    CHECK_CONTAINS(log.report.notes[0], "cut short");
}

TEST(damaged_logs_fail_or_play_but_never_crash) {
    const uint8_t codes[] = {0x50, 0xb4, 0x61, 0x67, 0x68, 0xc2, 0x07,
                             0x30, 0x4f, 0x70, 0,    0,    0x80};
    uint64_t seed = 1;
    int loaded = 0;
    for (int round = 0; round < 1500; round++) {
        uint8_t commands[40];
        for (size_t i = 0; i < sizeof commands; i++)
            commands[i] = codes[test_random(&seed, sizeof codes)];
        ctq_buffer bytes = log_vgm(LOG_PSG_CLOCK, LOG_APU_CLOCK, (byte_view){commands, 40});
        log_set_field(&bytes, AT_LOOP, LOG_HEADER - AT_LOOP + test_random(&seed, 50));
        bytes.bytes[4 + test_random(&seed, 0x90)] = (uint8_t)test_random(&seed, 256);
        bytes.size -= test_random(&seed, round % 8 ? 30 : 290);
        opened log = open_log(bytes, NULL);
        CHECK(log.loaded || log.report.error[0]);
        loaded += log.loaded;
    }
    CHECK(loaded > 100);
}

TEST(a_note_left_on_at_the_end_is_stopped) {
    ctq_buffer bytes = psg_log(BYTES(0x50, 0x8e, 0x50, 0x0f, 0x50, 0x90, 0x61, 0x3a, 0x11, 0x66));
    signal_buffer heard = peer_render(&peer_chiptrq, buffer_view(&bytes), 0, 0.3, SIDE_MID);
    CHECK(measure_peak(signal_part(heard, 0.05, 0.1)) > 0.1);
    CHECK(measure_peak(signal_part(heard, 0.25, 0.3)) == 0);
    signal_free(&heard);
    ctq_buffer_free(&bytes);
}
