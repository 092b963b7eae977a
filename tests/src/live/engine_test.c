// The engine on its own threads, keeping time by the clock.

#include "src/live/engine.h"
#include "src/live/system.h"
#include "tests/harness/songs.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define PATIENCE (20 * SECOND)

typedef struct {
    engine *e;
    ctq_file file;
    engine_view view;
    char folder[32];
    char fifo[64];
} rig_up;

static void open_engine(rig_up *r) {
    *r = (rig_up){.file = test_load_path("examples/2a03.ctq"), .folder = "/tmp/ctq-midi-XXXXXX"};
    CHECK(mkdtemp(r->folder));
    snprintf(r->fifo, sizeof r->fifo, "%s/port", r->folder);
    CHECK(mkfifo(r->fifo, 0600) == 0);
    r->e = engine_open(&(engine_options){.audio = "none", .midi = r->fifo}, NULL);
    CHECK(r->e && engine_set_file(r->e, &r->file, NULL));
    engine_look(r->e, &r->view);
}

static void close_engine(rig_up *r) {
    engine_close(r->e);
    ctq_file_free(&r->file);
    unlink(r->fifo);
    rmdir(r->folder);
}

static bool rings_within(rig_up *r, nanoseconds time) {
    struct pollfd news = {.fd = engine_descriptor(r->e), .events = POLLIN};
    bool rang = poll(&news, 1, (int)(time / MILLISECOND)) > 0;
    engine_look(r->e, &r->view);
    return rang;
}

