// The sequencer as the editor uses it. The voice is a pulse; rows last two frames.

#include "chiptrq/sequencer.h"

#include "drivers/ntrq/kit.h"
#include "tests/harness/songs.h"

enum { VOLUME = 0, PERIOD = 2, DPCM_LENGTH = 0x13 };
enum { DPCM_TRACK = 4, A_4 = 36, A_4_PERIOD = 0xfd, A_5_PERIOD = 0x7e };

typedef struct {
    ctq_file file;
    ctq_sequencer *sequencer;
    const ctq_position *position;
    uint16_t registers[256];
    uint32_t uploads;
} desk;

static desk open_desk(void) {
    desk d = {.file = test_song("rows 4\nchip 2a03\nspeeds\n00 01 00\nsong\norder stop\n"
                                "00 01 00 00 00 00\n01 00 00 00 00 00\npattern A 01\n00 A-4 00\n"
                                "table 2a03 instruments\n00 00 F0\n")};
    d.sequencer = ctq_sequencer_new(d.file.module, 0);
    CHECK(d.sequencer);
    d.position = ctq_sequencer_position(d.sequencer);
    return d;
}

static void close_desk(desk *d) {
    ctq_sequencer_free(d->sequencer);
    ctq_file_free(&d->file);
}

static ctq_status run(desk *d, uint32_t frames) {
    ctq_source *source = ctq_sequencer_source(d->sequencer);
    ctq_status status = CTQ_FAILED;
    while (frames-- > 0) {
        ctq_frame frame;
        status = source->next(source, &frame, NULL);
        d->uploads += frame.upload_count;
        for (uint32_t i = 0; i < frame.write_count; i++)
            if (frame.writes[i].chip == 0)
                d->registers[frame.writes[i].reg] = frame.writes[i].value;
    }
    return status;
}

TEST(a_song_ends_when_its_last_row_has_had_its_time) {
    desk d = open_desk();
    CHECK_EQ(run(&d, 1 + 2 + 8 * 2), CTQ_PLAYING);
    CHECK_EQ(run(&d, 1), CTQ_ENDED);
    close_desk(&d);
}

TEST(stopping_silences_the_song_and_live_notes_still_play) {
    desk d = open_desk();
    run(&d, 5);
    CHECK_EQ(d.registers[VOLUME] & 15, 15);
    ctq_sequencer_stop(d.sequencer);
    run(&d, 10);
    CHECK_EQ(d.registers[VOLUME] & 15, 0);
    ctq_sequencer_play_cell(d.sequencer, 0, (ctq_cell){.note = A_4}, 12);
    run(&d, 1);
    CHECK_EQ(d.registers[VOLUME] & 15, 15);
    CHECK_EQ(d.registers[PERIOD], A_5_PERIOD);
    CHECK(!d.position->playing);
    close_desk(&d);
}

TEST(a_live_command_does_not_steer_the_song) {
    desk d = open_desk();
    run(&d, 4);
    ctq_sequencer_play_cell(d.sequencer, 0,
                            (ctq_cell){.note = CTQ_NONE, .command = 'T', .argument = 1}, 0);
    run(&d, 4);
    CHECK_EQ(d.position->row[0], 2);
    close_desk(&d);
}

TEST(edits_are_heard_at_once) {
    desk d = open_desk();
    run(&d, 4);
    ctq_track_patterns(d.file.module, 0)[1].cells[1].note = A_4 + 12;
    CHECK(ctq_row_set_sample(d.file.module, kit_of_module(d.file.module), (const uint8_t *)"U", 1));
    run(&d, 2);
    CHECK_EQ(d.registers[PERIOD], A_5_PERIOD);
    CHECK_EQ(d.uploads, 2);
    close_desk(&d);
}

TEST(another_built_in_drum_is_heard_on_the_next_note) {
    desk d = open_desk();
    run(&d, 4);
    kit_of_module(d.file.module)[0].values[KIT_DRUM] = 2;
    ctq_sequencer_play_cell(d.sequencer, DPCM_TRACK, (ctq_cell){.note = 0x0f}, 0);
    run(&d, 1);
    CHECK_EQ(d.uploads, 2);
    CHECK_EQ(d.registers[DPCM_LENGTH], 0x23);
    close_desk(&d);
}

TEST(a_song_that_shrinks_under_the_player_ends) {
    desk d = open_desk();
    run(&d, 14);
    CHECK_EQ(d.position->step[0], 1);
    ctq_song_set_length(d.file.module, d.file.module->songs[0], 1, CTQ_NO_LOOP);
    CHECK_EQ(run(&d, 10), CTQ_ENDED);
    close_desk(&d);
}

TEST(a_chip_added_while_playing_joins_the_rig) {
    desk d = open_desk();
    run(&d, 4);
    CHECK(ctq_module_add_chip(d.file.module, d.file.module->chips[0].kind, NULL));
    CHECK_EQ(run(&d, 2), CTQ_PLAYING);
    CHECK_EQ(ctq_sequencer_source(d.sequencer)->rig.count, 2);
    close_desk(&d);
}

TEST(a_looped_step_goes_round_until_let_go) {
    desk d = open_desk();
    ctq_sequencer_loop_step(d.sequencer, true);
    run(&d, 100);
    CHECK_EQ(d.position->step[0], 0);
    ctq_sequencer_loop_step(d.sequencer, false);
    CHECK_EQ(run(&d, 30), CTQ_ENDED);
    close_desk(&d);
}

TEST(under_an_external_clock_each_pulse_starts_a_row) {
    desk d = open_desk();
    ctq_sequencer_external_clock(d.sequencer, true);
    run(&d, 20);
    CHECK_EQ(d.position->rows, 0);
    ctq_sequencer_pulse(d.sequencer);
    ctq_sequencer_pulse(d.sequencer);
    run(&d, 20);
    CHECK_EQ(d.position->rows, 2);
    close_desk(&d);
}

TEST(restating_tells_a_new_listener_everything) {
    desk d = open_desk();
    run(&d, 6);
    memset(d.registers, 0, sizeof d.registers);
    ctq_sequencer_restate(d.sequencer);
    run(&d, 1);
    CHECK_EQ(d.registers[VOLUME] & 15, 15);
    CHECK_EQ(d.registers[PERIOD], A_4_PERIOD);
    CHECK_EQ(d.uploads, 2);
    close_desk(&d);
}
