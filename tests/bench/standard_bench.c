// What the standard driver costs: a song against its own export, which holds only register writes.

#include "tests/bench/bench.h"

#include <string.h>

enum { SECONDS = 180 };

static const double TARGET = 0.9;

static void race(const char *what, ctq_buffer file, const char *extension) {
    if (file.size > 0)
        bench_against(what, (bench_song){peer_convert(buffer_view(&file), "ctq"), "ctq"},
                      (bench_song){peer_convert(buffer_view(&file), extension), extension}, NULL,
                      SECONDS, TARGET);
}

static ctq_buffer example_with_only(const char *kind) {
    ctq_buffer bytes = bench_example("lanterns.ctq", NULL);
    ctq_report report = {0};
    ctq_file file;
    bool done = ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report);
    for (uint32_t chip = done ? file.module->chip_count : 0; done && chip-- > 0;)
        if (strcmp(file.module->chips[chip].kind->name, kind) != 0)
            done = ctq_module_remove_chip(file.module, chip, &report);
    ctq_buffer_free(&bytes);
    if (!done || !ctq_file_save(&file, "ctq", NULL, &bytes, &report))
        peer_fail("lanterns.ctq", report.error);
    ctq_file_free(&file);
    return bytes;
}

BENCH(standard_speed) {
    race("Standard: lanterns' 2A03, against its VGM", example_with_only("2a03-std"), "vgm");
    race("Standard: lanterns' SN76489, against its VGM", example_with_only("sn76489-std"), "vgm");
    ctq_buffer dense = bench_corpus("famitracker/2a03-kevvviiinnn-superfusion.ftm");
    race("Standard: superfusion.ftm, against its VGM", dense, "vgm");
    race("  against its NSF", dense, "nsf");
    race("Standard: this-day-aria.0cc, against its NSF",
         bench_corpus("famitracker/this-day-aria.0cc"), "nsf");
}
