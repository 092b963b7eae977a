// What the transport gives new chips, after a seek in a tune or a log and for a late listener.

#include "chiptrq/mixer.h"
#include "tests/harness/logs.h"
#include "tests/harness/measure.h"
#include "tests/src/live/listening.h"

#include <stdlib.h>

enum { RATE = 44100, HEARD = RATE / 4, LONGEST = 2 * RATE };

// Plays the transport's next frames on new chips.
static signal_buffer hear(transport *t) {
    static int16_t pairs[2 * HEARD];
    live_frame live = listening_next(t, 0);
    CHECK(live.flags & LIVE_RESET);
    ctq_mixer *mixer = ctq_mixer_new(&live.chips->rig, RATE, NULL);
    const ctq_upload memory = {0, 0, live.chips->memory[0].used, live.chips->memory[0].bytes};
    live.frame.uploads = &memory;
    live.frame.upload_count = 1;
    for (size_t done = 0; done < HEARD; live = listening_next(t, 0)) {
        ctq_mixer_feed(mixer, &live.frame);
        done += ctq_mixer_read_16(mixer, pairs + 2 * done, HEARD - done);
    }
    ctq_mixer_free(mixer);
    return signal_from_16(pairs, HEARD, RATE, SIDE_LEFT);
}

static void check_joining(const ctq_file *file, bool seeks) {
    int16_t *pairs = listening_render(file, RATE, LONGEST);
    signal_buffer through = signal_from_16(pairs, LONGEST, RATE, SIDE_LEFT);
    transport *t = listening_transport(file);
    if (seeks) {
        transport_seek(t, CTQ_SECOND / 2);
    } else {
        while (t->current.position.time < CTQ_SECOND / 2)
            listening_next(t, 0);
        transport_restate(t);
    }
    signal_buffer joined = hear(t);
    signal_buffer wanted = signal_part(through, 0.56, 0.75);
    spectrum_gap gap = measure_spectrum_gap(signal_part(joined, 0.05, 0.24), wanted, 100, 10000);
    CHECK(measure_rms(wanted) > 0.01);
    CHECK_THAT(gap.mean < 1.5 && fabs(gap.level) < 0.7, "%.1f dB apart, and %.1f dB louder",
               gap.mean, gap.level);
    signal_free(&joined);
    signal_free(&through);
    listening_free(t);
    free(pairs);
}

// The noise is half way down its envelope, and $4015 is the last register to be written.
TEST(a_tune_and_its_log_are_joined_mid_note_and_mid_sample) {
    uint8_t sample[4081];
    memset(sample, 0x0f, sizeof sample);
    ctq_buffer nsf = log_nsf(BYTES(8, 0xff, 10, 0x80, 11, 0, 12, 0x0f, 14, 4, 15, 8, 16, 0x0c, 17,
                                   0x40, 19, 0xff, 0x15, 0x1f),
                             (byte_view){sample, sizeof sample});
    ctq_file tune = test_load(buffer_view(&nsf));
    ctq_buffer vgm = test_save(&tune, "vgm");
    ctq_file log = test_load(buffer_view(&vgm));
    for (int seeks = 0; seeks < 2; seeks++) {
        check_joining(&tune, seeks);
        check_joining(&log, seeks);
    }
    ctq_file_free(&tune);
    ctq_file_free(&log);
    ctq_buffer_free(&nsf);
    ctq_buffer_free(&vgm);
}

TEST(a_late_listener_joins_a_song) {
    ctq_file song = test_load_path(ONE_CHIP_SONG);
    check_joining(&song, false);
    ctq_file_free(&song);
}