// Calls engine_look only when the descriptor is readable, so each use also tests the descriptor.
#define AWAIT(r, condition)                                         \
    for (nanoseconds until = clock_now() + PATIENCE; !(condition);) \
    CHECK_THAT(clock_now() < until && rings_within(r, PATIENCE), "never: %s", #condition)

// Each write opens and closes the port, as `printf > port` would.
static void send_midi(const rig_up *r, const char *bytes, size_t size) {
    int port = open(r->fifo, O_WRONLY);
    CHECK(port >= 0 && write(port, bytes, size) == (ssize_t)size);
    close(port);
}

#define SEND(r, text) send_midi(r, text, sizeof(text) - 1)
#define ROW_OF_CLOCKS "\xf8\xf8\xf8\xf8\xf8\xf8"

static ctq_cell note(void) {
    return (ctq_cell){.note = 24, .instrument = 0};
}

TEST(with_no_device_the_song_follows_the_clock) {
    rig_up r;
    open_engine(&r);
    nanoseconds began = clock_now();
    CHECK(engine_start(r.e, 0, NULL));
    engine_look(r.e, &r.view);
    CHECK_EQ(r.view.state, ENGINE_PLAYING);
    CHECK_EQ(r.view.sound, ENGINE_CLOCK);
    AWAIT(&r, r.view.position.row[0] >= 3);
    CHECK((nanoseconds)r.view.position.time <= clock_now() - began + 20 * MILLISECOND);
    close_engine(&r);
}

TEST(a_pause_holds_the_position_and_a_seek_ends_it) {
    rig_up r;
    open_engine(&r);
    engine_start(r.e, 0, NULL);
    AWAIT(&r, r.view.position.time > 0);
    engine_pause(r.e, true);
    AWAIT(&r, r.view.state == ENGINE_PAUSED && !r.view.sounding);
    uint64_t time = r.view.position.time;
    CHECK(!rings_within(&r, 100 * MILLISECOND));
    CHECK_EQ(r.view.position.time, time);
    engine_seek(r.e, 10 * CTQ_SECOND);
    AWAIT(&r, r.view.state == ENGINE_PLAYING && r.view.position.time > 10 * CTQ_SECOND);
    close_engine(&r);
}

TEST(the_limit_ends_the_music) {
    rig_up r;
    open_engine(&r);
    engine_set_limit(r.e, CTQ_SECOND / 5, CTQ_SECOND / 10);
    engine_start(r.e, 0, NULL);
    AWAIT(&r, r.view.state == ENGINE_ENDED);
    CHECK_NEAR((double)r.view.position.time / CTQ_SECOND, 0.2, 0.02);
    close_engine(&r);
}

TEST(a_live_cell_shows_on_its_scope_until_it_is_released) {
    rig_up r;
    open_engine(&r);
    engine_play_cell(r.e, 0, note(), 0);
    AWAIT(&r, r.view.sounding && engine_level(r.e, 0, 0) > 0.1F);
    CHECK(engine_level(r.e, 0, 1) == 0);
    engine_play_cell(r.e, 0, (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE}, 0);
    AWAIT(&r, !r.view.sounding);
    CHECK(engine_level(r.e, 0, 0) == 0);
    CHECK(!rings_within(&r, 100 * MILLISECOND));
    close_engine(&r);
}

TEST(the_module_may_be_swapped_and_edited_while_it_plays) {
    rig_up r;
    open_engine(&r);
    for (int i = 0; i < 4; i++) {
        ctq_module *copy = ctq_module_copy(r.file.module);
        CHECK(engine_set_module(r.e, copy, NULL) && engine_start(r.e, 0, NULL));
        engine_lock(r.e);
        CHECK(ctq_module_add_chip(copy, ctq_chip_kind_at((uint32_t)i % 2), NULL));
        engine_play_cell(r.e, ctq_track_count(copy) - 1, note(), 0);
        engine_unlock(r.e);
        engine_look(r.e, &r.view);
        AWAIT(&r, r.view.position.time > CTQ_SECOND / 20);
        CHECK(engine_set_module(r.e, NULL, NULL));
        ctq_module_free(copy);
    }
    CHECK(!engine_start(r.e, 0, NULL));
    close_engine(&r);
}

TEST(bad_audio_and_midi_values_are_refused_with_their_cause) {
    const struct {
        engine_options options;
        const char *cause;
    } cases[] = {
        {{.audio = "web:http"}, "a port is a number"},
        {{.audio = "web:65536"}, "a port is a number"},
        {{.audio = "link:"}, "a socket's path"},
        {{.audio = "none", .midi = "Makefile"}, "not a MIDI port"},
        {{.audio = "none", .midi = "no/such/port"}, "No such file"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ctq_report report = {0};
        CHECK(!engine_open(&cases[i].options, &report));
        CHECK_CONTAINS(report.error, cases[i].cause);
    }
}

TEST(midi_keys_reach_the_front_end_from_one_writer_after_another) {
    rig_up r;
    open_engine(&r);
    engine_key key;
    SEND(&r, "\x92\x45\x64");
    AWAIT(&r, engine_next_key(r.e, &key));
    CHECK(key.channel == 2 && key.pitch == 57 && key.velocity == 100);
    SEND(&r, "\xb2\x7b\x00"); // all notes off
    AWAIT(&r, engine_next_key(r.e, &key));
    CHECK(key.channel == 2 && key.pitch == 57 && key.velocity == 0);
    close_engine(&r);
}

TEST(a_synced_song_follows_start_clock_stop_position_and_continue) {
    rig_up r;
    open_engine(&r);
    engine_sync(r.e, true, 0);
    SEND(&r, "\xfa" ROW_OF_CLOCKS ROW_OF_CLOCKS ROW_OF_CLOCKS);
    AWAIT(&r, r.view.position.rows == 3);
    uint64_t time = r.view.position.time;
    AWAIT(&r, r.view.position.time > time + CTQ_SECOND / 4);
    CHECK_EQ(r.view.position.row[0], 2); // no clock, no row

    SEND(&r, "\xfc" ROW_OF_CLOCKS);
    AWAIT(&r, r.view.state == ENGINE_STOPPED);
    SEND(&r, "\xfb\xf8");
    AWAIT(&r, r.view.state == ENGINE_PLAYING && r.view.position.rows == 4);
    CHECK_EQ(r.view.position.row[0], 3);

    uint32_t first_step = ctq_step_rows(r.file.module, r.file.module->songs[0], 0, 0);
    const char go_there[] = {'\xfc', '\xf2', (char)(first_step + 5), 0, '\xfb', '\xf8'};
    send_midi(&r, go_there, sizeof go_there);
    AWAIT(&r, r.view.position.rows == first_step + 6);
    CHECK(r.view.position.step[0] == 1 && r.view.position.row[0] == 5);
    close_engine(&r);
}

TEST(without_sync_midi_start_is_ignored) {
    rig_up r;
    open_engine(&r);
    engine_key key;
    SEND(&r, "\xfa\xf8\x90\x3c\x40");
    AWAIT(&r, engine_next_key(r.e, &key));
    engine_look(r.e, &r.view);
    CHECK_EQ(r.view.state, ENGINE_STOPPED);
    close_engine(&r);
}
