// The packer and both 6502 players, on made-up writes: phrases within phrases, sweeps and noise.

#include "chips/list.h"
#include "formats/machines/host.h"
#include "tests/formats/replay/proof.h"

enum { WRITES = 8, PAL_FRAME = 19950307 };

typedef struct {
    uint32_t count;
    ctq_write writes[WRITES];
} made_frame;

typedef struct {
    ctq_program program;
    uint32_t duration;
    uint32_t loop;
    uint32_t count;
    bool drifts; // a register counts on, whatever the loop does
    made_frame frames[];
} made_song;

typedef struct {
    ctq_source source;
    const made_song *song;
    uint32_t calls;
    made_frame frame;
} made_source;

static ctq_status next(ctq_source *source, ctq_frame *frame, ctq_report *report) {
    (void)report;
    made_source *made = (made_source *)source;
    const made_song *song = made->song;
    uint32_t at = made->calls - 1;
    *frame = (ctq_frame){0};
    if (made->calls++ == 0)
        return CTQ_PLAYING;
    made->frame = song->frames[at < song->count
                                   ? at
                                   : song->loop + (at - song->loop) % (song->count - song->loop)];
    if (song->drifts)
        made->frame.writes[made->frame.count++] =
            (ctq_write){.reg = 3, .value = (uint8_t)(at * at >> 16)};
    *frame = (ctq_frame){song->duration, made->frame.writes, .write_count = made->frame.count};
    return CTQ_PLAYING;
}

static void free_source(ctq_source *source) {
    free(source);
}

static ctq_source *open_song(const ctq_program *program, uint32_t song, ctq_report *report) {
    (void)song;
    (void)report;
    made_source *made = calloc(1, sizeof *made);
    CHECK(made);
    *made = (made_source){{program->rig, next, free_source}, .song = (const made_song *)program};
    return &made->source;
}

static bool measure(const ctq_program *program, uint32_t number, ctq_length *length,
                    ctq_report *report) {
    (void)number;
    (void)report;
    const made_song *song = (const made_song *)program;
    *length = (ctq_length){CTQ_LOOPS, (uint64_t)song->count * song->duration, song->count,
                           (uint64_t)song->loop * song->duration, song->loop};
    return true;
}

static void free_song(ctq_program *program) {
    free(program);
}

static made_frame noise(const ctq_rig *rig, uint64_t *seed) {
    made_frame frame = {.count = test_random(seed, WRITES)};
    for (uint32_t i = 0; i < frame.count; i++) {
        uint8_t reg = (uint8_t)test_random(seed, rig->chips[0].core == &core_sid ? 0x19 : 0x18);
        bool missing = rig->chips[0].core == &core_2a03 && (reg == 0x14 || reg == 0x16);
        frame.writes[i] = (ctq_write){0, (uint8_t)test_random(seed, rig->count), missing ? 0 : reg,
                                      (uint8_t)test_random(seed, 256)};
    }
    return frame;
}

static void compose_stretch(made_song *song, uint32_t at, uint32_t end, uint64_t *seed) {
    uint32_t kind = at ? test_random(seed, 8) : 0;
    uint32_t from = test_random(seed, at + !at);
    uint32_t step =
        test_random(seed, 2) ? test_random(seed, 256) - 128 : test_random(seed, 0x10000);
    for (uint32_t value = from; at < end; at++, value += step) {
        if (kind == 0)
            song->frames[at] = noise(&song->program.rig, seed);
        else if (kind == 1)
            song->frames[at] = (made_frame){
                2, {{.reg = 2, .value = value & 0xff}, {.reg = 3, .value = value >> 8 & 0xff}}};
        else if (kind > 2)
            song->frames[at] = song->frames[from++];
    }
}

// With `longest` at 0, nothing in it repeats.
static ctq_file compose(const ctq_core *core, uint32_t chips, uint32_t frames, uint32_t longest,
                        uint64_t seed) {
    made_song *song = calloc(1, sizeof *song + frames * sizeof(made_frame));
    CHECK(song);
    song->program = (ctq_program){.song_count = 1,
                                  .region = CTQ_PAL,
                                  .rig.count = chips,
                                  .open = open_song,
                                  .measure = measure,
                                  .free = free_song};
    for (uint32_t i = 0; i < chips; i++)
        song->program.rig.chips[i] =
            host_wiring(core, NULL, core == &core_sid ? 985248 : 1662607, CTQ_PAL);
    song->duration = PAL_FRAME;
    song->count = frames;
    song->loop = test_random(&seed, frames / 2);
    for (uint32_t at = 0, end; at < frames; at = end) {
        end = at + 1 + test_random(&seed, longest + 1);
        if (longest)
            compose_stretch(song, at, end < frames ? end : frames, &seed);
        else
            song->frames[at] = noise(&song->program.rig, &seed);
    }
    return (ctq_file){.program = &song->program};
}

