// The 2A03 and the SN76489 against libgme.

#include "lib/dsp/vector.h"
#include "src/files/disk.h"
#include "tests/bench/bench.h"
#include "tests/harness/logs.h"

#include <stdlib.h>

enum { SECONDS = 60, TARGET = 2 };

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

// libgme needs the song as an NSF, and so runs a 6502. We play the song itself, and then the NSF.
static void race_apu(const char *what, ctq_buffer song) {
    if (song.size == 0)
        return;
    ctq_buffer nsf = peer_convert(buffer_view(&song), "nsf");
    bench_versus_export(what, buffer_view(&song), buffer_view(&nsf), SECONDS, &peer_gme, TARGET);
    bench_speed("  both playing the NSF", buffer_view(&nsf), 0, SECONDS, &peer_chiptrq, &peer_gme,
                TARGET);
}

BENCH(apu) {
    race_apu("2A03: 2a03.ctq", bench_example("2a03.ctq", NULL));
    race_apu("2A03: ntrq-example.sav", bench_corpus("ntrq/ntrq-example.sav"));
}

static void race_psg(const char *what, ctq_buffer song) {
    if (song.size == 0)
        return;
    ctq_buffer vgm = peer_convert(buffer_view(&song), "vgm");
    bench_versus(what, buffer_view(&vgm), 0, SECONDS, &peer_chiptrq, &peer_gme, TARGET);
}

BENCH(psg) {
    race_psg("SN76489: sn76489.ctq as a VGM", bench_example("sn76489.ctq", NULL));
    race_psg("SN76489: xmas.trk as a VGM", bench_corpus("jr/xmas.trk"));
    race_psg("Two SN76489s: goodvib.tr2 as a VGM", bench_corpus("jr/goodvib.tr2"));
}

// Any NSF or SN76489 VGM that $GME_SONG names. Its own player may keep the 6502 far busier than
// our export does.
BENCH(given_song) {
    const char *path = getenv("GME_SONG");
    ctq_buffer song = {0};
    if (path && !disk_read(path, &song, NULL))
        peer_fail(path, "cannot read it");
    if (path)
        bench_versus("$GME_SONG", buffer_view(&song), 0, SECONDS, &peer_chiptrq, &peer_gme, TARGET);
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
