// Each export of a real song, proved twice.

#include "formats/prg/prg.h"
#include "tests/formats/machines/tunes.h"
#include "tests/formats/replay/proof.h"
#include "tests/peers/sidplayfp.h"

enum { SID_SECONDS = 8, GME_SECONDS = 40 };

static signal_buffer play_in_libsidplayfp(byte_view psid, uint32_t song) {
    const size_t count = (size_t)SID_SECONDS * PEER_RATE;
    sid_peer *player = sid_peer_open(
        psid.bytes, psid.size, &(sid_peer_options){.song = song, .rate = PEER_RATE, .quick = true});
    int16_t *samples = malloc(count * sizeof *samples);
    CHECK(player && samples && sid_peer_render(player, samples, count));
    signal_buffer signal = signal_new(count, PEER_RATE);
    for (size_t i = 0; i < count; i++)
        signal.samples[i] = (float)samples[i] / 32768.0F;
    free(samples);
    sid_peer_free(player);
    return signal;
}

// libsidplayfp has no BASIC to type RUN into, so the program goes in an RSID that starts at its
// SYS address.
static ctq_buffer as_rsid(byte_view program) {
    ctq_buffer rsid = {0};
    buffer_put(&rsid, program.bytes + 2 + PRG_HEADER_AT - PRG_BASIC_START, PSID_HEADER_SIZE);
    buffer_put(&rsid, program.bytes, program.size);
    CHECK(!rsid.failed);
    tune_make_real(&rsid);
    tune_set(&rsid, PSID_INIT, (uint16_t)strtol((const char *)program.bytes + 7, NULL, 10));
    tune_set(&rsid, PSID_SPEED + 2, 0);
    return rsid;
}

// Frees the song.
static void prove(ctq_file song, const char *extension, bool has_peer) {
    ctq_buffer exported = test_save(&song, extension);
    byte_view bytes = buffer_view(&exported);
    check_reads_back(&song, 0, bytes, 0);
    ctq_file copy = test_load(bytes);
    CHECK_TEXT(ctq_file_title(&copy), ctq_file_title(&song));
    CHECK_TEXT(ctq_file_author(&copy), ctq_file_author(&song));
    if (strcmp(extension, "prg") == 0) {
        ctq_buffer rsid = as_rsid(bytes);
        check_sounds_alike(&song, 0, play_in_libsidplayfp(buffer_view(&rsid), 0));
        ctq_buffer_free(&rsid);
    } else if (strcmp(extension, "sid") == 0) {
        check_sounds_alike(&song, 0, play_in_libsidplayfp(bytes, 0));
    } else if (has_peer) {
        check_sounds_alike(&song, 0, peer_render(&peer_gme, bytes, 0, GME_SECONDS, SIDE_MID));
    }
    ctq_file_free(&copy);
    ctq_buffer_free(&exported);
    ctq_file_free(&song);
}

TEST(the_2a03_example_as_nsf) {
    prove(test_load_path("examples/2a03.ctq"), "nsf", true);
}

TEST(the_2a03_example_as_vgz) {
    prove(test_load_path("examples/2a03.ctq"), "vgz", false); // libgme's VGM has no 2A03
}

TEST(the_sn76489_example_as_vgm) {
    prove(test_load_path("examples/sn76489.ctq"), "vgm", true);
}

// One chip's part of the piece for all four, stretched to three minutes. Each time round it is in
// another key, so that no lane merely repeats.
static ctq_file three_minutes_of(const char *kind) {
    enum { STEPS = 25, SECOND_VERSE = 3 };
    ctq_file song = test_load_path("examples/lanterns.ctq");
    ctq_module *module = song.module;
    for (uint32_t chip = module->chip_count; chip-- > 0;)
        if (module->chips[chip].kind != ctq_chip_kind_find(kind))
            CHECK(ctq_module_remove_chip(module, chip, NULL));
    module->chips[0].level = 100;
    ctq_order *orders = module->songs[0]->orders;
    uint32_t played = orders[0].length;
    ctq_song_set_length(module, module->songs[0], STEPS, CTQ_NO_LOOP);
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_step steps[STEPS];
        for (uint32_t i = 0; i < STEPS; i++) {
            steps[i] = orders[track].steps[(SECOND_VERSE + i) % played];
            steps[i].transpose = (int8_t)(steps[i].empty ? 0 : (SECOND_VERSE + i) / played);
        }
        memcpy(orders[track].steps, steps, sizeof steps);
    }
    CHECK(test_length(&song, 0).time > 180 * CTQ_SECOND);
    return song;
}

