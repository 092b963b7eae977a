// Puts PSID files through the 6502 host, and prints a line of tab-separated figures for each.
// tests/formats/machines/survey.py runs it over a collection.
//
//     host_survey play FILE...     how each song ends, and its length
//     host_survey first FILE...    whether the first song runs for 30 seconds and makes sound
//     host_survey peer FILE...     how many of libsidplayfp's register snapshots we never hold
//     host_survey export FILE...   the size and cost of the first song with our replay player

#include "formats/machines/host.h"
#include "lib/base/bytes.h"
#include "src/files/disk.h"
#include "tests/peers/sidplayfp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RATE = 44100, BLOCK = 294, SECONDS = 30, SNAPSHOTS = SECONDS * RATE / BLOCK };
enum { REGISTERS = 0x19, SIDS = 3 };
// In snapshots. The peer takes its time to start, and runs a little ahead of the samples asked for.
enum { LONGEST_START = 300, SETTLING = 30, SLACK = 2 };

typedef struct {
    uint8_t registers[SIDS][REGISTERS];
    uint32_t snapshot; // the one in whose time it came about
} chip_state;

static bool play(const ctq_file *file, const char *path, ctq_report *report) {
    static const char *const endings[] = {"stops", "loops", "endless"};
    for (uint32_t song = 0; song < ctq_file_song_count(file); song++) {
        ctq_length length;
        if (!ctq_file_length(file, song, &length, report))
            return false;
        printf("%s\t%s\t%.1f\n", path, endings[length.ending], (double)length.time / CTQ_SECOND);
    }
    return true;
}

static bool play_first(const ctq_file *file, const char *path, ctq_report *report) {
    ctq_source *source = ctq_file_open(file, ctq_file_first_song(file), report);
    ctq_frame frame;
    uint64_t time = 0;
    while (source && time < SECONDS * CTQ_SECOND &&
           source->next(source, &frame, report) != CTQ_FAILED)
        time += frame.duration;
    bool played = time >= SECONDS * CTQ_SECOND &&
                  (((host *)source)->song_sounded || ctq_fail(report, "it is silent"));
    if (played)
        printf("%s\tplays\n", path);
    ctq_source_free(source);
    return played;
}

// The state after each of our writes.
static bool list_states(const ctq_file *file, ctq_buffer *states, ctq_report *report) {
    ctq_source *source = ctq_file_open(file, ctq_file_first_song(file), report);
    chip_state state = {0};
    ctq_frame frame;
    uint64_t time = 0;
    for (; source && time < SECONDS * CTQ_SECOND &&
           source->next(source, &frame, report) != CTQ_FAILED;
         time += frame.duration) {
        for (uint32_t i = 0; i < frame.write_count; i++) {
            state.registers[frame.writes[i].chip][frame.writes[i].reg] =
                (uint8_t)frame.writes[i].value;
            state.snapshot = (uint32_t)((time + frame.writes[i].time) * RATE / BLOCK / CTQ_SECOND);
            buffer_put(states, &state, sizeof state);
        }
    }
    ctq_source_free(source);
    return time >= SECONDS * CTQ_SECOND && !states->failed;
}

static bool take_snapshots(byte_view bytes, const ctq_file *file, chip_state *snapshots) {
    sid_peer_options options = {.song = ctq_file_first_song(file), .rate = RATE, .quick = true};
    sid_peer *peer = sid_peer_open(bytes.bytes, bytes.size, &options);
    bool playing = peer;
    for (uint32_t i = 0; playing && i < SNAPSHOTS + LONGEST_START; i++) {
        int16_t samples[BLOCK];
        uint8_t registers[32];
        playing = sid_peer_render(peer, samples, BLOCK);
        for (uint32_t chip = 0; chip < SIDS && sid_peer_registers(peer, chip, registers); chip++)
            memcpy(snapshots[i].registers[chip], registers, REGISTERS);
    }
    if (peer)
        sid_peer_free(peer);
    return playing;
}

// Stops counting at `enough`.
static uint32_t count_strangers(const ctq_buffer *ours, const chip_state *snapshots,
                                uint32_t enough) {
    const chip_state *states = (const void *)ours->bytes;
    size_t count = ours->size / sizeof *states;
    uint32_t strangers = 0;
    size_t first = 0;
    for (uint32_t now = SETTLING; now < SNAPSHOTS - SLACK && strangers < enough; now++) {
        while (first + 1 < count && states[first + 1].snapshot < now - SLACK)
            first++;
        bool held = false;
        for (size_t i = first; !held && i < count && states[i].snapshot <= now + SLACK; i++)
            held = memcmp(states[i].registers, snapshots[now].registers,
                          sizeof states->registers) == 0;
        strangers += !held;
    }
    return strangers;
}

static bool compare(const ctq_file *file, const char *path, byte_view bytes, ctq_report *report) {
    ctq_buffer ours = {0};
    chip_state *snapshots = calloc(SNAPSHOTS + LONGEST_START, sizeof *snapshots);
    bool compared = snapshots && list_states(file, &ours, report) &&
                    (take_snapshots(bytes, file, snapshots) ||
                     ctq_fail(report, "libsidplayfp does not play it"));
    uint32_t fewest = SNAPSHOTS;
    for (uint32_t start = 0; compared && start < LONGEST_START; start++)
        fewest = count_strangers(&ours, snapshots + start, fewest);
    if (compared)
        printf("%s\t%u\t%d\n", path, fewest, SNAPSHOTS - SETTLING - SLACK);
    ctq_buffer_free(&ours);
    free(snapshots);
    return compared;
}

static bool export(const ctq_file *file, const char *path, ctq_report *report) {
    ctq_save_options options = {.one_song = true, .song = ctq_file_first_song(file)};
    ctq_buffer out = {0};
    ctq_length length;
    bool saved = ctq_file_length(file, options.song, &length, report) &&
                 ctq_file_save(file, "sid", &options, &out, report);
    if (saved) {
        printf("%s\t%.1f", path, (double)length.time / CTQ_SECOND);
        for (uint32_t i = 0; i < report->note_count; i++)
            printf("\t%s", report->notes[i]);
        printf("\n");
    }
    ctq_buffer_free(&out);
    return saved;
}

int main(int count, char **words) {
    for (int i = 2; i < count; i++) {
        ctq_report report = {0};
        ctq_buffer bytes = {0};
        ctq_file file = {0};
        bool done = disk_read(words[i], &bytes, &report) &&
                    ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report);
        if (done && strcmp(words[1], "play") == 0)
            done = play(&file, words[i], &report);
        else if (done && strcmp(words[1], "first") == 0)
            done = play_first(&file, words[i], &report);
        else if (done && strcmp(words[1], "peer") == 0)
            done = compare(&file, words[i], buffer_view(&bytes), &report);
        else if (done)
            done = export(&file, words[i], &report);
        if (!done)
            printf("%s\tfailed\t%s\n", words[i], report.error);
        fflush(stdout);
        ctq_file_free(&file);
        ctq_buffer_free(&bytes);
    }
    return 0;
}
