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

TEST(songs_with_other_samples_in_one_place_export_together) {
    ctq_buffer nsf = banked_nsf(BYTES(STA(0x5ffc), PLAY_SAMPLE), BYTES(RTS));
    ctq_file file = tune_load(&nsf);
    ctq_buffer exported = test_save(&file, "nsf");
    for (uint32_t song = 0; song < ctq_file_song_count(&file); song++)
        check_reads_back(&file, song, buffer_view(&exported), song);
    ctq_buffer_free(&exported);
    ctq_file_free(&file);
}

enum { AND = 0x29 };

TEST(a_tune_that_swaps_its_samples_as_it_plays_is_exported) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), BYTES(INC(0x10), LDA_FROM(0x10), AND, 3, STA(0x5ffc),
                                                  POKE(0x4015, 0), PLAY_SAMPLE));
    nsf.bytes[NSF_SONGS] = 1;
    ctq_file file = tune_load(&nsf);
    for (int vgm = 0; vgm < 2; vgm++) {
        ctq_buffer exported = test_save(&file, vgm ? "vgm" : "nsf");
        check_reads_back(&file, 0, buffer_view(&exported), 0);
        ctq_buffer_free(&exported);
    }
    ctq_file_free(&file);
}

TEST(a_driver_reads_the_length_counters_and_the_frame_flag) {
    // Lengths of 2 and 10 half frames; the triangle is on, but has no note.
    ctq_buffer nsf = banked_nsf(BYTES(POKE(0x4017, 0), POKE(0x4003, 0x18), POKE(0x400f, 0), RTS),
                                BYTES(SHOW(0x4015), RTS));
    ctq_file file = tune_load(&nsf);
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, "0:02=09");
    CHECK_TEXT(tune_frame(&file, 0, 2).writes, "0:02=48");
    CHECK_TEXT(tune_frame(&file, 0, 6).writes, "0:02=40");
    ctq_file_free(&file);
}

TEST(an_nsf_has_its_cartridges_chips_and_the_mmc5s_extras) {
    ctq_buffer nsf = banked_nsf(
        BYTES(RTS), BYTES(POKE(0xb002, 0x81), POKE(0x5205, 200), POKE(0x5206, 3), LDA_FROM(0x5205),
                          STA(0x5c00), LDA_FROM(0x5206), STA(0x5015), SHOW(0x5c00), RTS));
    nsf.bytes[NSF_EXPANSIONS] = 0x09;
    ctq_file file = tune_load(&nsf);
    CHECK_TEXT(tune_frame(&file, 0, 0).writes, "1:0a=81 2:15=02 0:02=58");
    ctq_file_free(&file);
}

static void put_chunk(ctq_buffer *file, const char *name, byte_view data) {
    buffer_le32(file, (uint32_t)data.size);
    buffer_put(file, name, 4);
    buffer_put(file, data.bytes, data.size);
}

static void check_metadata(ctq_buffer *bytes) {
    put_chunk(bytes, "auth", BYTES('G', 0xc3, 0xa9, 0, 'M', 'e', 0));
    put_chunk(bytes, "tlbl", BYTES('a', 0, 'b', 0));
    put_chunk(bytes, "time", BYTES(0xff, 0xff, 0xff, 0xff, WORD(2500), 0, 0));
    put_chunk(bytes, "NEND", (byte_view){0});
    ctq_file file = tune_load(bytes);
    CHECK_TEXT(ctq_file_title(&file), "Gé");
    CHECK_TEXT(ctq_file_author(&file), "Me");
    CHECK_TEXT(ctq_file_song_name(&file, 1), "b");
    CHECK_EQ(test_length(&file, 1).time, CTQ_SECOND * 5 / 2);
    CHECK_EQ(test_length(&file, 0).ending, CTQ_ENDLESS);
    CHECK_CONTAINS(tune_frame(&file, 1, 151).writes, "0:00=30");
    ctq_file_free(&file);
}

#define DRONE POKE(0x4000, 0xbf), POKE(0x4002, 0xfd), POKE(0x4003, 0), RTS

static ctq_buffer nsfe(void) {
    ctq_buffer bytes = {0};
    buffer_put(&bytes, "NSFE", 4);
    put_chunk(&bytes, "INFO", BYTES(WORD(0x8000), WORD(0x8001), WORD(0x8000), 0, 0, 2, 0));
    put_chunk(&bytes, "DATA", BYTES(RTS, DRONE));
    return bytes;
}

TEST(metadata_gives_titles_and_times_in_an_nsfe_and_after_an_nsfs_rom) {
    for (uint8_t version = 1; version <= 2; version++) {
        ctq_buffer nsf = banked_nsf(BYTES(DRONE), BYTES(RTS));
        nsf.bytes[NSF_VERSION] = version;
        nsf.bytes[NSF_FEATURES + 2] = 4 * NES_BANK_SIZE >> 8;
        check_metadata(&nsf);
    }
    ctq_buffer bytes = nsfe();
    check_metadata(&bytes);
}

TEST(an_nsfe_that_is_cut_short_or_needs_an_unknown_chunk_is_refused) {
    ctq_buffer bytes = nsfe();
    put_chunk(&bytes, "WARP", BYTES(1));
    tune_check_fails(&bytes, "\"WARP\", which is unknown");
    bytes = nsfe();
    bytes.size--;
    tune_check_fails(&bytes, "DATA chunk is missing or cut short");
}

static void check_refused(size_t offset, uint8_t value, const char *cause) {
    ctq_buffer nsf = banked_nsf(BYTES(RTS), BYTES(RTS));
    nsf.bytes[NSF_BANKS + 1] = 0;
    nsf.bytes[offset] = value;
    tune_check_fails(&nsf, cause);
}

TEST(an_nsf_that_cannot_play_is_refused_by_name) {
    check_refused(NSF_EXPANSIONS, 0x05, "does not have: FDS");
    check_refused(NSF_LOAD + 1, 0xd0, "4096 bytes over the top of memory");
    check_refused(NSF_LOAD + 1, 0x10, "below the ROM");
    check_refused(NSF_SONGS, 0, "no songs");
    check_refused(NSF_HEADER_SIZE, 0x02, "init routine: the 6502 jams");
}
