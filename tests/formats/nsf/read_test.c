#include "formats/nsf/nsf.h"
#include "tests/formats/machines/tunes.h"
#include "tests/formats/replay/proof.h"

// Init is at $8000 and play at $8100, in a ROM whose other banks are filled with their numbers.
static ctq_buffer banked_nsf(byte_view init, byte_view play) {
    ctq_buffer nsf = {0};
    buffer_text(&nsf, NSF_SIGNATURE "\x01\x03\x01", NSF_HEADER_SIZE + 4 * NES_BANK_SIZE, 0);
    CHECK(!nsf.failed);
    memcpy(nsf.bytes + NSF_LOAD, (uint8_t[]){WORD(0x8000), WORD(0x8000), WORD(0x8100)}, 6);
    nsf.bytes[NSF_BANKS + 1] = 1;
    uint8_t *rom = nsf.bytes + NSF_HEADER_SIZE;
    for (int bank = 1; bank < 4; bank++)
        memset(rom + bank * NES_BANK_SIZE, bank, NES_BANK_SIZE);
    memcpy(rom, init.bytes, init.size);
    memcpy(rom + 0x100, play.bytes, play.size);
    return nsf;
}

static void check_play(byte_view play, const char *writes) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), play);
    ctq_file file = tune_load(&nsf);
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, writes);
    ctq_file_free(&file);
}

TEST(nsf_init_gets_the_song_and_the_region) {
    ctq_buffer nsf = banked_nsf(BYTES(STA(0x4002), STX(0x4006), RTS), BYTES(RTS));
    nsf.bytes[NSF_REGION] = NSF_PAL;
    ctq_file file = tune_load(&nsf);
    CHECK_CONTAINS(tune_frame(&file, 2, -1).writes, "0:15=0f 0:17=40 0:02=02 0:06=01");
    CHECK_NEAR(tune_frame(&file, 2, 0).duration, 1e9 / 50.007, 1000);
    ctq_file_free(&file);
}

TEST(an_nsf_is_called_at_the_rate_in_its_header) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), BYTES(RTS));
    memcpy(nsf.bytes + NSF_NTSC_SPEED, (uint8_t[]){WORD(4000)}, 2);
    ctq_file file = tune_load(&nsf);
    CHECK_NEAR(tune_frame(&file, 0, 5).duration, 4e6, 600);
    ctq_file_free(&file);
}

#define SHOW(address) LDA_FROM(address), STA(0x4002)

TEST(nsf_banks_switch_and_missing_ones_are_zero) {
    check_play(
        BYTES(SHOW(0x9000), POKE(0x5ff9, 3), SHOW(0x9fff), POKE(0x5ff9, 200), SHOW(0x9000), RTS),
        "0:02=01 0:02=03 0:02=00");
}

TEST(nes_rom_cannot_be_written_and_its_ram_is_mirrored) {
    check_play(BYTES(POKE(0x9000, 7), STA(0x0b00), STA(0x6000), SHOW(0x9000), SHOW(0x0300),
                     SHOW(0x6000), RTS),
               "0:02=01 0:02=07 0:02=07");
}

TEST(a_bank_switched_in_for_samples_is_uploaded_once) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), BYTES(POKE(0x5ffd, 2), RTS));
    ctq_file file = tune_load(&nsf);
    ctq_source *source = ctq_file_open(&file, 0, NULL);
    ctq_frame frame;
    source->next(source, &frame, NULL);
    source->next(source, &frame, NULL);
    CHECK(frame.upload_count == 1 && frame.uploads[0].address == 0x5000 &&
          frame.uploads[0].bytes[0] == 2);
    source->next(source, &frame, NULL);
    CHECK_EQ(frame.upload_count, 0);
    ctq_source_free(source);
    ctq_file_free(&file);
}

TEST(a_driver_can_ask_whether_a_sample_is_playing) {
    ctq_buffer nsf = banked_nsf(BYTES(POKE(0x4010, 15), POKE(0x4013, 10), POKE(0x4015, 0x10), RTS),
                                BYTES(SHOW(0x4015), RTS));
    ctq_file file = tune_load(&nsf);
    CHECK_TEXT(tune_frame(&file, 0, 2).writes, "0:02=10"); // 161 bytes last 2.3 frames
    CHECK_TEXT(tune_frame(&file, 0, 3).writes, "0:02=00");
    ctq_file_free(&file);
}

enum { ASL_A = 0x0a, TO_X = 0xaa, STA_INDEXED = 0x9d };
#define PLAY_SAMPLE POKE(0x4013, 4), POKE(0x4015, 0x10), RTS

TEST(each_song_of_an_exported_nsf_keeps_its_own_samples) {
    // Song n switches bank 2 in at $C000 + n * $1000, and plays from there.
    ctq_buffer nsf = banked_nsf(BYTES(TO_X, ASL_A, ASL_A, ASL_A, ASL_A, ASL_A, ASL_A, STA(0x4012),
                                      LDA(2), STA_INDEXED, WORD(0x5ffc), PLAY_SAMPLE),
                                BYTES(RTS));
    ctq_file file = tune_load(&nsf);
    ctq_buffer exported = test_save(&file, "nsf");
    for (uint32_t song = 0; song < ctq_file_song_count(&file); song++)
        check_reads_back(&file, song, buffer_view(&exported), song);
    ctq_buffer_free(&exported);
    ctq_file_free(&file);
}

TEST(songs_with_other_samples_in_one_place_export_only_one_at_a_time) {
    ctq_buffer nsf = banked_nsf(BYTES(STA(0x5ffc), PLAY_SAMPLE), BYTES(RTS));
    ctq_file file = tune_load(&nsf);
    ctq_buffer exported = {0};
    ctq_report report = {0};
    CHECK(!ctq_file_save(&file, "nsf", NULL, &exported, &report));
    CHECK_CONTAINS(report.error, "song 1 has other samples at $C000");
    CHECK(ctq_file_save(&file, "nsf", &(ctq_save_options){.one_song = true, .song = 1}, &exported,
                        NULL));
    check_reads_back(&file, 1, buffer_view(&exported), 0);
    ctq_buffer_free(&exported);
    ctq_file_free(&file);
}

static void check_refused(size_t offset, uint8_t value, const char *cause) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), BYTES(RTS));
    nsf.bytes[NSF_BANKS + 1] = 0;
    nsf.bytes[offset] = value;
    tune_check_fails(&nsf, cause);
}

TEST(an_nsf_that_cannot_play_is_refused_by_name) {
    check_refused(NSF_EXPANSIONS, 0x05, "VRC6, FDS");
    check_refused(NSF_LOAD + 1, 0xd0, "4096 bytes over the top of memory");
    check_refused(NSF_LOAD + 1, 0x10, "below the ROM");
    check_refused(NSF_SONGS, 0, "no songs");
    check_refused(NSF_HEADER_SIZE, 0x02, "init routine: the 6502 jams");
}
