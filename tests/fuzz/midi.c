// Bytes from a MIDI port, as keys and as the clock of a synced song.

#include "lib/base/bytes.h"
#include "src/live/midi/keyboard.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

enum { BITE = 4, MOST_BYTES = 96 }; // each byte may be a seek through thousands of rows

static const char song[] = "chiptrq 1\nrows 4\nchip sn76489\npattern T1 00\n00 C-4 01\nend\n";

static void take_keys(keyboard *keys) {
    for (engine_key key; keyboard_next(keys, &key);)
        if (key.channel >= KEYBOARD_CHANNELS || key.velocity > INT8_MAX)
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ctq_file file;
    transport t = {.synced = true};
    if (!ctq_file_load(&file, song, sizeof song - 1, NULL, NULL) ||
        !transport_set(&t, file.module, NULL, NULL))
        abort();
    keyboard keys = {0};
    midi_parser parser = {0};
    for (size_t at = 0; at < size; at += BITE) {
        byte_view bite = view_part((byte_view){bytes, size}, at, BITE);
        t.synced = at < MOST_BYTES;
        keyboard_receive(&keys, &parser, bite.bytes, bite.size, &t);
        live_frame live;
        if (t.synced)
            transport_next(&t, 0, &live);
    }
    take_keys(&keys);
    keyboard_release_all(&keys);
    take_keys(&keys);
    transport_free(&t);
    ctq_file_free(&file);
    return 0;
}
