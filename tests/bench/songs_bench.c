// The product as a whole, on the four-chip example and on longer songs made from it.

#include "chiptrq/edit.h"
#include "chiptrq/sequencer.h"
#include "lib/player/mixer.h"
#include "src/files/disk.h"
#include "tests/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define EXAMPLE "four-chips.ctq"

enum {
    USUAL_STEPS = 25,
    TEN_MINUTES = 600,
    BATCH = 8,
    PATH_SIZE = 256,
    REPEATS = 20,
    MAX_WORDS = 24
};

static void require(bool holds, const char *what) {
    if (!holds)
        peer_fail("cannot", what);
}

static ctq_file load(byte_view bytes) {
    ctq_file file = {0};
    require(ctq_file_load(&file, bytes.bytes, bytes.size, NULL, NULL), "load the song");
    return file;
}

static ctq_buffer save(const ctq_file *file) {
    ctq_buffer bytes = {0};
    require(ctq_file_save(file, "ctq", NULL, &bytes, NULL), "save the song");
    return bytes;
}

static void copy_pattern(ctq_pattern *to, const ctq_pattern *from) {
    require(ctq_pattern_resize(to, from->length), "copy a pattern");
    for (uint32_t row = 0; row < from->length; row++)
        to->cells[row] = from->cells[row];
}

// The example's steps over and over, each with patterns of its own while there are any.
static ctq_file stretched_example(uint16_t steps) {
    ctq_buffer bytes = bench_example(EXAMPLE, NULL);
    ctq_file original = load(buffer_view(&bytes));
    ctq_file file = load(buffer_view(&bytes));
    ctq_song *song = file.module->songs[0];
    ctq_song_set_length(file.module, song, steps, CTQ_NO_LOOP);
    for (uint32_t step = 0; step < steps; step++)
        song->master[step] = (ctq_master){0};
    for (uint32_t track = 0; track < ctq_track_count(file.module); track++) {
        const ctq_order *order = &original.module->songs[0]->orders[track];
        ctq_pattern *patterns = ctq_track_patterns(file.module, track);
        bool shared = ctq_track_at(file.module, track).kind->shared_patterns;
        for (uint32_t step = 0; step < steps; step++) {
            ctq_step played = order->steps[step % order->length];
            if (!shared && step < CTQ_MAX_PATTERNS)
                copy_pattern(&patterns[step],
                             &ctq_track_patterns(original.module, track)[played.pattern]);
            if (!shared)
                played.pattern = (uint8_t)step;
            song->orders[track].steps[step] = played;
        }
        for (uint32_t unused = steps; !shared && unused < CTQ_MAX_PATTERNS; unused++)
            ctq_pattern_resize(&patterns[unused], 0);
    }
    ctq_file_free(&original);
    ctq_buffer_free(&bytes);
    return file;
}

static double seconds_of(const ctq_file *file) {
    ctq_length length;
    require(ctq_file_length(file, 0, &length, NULL), "measure the song");
    return (double)length.time / CTQ_SECOND;
}

static ctq_file ten_minute_song(void) {
    ctq_file usual = stretched_example(USUAL_STEPS);
    double steps = TEN_MINUTES / seconds_of(&usual) * USUAL_STEPS + 1;
    ctq_file_free(&usual);
    require(steps <= CTQ_MAX_STEPS, "make the example ten minutes long");
    return stretched_example((uint16_t)steps);
}

static double median_of(double (*run)(void *user), void *user) {
    bench_runner runner = {.run = run, .user = user};
    bench_race(&runner, 1);
    return runner.median;
}

static double play_a_minute(void *loops) {
    _Alignas(64) int16_t pairs[2 * PEER_BLOCK];
    ctq_buffer bytes = bench_example(EXAMPLE, NULL);
    ctq_file file = load(buffer_view(&bytes));
    ctq_source *source = ctq_file_open(&file, 0, NULL);
    ctq_mixer *mixer = source ? mixer_with_loops(&source->rig, PEER_RATE, loops, NULL) : NULL;
    require(mixer, "play the song");
    double start = bench_cpu_time();
    for (size_t done = 0, got; done < 60 * (size_t)PEER_RATE; done += got) {
        ctq_frame frame;
        got = ctq_mixer_read_16(mixer, pairs, PEER_BLOCK);
        if (got < PEER_BLOCK && source->next(source, &frame, NULL) != CTQ_FAILED)
            ctq_mixer_feed(mixer, &frame);
    }
    double taken = bench_cpu_time() - start;
    ctq_mixer_free(mixer);
    ctq_source_free(source);
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
    return taken;
}

BENCH(four_chips) {
    for (uint32_t width = 0; vector_loops_at(width); width++) {
        vector_loops loops = *vector_loops_at(width);
        bench_row("Four chips: " EXAMPLE, 60 / median_of(play_a_minute, &loops), "x", AT_LEAST, 300,
                  "real time, with the %s loops", loops.name);
    }
}

static double seek_to_the_end(void *module) {
    ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
    require(sequencer, "make a sequencer");
    uint32_t last = ((ctq_module *)module)->songs[0]->orders[0].length - 1U;
    double start = bench_cpu_time();
    ctq_sequencer_seek(sequencer, 0, 0, last, 1);
    double taken = bench_cpu_time() - start;
    require(ctq_sequencer_position(sequencer)->time > TEN_MINUTES * CTQ_SECOND * 9 / 10, "seek");
    ctq_sequencer_free(sequencer);
    return taken;
}