// Returns the export's size.
static size_t check_export(ctq_file *song, const char *extension) {
    ctq_buffer exported = test_save(song, extension);
    size_t size = exported.size;
    check_reads_back(song, 0, buffer_view(&exported), 0);
    ctq_buffer_free(&exported);
    ctq_file_free(song);
    return size;
}

TEST(any_writes_come_back_from_the_c64_player) {
    for (uint32_t seed = 1; seed <= 3; seed++) {
        ctq_file song = compose(&core_sid, seed, 1500, 400 / (seed * seed * seed), seed);
        check_export(&song, seed % 2 ? "sid" : "prg");
    }
}

TEST(any_writes_come_back_from_the_nes_player) {
    for (uint32_t seed = 1; seed <= 3; seed++) {
        ctq_file song = compose(&core_2a03, 1, 1500, 400 / (seed * seed * seed), seed);
        check_export(&song, "nsf");
    }
}

TEST(quotes_of_quotes_stay_within_the_players_stack) {
    ctq_file song = compose(&core_sid, 1, 40 * 41 / 2, 0, 1);
    made_frame *frame = ((made_song *)song.program)->frames;
    ((made_song *)song.program)->loop = 0;
    for (uint16_t phrase = 1; phrase <= 40; phrase++) // each is the last one and a note more
        for (uint16_t note = 0; note < phrase; note++)
            *frame++ =
                (made_frame){2, {{.reg = 5, .value = note + 1}, {.reg = 6, .value = note + 1}}};
    CHECK(check_export(&song, "sid") < 2300);
}

TEST(a_long_nes_song_spreads_over_banks) {
    ctq_file song = compose(&core_2a03, 1, 3500, 0, 1);
    CHECK(check_export(&song, "nsf") > 0x8000);
}

TEST(an_nes_lane_may_be_larger_than_the_window) {
    ctq_file song = compose(&core_2a03, 1, 4500, 0, 1);
    made_frame *frames = ((made_song *)song.program)->frames;
    uint64_t seed = 1;
    for (size_t i = 1; i < 4500; i++)
        frames[i] = (made_frame){2,
                                 {{.reg = 10, .value = (uint16_t)test_random(&seed, 256)},
                                  {.reg = 11, .value = (uint16_t)test_random(&seed, 256)}}};
    CHECK(check_export(&song, "nsf") > 0x1000 + 0x3000);
}

TEST(a_c64_song_may_lie_under_basic) {
    ctq_file song = compose(&core_sid, 1, 4500, 0, 1);
    CHECK(check_export(&song, "sid") > 0xa400 - 0x1000);
}

TEST(a_multispeed_song_sets_the_timer) {
    for (int program = 0; program < 2; program++) {
        ctq_file song = compose(&core_sid, 1, 400, 30, 5);
        ((made_song *)song.program)->duration = PAL_FRAME / 4;
        check_export(&song, program ? "prg" : "sid");
    }
}

static void check_report(ctq_file *song, const char *extension, const char *error,
                         const char *note) {
    ctq_report report = {0};
    ctq_buffer out = {0};
    CHECK_EQ(ctq_file_save(song, extension, &(ctq_save_options){0}, &out, &report), !error[0]);
    CHECK_EQ(out.size > 0, !error[0]);
    CHECK_CONTAINS(report.error, error);
    CHECK_CONTAINS(report.notes[0], note);
    ctq_buffer_free(&out);
    ctq_file_free(song);
}

TEST(a_song_that_does_not_fit_says_by_how_much) {
    ctq_file song = compose(&core_sid, 1, 6500, 0, 1);
    check_report(&song, "prg", "does not fit a C64, by ", "");
}

TEST(a_lane_that_never_repeats_is_named) {
    ctq_file song = compose(&core_sid, 1, 400, 30, 1);
    ((made_song *)song.program)->drifts = true;
    check_report(&song, "sid", "", "voice 1's pulse width differs on every pass");
}

TEST(an_export_names_the_chips_that_it_cannot_hold) {
    ctq_file song = compose(&core_sid, 4, 10, 0, 1);
    check_report(&song, "sid", "at most 3", "chip 4");
    song = compose(&core_sid, 1, 10, 0, 1);
    check_report(&song, "nsf", "only 2a03", "chip 1");
    song = compose(&core_sid, 1, 10, 0, 1);
    check_report(&song, "vgm", "no other chip", "chip 1");
}

TEST(a_rate_that_the_machine_cannot_time_is_refused) {
    for (int nes = 0; nes < 2; nes++) {
        ctq_file song = compose(nes ? &core_2a03 : &core_sid, 1, 10, 0, 1);
        ((made_song *)song.program)->duration = CTQ_SECOND / 10;
        check_report(&song, nes ? "nsf" : "sid", "10.0 times a second", "");
    }
}
