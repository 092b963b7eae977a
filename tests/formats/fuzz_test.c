// A quick seeded pass of what `make fuzz` does at length.

#include "tests/harness/exercise.h"
#include "tests/harness/specimens.h"

enum { SONG_ROUNDS = 25, OTHER_ROUNDS = 30 };

// The targets in tests/fuzz, which abort on a finding.
typedef int fuzz_target(const uint8_t *bytes, size_t size);
fuzz_target fuzz_config, fuzz_link, fuzz_merge, fuzz_midi, fuzz_rom;

// Most changes fall near the start or on bytes that are in use, since the rest is seldom read.
static uint32_t pick_place(byte_view bytes, uint64_t *seed) {
    enum { HEADER = 256, TRIES = 50 };
    uint32_t reach =
        test_random(seed, 3) == 0 && bytes.size > HEADER ? HEADER : (uint32_t)bytes.size;
    uint32_t place = test_random(seed, reach);
    for (uint32_t i = 0; reach > HEADER && i < TRIES && bytes.bytes[place] == 0; i++)
        place = test_random(seed, reach);
    return place;
}

static ctq_buffer damaged(byte_view original, uint64_t *seed) {
    static const uint8_t edges[] = {0, 1, 0x7f, 0x80, 0xff, '0', 'F'};
    ctq_buffer bytes = {0};
    buffer_put(&bytes, original.bytes, original.size);
    for (uint32_t count = 1 + test_random(seed, 6); count > 0; count--) {
        uint32_t place = pick_place(original, seed);
        bytes.bytes[place] = test_random(seed, 2) ? edges[test_random(seed, sizeof edges)]
                                                  : (uint8_t)test_random(seed, 256);
    }
    if (test_random(seed, 5) == 0)
        bytes.size = 1 + test_random(seed, (uint32_t)bytes.size);
    // With no room to spare, a read past the end is seen.
    bytes.bytes = realloc(bytes.bytes, bytes.capacity = bytes.size);
    return bytes;
}

static void damage_song(const char *name, byte_view original) {
    bool loaded = false;
    CHECK_THAT(!exercise_file(original, &loaded) && loaded, "%s is no good undamaged", name);
    for (uint64_t seed = 7, round = 0; round < SONG_ROUNDS; round++) {
        ctq_buffer bytes = damaged(original, &seed);
        const char *fault = exercise_file(buffer_view(&bytes), &loaded);
        CHECK_THAT(!fault, "%s, round %u: %s", name, (unsigned)round, fault);
        ctq_buffer_free(&bytes);
    }
}

TEST(damaged_files_of_every_format_are_played_or_refused) {
    visit_specimens(damage_song);
}

static void damage_other(const char *name, byte_view original) {
    fuzz_target *target = strstr(name, ".config")  ? fuzz_config
                          : strstr(name, ".link")  ? fuzz_link
                          : strstr(name, ".merge") ? fuzz_merge
                          : strstr(name, ".midi")  ? fuzz_midi
                                                   : fuzz_rom;
    for (uint64_t seed = 7, round = 0; round < OTHER_ROUNDS; round++) {
        ctq_buffer bytes = damaged(original, &seed);
        CHECK_EQ(target(bytes.bytes, bytes.size), 0);
        ctq_buffer_free(&bytes);
    }
}

TEST(damaged_input_never_crashes_the_other_readers) {
    visit_seeds("config", damage_other);
    visit_seeds("link", damage_other);
    visit_seeds("merge", damage_other);
    visit_seeds("midi", damage_other);
    visit_seeds("rom", damage_other);
}
