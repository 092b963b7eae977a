// The fields of a version 1.71 header that bear on our chips.

#include "tests/harness/logs.h"
#include "tests/harness/songs.h"

enum { VERSION = 0x08, PSG_CLOCK = 0x0c, NOISE_AND_FLAGS = 0x28, VOLUME = 0x7c, EXTRA = 0xbc };

static ctq_buffer log_with(size_t field, uint32_t value, byte_view commands) {
    ctq_buffer log = log_vgm(LOG_PSG_CLOCK, 0, commands);
    log_set_field(&log, VERSION, 0x171);
    log_set_field(&log, field, value);
    return log;
}

// Frees the log, and lists the writes of its first frame.
static ctq_rig play(ctq_buffer log, const char *writes, const char *note) {
    ctq_file file;
    ctq_report report = {0};
    CHECK(ctq_file_load(&file, log.bytes, log.size, NULL, &report));
    CHECK_CONTAINS(report.notes[0], note);
    ctq_source *source = ctq_file_open(&file, 0, NULL);
    ctq_frame frame;
    source->next(source, &frame, NULL);
    source->next(source, &frame, NULL);
    ctq_buffer text = {0};
    buffer_printf(&text, "%s", "");
    for (const ctq_write *write = frame.writes; frame.write_count-- > 0; write++)
        buffer_printf(&text, "%d:%x=%x ", write->chip, write->reg, write->value);
    CHECK_TEXT((const char *)text.bytes, writes);
    ctq_rig rig = source->rig;
    ctq_source_free(source);
    ctq_file_free(&file);
    ctq_buffer_free(&text);
    ctq_buffer_free(&log);
    return rig;
}

#define WAIT_AND_END 0x62, 0x66

TEST(a_vgms_volume_modifier_sets_the_level) {
    CHECK_EQ(play(log_with(VOLUME, 0xc1, BYTES(WAIT_AND_END)), "", "").chips[0].level, 25);
    CHECK_EQ(play(log_with(VOLUME, 0x10, BYTES(WAIT_AND_END)), "", "").chips[0].level, 141);
    CHECK_EQ(play(log_with(VOLUME, 0x40, BYTES(WAIT_AND_END)), "", "400%").chips[0].level, 200);
    play(log_with(VOLUME, 0x20000000, BYTES(WAIT_AND_END)), "", "loop modifier");
}

TEST(a_vgms_extra_header_gives_the_second_chip_its_clock_and_volume) {
    ctq_buffer log = log_with(PSG_CLOCK, 0x40000000 | LOG_PSG_CLOCK, BYTES(WAIT_AND_END));
    const uint8_t extra[] = {4, 0, 0, 0, 12,   0,    0,    0, 8, 0, 0, 0,    10,  0,
                             0, 0, 1, 0, 0x40, 0x42, 0x0f, 0, 1, 0, 1, 0x80, 0x80};
    memcpy(log.bytes + EXTRA, extra, sizeof extra);
    ctq_rig rig = play(log, "", "");
    CHECK(rig.chips[0].clock == LOG_PSG_CLOCK && rig.chips[0].level == 100);
    CHECK(rig.chips[1].clock == 1000000 && rig.chips[1].level == 50);
}

TEST(the_sn76489s_flags_are_obeyed) {
    const byte_view commands = BYTES(0x4f, 0xf0, 0x50, 0x80, WAIT_AND_END);
    play(log_with(NOISE_AND_FLAGS, 0x00100009, commands), "0:8=f0 0:0=0 ", "");
    play(log_with(NOISE_AND_FLAGS, 0x05100009, commands), "0:0=3ff ", "");
    play(log_with(NOISE_AND_FLAGS, 0x020f0003, commands), "0:8=f0 0:0=1 ", "negated");
}

TEST(a_t6w28_is_one_chip_with_a_volume_for_each_side) {
    const byte_view commands =
        BYTES(0x50, 0x8e, 0x30, 0x85, 0x50, 0x92, 0x30, 0x9f, 0x30, 0xe4, WAIT_AND_END);
    ctq_rig rig = play(log_with(PSG_CLOCK, 0xc0000000 | LOG_PSG_CLOCK, commands),
                       "0:0=e 0:1=0 0:8=ff 0:1=2 0:8=fe 0:6=4 ", "T6W28");
    CHECK_EQ(rig.count, 1);
}
