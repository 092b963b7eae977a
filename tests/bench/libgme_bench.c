// The 2A03 and the SN76489 against libgme.

#include "lib/dsp/vector.h"
#include "src/files/disk.h"
#include "tests/bench/bench.h"
#include "tests/harness/logs.h"

#include <stdlib.h>

enum { SECONDS = 180, TARGET = 2 };

BENCH(apu_aliasing) {
    ctq_buffer note = log_nsf(BYTES(0, 0x7f, 2, 27, 3, 0), BYTES(0));
    bench_aliasing("2A03: aliasing below a 4 kHz pulse", buffer_view(&note),
                   LOG_APU_CLOCK / (16.0 * 28), &peer_chiptrq, &peer_gme, 80);
}

BENCH(psg_aliasing) {
    ctq_buffer note = log_vgm(
        LOG_PSG_CLOCK, 0,
        BYTES(0x50, 0x8c, 0x50, 0x01, 0x50, 0x90, 0x61, 0xff, 0xff, 0x61, 0xff, 0xff, 0x66));
    bench_aliasing("SN76489: aliasing below a 4 kHz tone", buffer_view(&note),
                   LOG_PSG_CLOCK / (32.0 * 28), &peer_chiptrq, &peer_gme, 80);
}

static void race(const char *what, bench_song ours, bench_song theirs) {
    bench_against(what, ours, theirs, "libgme", SECONDS, TARGET);
    bench_likeness(buffer_view(&ours.file), &peer_chiptrq, buffer_view(&theirs.file), &peer_gme);
}

// libgme needs the song as an NSF, and so runs a 6502. We play the song itself, and then the NSF.
static void race_apu(const char *what, ctq_buffer file) {
    if (file.size == 0)
        return;
    bench_song song = {peer_convert(buffer_view(&file), "ctq"), "ctq"};
    bench_song nsf = {peer_convert(buffer_view(&file), "nsf"), "nsf"};
    race(what, song, nsf);
    bench_against("  both playing the NSF", nsf, nsf, "libgme", SECONDS, TARGET);
}

BENCH(apu_speed) {
    race_apu("2A03: 2a03.ctq", bench_example("2a03.ctq", NULL));
    race_apu("2A03: ntrq-example.sav", bench_corpus("ntrq/ntrq-example.sav"));
    race_apu("2A03: superfusion.ftm", bench_corpus("famitracker/2a03-kevvviiinnn-superfusion.ftm"));
}

BENCH(vrc6_speed) {
    race_apu("2A03 with VRC6: this-day-aria.0cc", bench_corpus("famitracker/this-day-aria.0cc"));
    race_apu("2A03 with VRC6: 3dgalax.ftm", bench_corpus("famitracker/vrc6-anon-3dgalax.ftm"));
}

static void race_psg(const char *what, ctq_buffer file) {
    if (file.size == 0)
        return;
    bench_song vgm = {peer_convert(buffer_view(&file), "vgm"), "vgm"};
    race(what, vgm, vgm);
}

BENCH(psg_speed) {
    race_psg("SN76489: sn76489.ctq as a VGM", bench_example("sn76489.ctq", NULL));
    race_psg("SN76489: xmas.trk as a VGM", bench_corpus("jr/xmas.trk"));
    race_psg("Two SN76489s: goodvib.tr2 as a VGM", bench_corpus("jr/goodvib.tr2"));
}

// Any NSF or SN76489 VGM that $GME_SONG names. Its own player may keep the 6502 far busier than
// our export does.
BENCH(given_song) {
    const char *path = getenv("GME_SONG");
    if (!path)
        return;
    bench_song song = {.extension = disk_extension(path)};
    if (!disk_read(path, &song.file, NULL))
        peer_fail(path, "cannot read it");
    race("$GME_SONG", song, song);
}

// The least that any player could cost: making 16-bit pairs out of samples that are already there.
BENCH(only_writing) {
    enum { BLOCKS = 20000 };
    _Alignas(64) float samples[PEER_BLOCK + VECTOR_BLOCK] = {0};
    _Alignas(64) int16_t pairs[2 * PEER_BLOCK];
    const vector_loops *loops = vector_loops_best();
    double times[BENCH_ROUNDS];
    for (int round = 0; round < BENCH_ROUNDS; round++) {
        double start = bench_cpu_time();
        for (int block = 0; block < BLOCKS; block++)
            loops->to_16(&(stereo_view){{samples, samples}, {1, 1}}, pairs, PEER_BLOCK);
        times[round] = bench_cpu_time() - start;
    }
    bench_row("Only writing 16-bit samples",
              bench_median(times, BENCH_ROUNDS) * CTQ_SECOND / BLOCKS / PEER_BLOCK, " ns",
              NO_TARGET, 0, "a sample, with the %s loops", loops->name);
}