TEST(three_minutes_of_a_standard_song_fit_a_c64) {
    prove(three_minutes_of("sid-std"), "sid", true);
    prove(three_minutes_of("sid-std"), "prg", true);
}

TEST(three_minutes_of_a_standard_song_fit_a_vgm) {
    prove(three_minutes_of("sn76489-std"), "vgm", true);
}

// Hard restarts, and a pulse sweep.
static ctq_file sid_song(int calls) {
    return test_song("title \"Lead\"\nauthor \"chiptrq\"\nchip sid-20g4\n"
                     "song calls %d\norder loop 01\n00 01 02 00\n01 01+05 02+05 01+12\n"
                     "pattern 1 01\n00 C-4 01\n03 E-4\n06 OFF\n0C G-4\n10 A-4\n12 OFF\n"
                     "pattern 1 02\n00 C-2 01\n04 OFF\n10 G-2\n18 OFF\n"
                     "table sid-20g4 instruments\n01 08 A8 80 00 00 04 02 02\n"
                     "table sid-20g4 super\n00 0F 00\n"
                     "table sid-20g4 wave\n02 DF 81\n03 00 41\n04 7F 03\n"
                     "table sid-20g4 pulse\n01 04 20 1F 08\n02 FF 20 9F 04\n",
                     calls);
}

TEST(a_sid_song_as_sid) {
    prove(sid_song(1), "sid", true);
}

TEST(a_multispeed_sid_song_as_prg) {
    prove(sid_song(2), "prg", true);
}

#define TWO_SONGS(second)                                \
    "chip 2a03\ntable 2a03 instruments\n00 00 F0 FF\n"   \
    "song\norder loop 00\n00 | 01 00 00 00 00\n"         \
    "song " second "\norder stop\n00 | 02 01 00 00 00\n" \
    "pattern A 01\n00 C-4 00\n08 E-4\npattern A 02\n00 G-4 00\n04 OFF\n"

TEST(an_nsf_holds_every_song_or_the_one_asked_for) {
    ctq_file file = test_song(TWO_SONGS(""));
    ctq_buffer all = test_save(&file, "nsf");
    ctq_buffer one = {0};
    ctq_report report = {0};
    CHECK(ctq_file_save(&file, "nsf", &(ctq_save_options){.one_song = true, .song = 1}, &one,
                        &report));
    CHECK_CONTAINS(report.notes[0], "cycles a frame");
    check_reads_back(&file, 0, buffer_view(&all), 0);
    check_reads_back(&file, 1, buffer_view(&all), 1);
    check_reads_back(&file, 1, buffer_view(&one), 0);
    ctq_buffer_free(&all);
    ctq_buffer_free(&one);
    ctq_file_free(&file);
}

TEST(an_nsf_refuses_songs_at_two_rates) {
    ctq_file file = test_song(TWO_SONGS("rate 100"));
    ctq_buffer out = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_save(&file, "nsf", &(ctq_save_options){0}, &out, &report));
    CHECK_CONTAINS(report.notes[0], "song 1 has 100.0 calls a second");
    ctq_buffer_free(&out);
    ctq_file_free(&file);
}

TEST(a_tune_that_streams_samples_is_not_exported) {
    ctq_buffer psid = tune_psid(BYTES(RTS), BYTES(0xa2, 60, STX(0xd418), 0xca, 0xd0, 0xfa, RTS));
    ctq_file file = tune_load(&psid);
    ctq_buffer out = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_save(&file, "prg", &(ctq_save_options){0}, &out, &report));
    CHECK_CONTAINS(report.error, "streams samples through register $18");
    ctq_buffer_free(&out);
    ctq_file_free(&file);
}

TEST(a_muted_track_is_silent_in_an_export) {
    ctq_file file = test_song(TWO_SONGS(""));
    for (int muted = 0; muted < 2; muted++) {
        file.module->songs[0]->orders[0].off = muted;
        ctq_buffer nsf = test_save(&file, "nsf");
        signal_buffer heard = peer_render(&peer_chiptrq, buffer_view(&nsf), 0, 1, SIDE_MID);
        CHECK_EQ(measure_rms(signal_part(heard, 0.5, 1)) < 0.001, muted);
        signal_free(&heard);
        ctq_buffer_free(&nsf);
    }
    ctq_file_free(&file);
}