BENCH(seek) {
    ctq_file file = ten_minute_song();
    bench_row("Seek to the last step of ten minutes", median_of(seek_to_the_end, file.module) * 1e3,
              " ms", AT_MOST, 50, "four chips");
}

static double time_load(void *file) {
    ctq_buffer bytes = save(file);
    double start = bench_cpu_time();
    ctq_file loaded = load(buffer_view(&bytes));
    double taken = bench_cpu_time() - start;
    ctq_file_free(&loaded);
    ctq_buffer_free(&bytes);
    return taken;
}

static double time_save(void *file) {
    double start = bench_cpu_time();
    ctq_buffer bytes = save(file);
    double taken = bench_cpu_time() - start;
    ctq_buffer_free(&bytes);
    return taken;
}

static double time_edit_and_undo(void *file) {
    ctq_module *module = ((ctq_file *)file)->module;
    ctq_history *history = ctq_history_new(module);
    uint64_t place = 0;
    require(history, "start a history");
    double start = bench_cpu_time();
    for (int i = 0; i < REPEATS; i++) {
        module->songs[0]->orders[0].steps[0].transpose++;
        require(ctq_history_commit(history, module, place) &&
                    ctq_history_undo(history, module, &place),
                "undo");
    }
    double taken = bench_cpu_time() - start;
    ctq_history_free(history);
    return taken / REPEATS;
}

static void compare_sizes(const char *what, double (*run)(void *file), ctq_file files[2]) {
    bench_runner runners[] = {{.run = run, .user = &files[0]}, {.run = run, .user = &files[1]}};
    bench_race(runners, 2);
    bench_row(what, runners[1].median / runners[0].median, "x", AT_MOST, 10,
              "%.2f ms against %.2f ms", runners[1].median * 1e3, runners[0].median * 1e3);
}

BENCH(ten_times_the_size) {
    ctq_file files[] = {stretched_example(USUAL_STEPS), stretched_example(10 * USUAL_STEPS)};
    compare_sizes("Load, at ten times the size", time_load, files);
    compare_sizes("Save, at ten times the size", time_save, files);
    compare_sizes("Edit and undo, at ten times the size", time_edit_and_undo, files);
}

// The commands, as processes.

static double run_command(void *words) {
    return bench_run(words, false).wall;
}

static double command_cpu_time(void *words) {
    return bench_run(words, false).cpu;
}

BENCH(info) {
    char path[] = "build/ten-minutes.ctq";
    ctq_file file = ten_minute_song();
    require(disk_save(path, &file, NULL, NULL), "write the song");
    bench_runner runners[] = {
        {.run = command_cpu_time, .user = (char *[]){"chiptrq", "info", path, NULL}},
        {.run = command_cpu_time, .user = (char *[]){"chiptrq", "--version", NULL}}};
    bench_race(runners, 2);
    bench_row("info on ten minutes", runners[0].median * 1e3, " ms", AT_MOST, 15,
              "four chips, %zu KiB of text; %.1f ms of it is start-up", save(&file).size / 1024,
              runners[1].median * 1e3);
    unlink(path);
}

BENCH(two_threads) {
    char folder[] = "build/batch-XXXXXX";
    char paths[BATCH][PATH_SIZE];
    char *words[2][MAX_WORDS] = {{"chiptrq", "render", "-j", "1", "--seconds", "60", "-o", folder},
                                 {"chiptrq", "render", "-j", "2", "--seconds", "60", "-o", folder}};
    ctq_buffer bytes = bench_example(EXAMPLE, NULL);
    require(mkdtemp(folder), "make a folder");
    for (int i = 0; i < BATCH; i++) {
        snprintf(paths[i], PATH_SIZE, "%s/%d.ctq", folder, i);
        require(disk_write(paths[i], buffer_view(&bytes), NULL), "write the song");
        words[0][8 + i] = words[1][8 + i] = paths[i];
    }
    bench_runner runners[] = {{.run = run_command, .user = words[0]},
                              {.run = run_command, .user = words[1]}};
    bench_race(runners, 2);
    double extra_work = command_cpu_time(words[1]) / command_cpu_time(words[0]);
    bench_row("render -j 2 against -j 1", runners[0].median / runners[1].median, "x", AT_LEAST, 1.8,
              "%d one-minute WAV files in %.2f s on %ld processors, for %.2fx the CPU time", BATCH,
              runners[1].median, sysconf(_SC_NPROCESSORS_ONLN), extra_work);
    for (int i = 0; i < BATCH; i++) {
        unlink(paths[i]);
        snprintf(paths[i], PATH_SIZE, "%s/%d.wav", folder, i);
        unlink(paths[i]);
    }
    rmdir(folder);
}

// Of all the renders so far, in MiB.
static double peak_memory_after(char *seconds) {
    char song[] = "examples/" EXAMPLE;
    char path[] = "build/memory.wav";
    struct rusage usage;
    run_command((char *[]){"chiptrq", "render", song, "--seconds", seconds, "-o", path, NULL});
    unlink(path);
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)usage.ru_maxrss / 1024;
}

BENCH(memory) {
    bench_row("Peak memory, rendering one minute", peak_memory_after("60"), " MiB", AT_MOST, 16,
              "resident, libraries included");
    bench_row("Peak memory, rendering ten minutes", peak_memory_after("600"), " MiB", AT_MOST, 16,
              "the same");
}
