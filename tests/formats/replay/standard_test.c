// Exports of standard songs: a cartridge's chips, exact tempos and many calls a frame.

#include "tests/formats/replay/proof.h"
#include "tests/harness/peer.h"
#include "tests/harness/songs.h"

#include <stdlib.h>

#define TUNE "00 A-4 .. F\n02 C-5 .. 8 464\n04 OFF .. . 400\n06 E-3 .. C\n07 OFF\n"

TEST(a_song_with_both_cartridge_chips_reads_back_from_its_nsf) {
    for (int calls = 1; calls <= CTQ_MAX_CALLS; calls *= CTQ_MAX_CALLS) {
        ctq_file song = test_song("rows 8\nchip 2a03-std\nchip vrc6\nchip mmc5\nsong\norder loop "
                                  "00\n00 | 00 00 00 00 00 | 00 00 00 | 00 00\n");
        song.module->songs[0]->calls = (uint8_t)calls;
        for (uint32_t track = 0; track < ctq_track_count(song.module); track++) {
            ctq_pattern *pattern = ctq_track_patterns(song.module, track);
            CHECK(ctq_pattern_set_length(pattern, 8));
            pattern->cells[track % 6].note = (uint8_t)(40 + track);
            pattern->cells[7].note = CTQ_NOTE_OFF;
        }
        ctq_buffer nsf = test_save(&song, "nsf");
        CHECK_EQ(nsf.bytes[0x7b], 0x09);
        if (calls == 1)
            check_reads_back(&song, 0, buffer_view(&nsf), 0);
        ctq_buffer_free(&nsf);
        ctq_file_free(&song);
    }
}

TEST(libgme_plays_the_nsf_of_a_lone_vrc6) {
    static const char *const voices[] = {"P1", "P2", "SW"};
    for (size_t i = 0; i < 3; i++) {
        ctq_file song =
            test_song("rows 8\nchip vrc6\nsong\norder loop 00\n00 | 00 00 00\npattern %s 00\n" TUNE,
                      voices[i]);
        ctq_buffer nsf = test_save(&song, "nsf");
        signal_buffer theirs = peer_render(&peer_gme, buffer_view(&nsf), 0, 2, SIDE_MID);
        signal_buffer ours = peer_render(&peer_chiptrq, buffer_view(&nsf), 0, 2, SIDE_MID);
        CHECK_NEAR(measure_pitch(signal_part(theirs, 0.05, 0.18)), 440, 2);
        CHECK_NEAR(measure_pitch(signal_part(ours, 0.05, 0.18)), 440, 2);
        CHECK(measure_spectrum_gap(ours, theirs, 200, 5000).mean < 1.5);
        check_sounds_alike(&song, 0, theirs);
        signal_free(&ours);
        ctq_buffer_free(&nsf);
        ctq_file_free(&song);
    }
}

// The frames in which each of the first two pulses starts a note must stay the same.
TEST(voices_keep_together_in_a_loop_of_uneven_frames) {
    for (int tempo = 131; tempo < 150; tempo += 6) {
        ctq_file song = test_song(
            "rows 8\nchip 2a03-std\nsong tempo %d\norder loop 00\n00 | 00 00 00 00 00\n"
            "pattern A 00\n00 A-4\n04 OFF\npattern B 00\n00 C-4 .. . 437\n03 D-4\n04 OFF\n",
            tempo);
        for (int vgm = 0; vgm < 2; vgm++) {
            ctq_buffer bytes = test_save(&song, vgm ? "vgm" : "nsf");
            ctq_file copy = test_load(buffer_view(&bytes));
            test_registers *frames = test_trace(&copy, 0, 0, 6000);
            uint32_t notes = 0;
            for (uint32_t i = 1; i < 6000; i++) {
                CHECK_EQ(frames[i].value[0] & 15, frames[i].value[4] & 15);
                notes += (frames[i].value[0] & 15) > (frames[i - 1].value[0] & 15);
            }
            CHECK_NEAR(notes, 6000 / 60.1 * tempo / 60 / 2, 3);
            free(frames);
            ctq_file_free(&copy);
            ctq_buffer_free(&bytes);
        }
        ctq_file_free(&song);
    }
}
