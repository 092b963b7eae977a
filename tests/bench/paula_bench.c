// Paula against libxmp with linear interpolation, and against libopenmpt's Amiga resampler.

#include "chips/paula/core.h"
#include "tests/bench/bench.h"

#include <libopenmpt/libopenmpt.h>
#include <stdio.h>
#include <string.h>
#include <xmp.h>

static void *xmp_open(byte_view file, uint32_t song, const void *options) {
    (void)song;
    (void)options;
    xmp_context player = xmp_create_context();
    if (player == NULL || xmp_load_module_from_memory(player, file.bytes, (long)file.size) != 0 ||
        xmp_start_player(player, PEER_RATE, 0) != 0)
        peer_fail("libxmp", "cannot play the file");
    xmp_set_player(player, XMP_PLAYER_INTERP, XMP_INTERP_LINEAR);
    return player;
}

static void xmp_read(void *playing, int16_t *pairs, size_t count) {
    xmp_play_buffer(playing, pairs, (int)(2 * count * sizeof *pairs), 0);
}

static void xmp_close(void *playing) {
    xmp_end_player(playing);
    xmp_release_module(playing);
    xmp_free_context(playing);
}

static void *amiga_open(byte_view file, uint32_t song, const void *options) {
    (void)song;
    openmpt_module *player = openmpt_module_create_from_memory2(
        file.bytes, file.size, openmpt_log_func_silent, NULL, NULL, NULL, NULL, NULL, NULL);
    if (player == NULL ||
        !openmpt_module_ctl_set_boolean(player, "render.resampler.emulate_amiga", 1) ||
        !openmpt_module_ctl_set_text(player, "render.resampler.emulate_amiga_type", options))
        peer_fail("libopenmpt", "cannot play the file");
    openmpt_module_set_repeat_count(player, -1);
    return player;
}

static void amiga_read(void *playing, int16_t *pairs, size_t count) {
    openmpt_module_read_interleaved_stereo(playing, PEER_RATE, count, pairs);
}

static void amiga_close(void *playing) {
    openmpt_module_destroy(playing);
}

static const peer peer_xmp = {"libxmp", xmp_open, xmp_read, xmp_close, NULL};
static const peer peer_a1200 = {"libopenmpt", amiga_open, amiga_read, amiga_close, "a1200"};
static const peer peer_a500 = {"libopenmpt", amiga_open, amiga_read, amiga_close, "a500"};

static void race(const char *name, ctq_buffer file, const peer *like) {
    char what[CTQ_NAME_SIZE];
    if (file.size == 0)
        return;
    snprintf(what, sizeof what, "Paula: %s", name);
    bench_song song = {file, "mod"};
    bench_against(what, song, song, "libxmp", 180, 1.5);
    if (like)
        bench_likeness(buffer_view(&file), &peer_chiptrq, buffer_view(&file), like);
}

BENCH(paula_speed) {
    race("paula.ctq as a MOD", bench_example("paula.ctq", "mod"), &peer_a1200);
    race("ode2ptk.mod", bench_corpus("mod/ode2ptk.mod"), &peer_a1200);
    race("ponylips.mod", bench_corpus("mod/ponylips.mod"), &peer_a1200);
    // libopenmpt does not take this one for ProTracker's, and so would not use that resampler.
    race("ZONE-2A.mod", bench_corpus("mod/ZONE-2A.mod"), NULL);
}

BENCH(paula_a500) {
    peer ours = peer_chiptrq;
    ours.options = "a500";
    ctq_buffer song = bench_example("paula.ctq", "mod");
    puts("Paula as an A500: paula.ctq as a MOD");
    bench_likeness(buffer_view(&song), &ours, buffer_view(&song), &peer_a500);
}

BENCH(paula_aliasing) {
    static const char text[] = "chiptrq 1\nrows 40\nchip paula\nsong\norder\n00 00 00 00 00\n"
                               "pattern L1 00\n00 A-5 01\n"
                               "table paula samples\n01 40 0 0 4\n"
                               "sample paula samples 01\n646464649c9c9c9c\nend\n";
    ctq_buffer note = peer_convert((byte_view){(const uint8_t *)text, strlen(text)}, "mod");
    const peer *others[] = {&peer_xmp, &peer_a1200};
    for (size_t i = 0; i < 2; i++)
        bench_aliasing("Paula: aliasing below a 3.5 kHz square", buffer_view(&note),
                       PAULA_PAL_CLOCK / (127.0 * 8), &peer_chiptrq, others[i], 80);
}
