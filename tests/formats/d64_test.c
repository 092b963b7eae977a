#include "formats/d64/layout.h"
#include "tests/formats/jch/samples.h"

#include <stdio.h>

enum { MAP = 0x16500, DIRECTORY = MAP + SECTOR_SIZE, FREE_ON_A_NEW_DISK = 664 };

static bool add_file(ctq_buffer *disk, const char *name, byte_view bytes, ctq_report *report) {
    d64_directory directory;
    CHECK(d64_list(buffer_view(disk), &directory, NULL));
    return d64_write(disk, &directory, d64_find(&directory, name), name, bytes, report);
}

static ctq_buffer disk_of(const char *first, const char *second) {
    ctq_buffer disk = {0};
    d64_format(&disk, "TEST");
    CHECK(add_file(&disk, "NOTES", (byte_view){(const uint8_t *)"\x01\x08text", 6}, NULL));
    for (uint32_t i = 0; i < (second ? 2U : 1U); i++) {
        ctq_buffer song = sample_work_file(i ? "20.G4" : "21.G5");
        CHECK(add_file(&disk, i ? second : first, buffer_view(&song), NULL));
        ctq_buffer_free(&song);
    }
    return disk;
}

static ctq_file load_from(const ctq_buffer *disk, ctq_load_options options) {
    ctq_file file;
    ctq_report report = {0};
    CHECK_THAT(ctq_file_load(&file, disk->bytes, disk->size, &options, &report), "%s",
               report.error);
    return file;
}

static bool save_to(const ctq_buffer *disk, const char *member, const ctq_file *file,
                    ctq_buffer *out, ctq_report *report) {
    ctq_save_options options = {
        .member = member, .existing = disk->bytes, .existing_size = disk->size};
    return ctq_file_save(file, "d64", &options, out, report);
}

static uint32_t blocks_free(const ctq_buffer *disk) {
    uint32_t count = 0;
    for (uint32_t track = 1; track <= TRACKS; track++)
        count += track == DIRECTORY_TRACK ? 0 : disk->bytes[MAP + track * MAP_TRACK_SIZE];
    return count;
}

TEST(a_disk_lists_its_files_and_what_they_are) {
    ctq_buffer disk = disk_of("FIRST SONG", "second");
    ctq_file file = load_from(&disk, (ctq_load_options){.list_only = true});
    CHECK_EQ(file.member_count, 3);
    CHECK_TEXT(file.members[0].kind, "program");
    CHECK_EQ(file.members[0].size, 6);
    CHECK_TEXT(file.members[2].name, "SECOND");
    CHECK_TEXT(file.members[2].kind, "JCH work file, 20.G4");
    CHECK_EQ(blocks_free(&disk), FREE_ON_A_NEW_DISK - 1 - 2 * 28);
    ctq_file_free(&file);
    ctq_buffer_free(&disk);
}

TEST(a_name_picks_a_file_in_either_case) {
    ctq_buffer disk = disk_of("FIRST SONG", "SECOND");
    ctq_file file = load_from(&disk, (ctq_load_options){.member = "second"});
    CHECK_TEXT(file.module->chips[0].kind->name, "sid-20g4");
    ctq_report report;
    CHECK_CONTAINS(load_error(buffer_view(&disk), "third", &report), "no file named \"third\"");
    CHECK_CONTAINS(load_error(buffer_view(&disk), NULL, &report), "2 songs");
    ctq_file_free(&file);
    ctq_buffer_free(&disk);
}

TEST(a_disks_only_song_needs_no_name) {
    ctq_buffer disk = disk_of("SONG", NULL);
    CHECK(buffer_extend(&disk, 683)); // error bytes
    ctq_file file = load_from(&disk, (ctq_load_options){0});
    CHECK_TEXT(file.module->title, "A SAMPLE");
    ctq_file_free(&file);
    ctq_buffer_free(&disk);
}

TEST(a_save_replaces_one_file_and_keeps_the_others) {
    ctq_buffer disk = disk_of("FIRST", "SECOND");
    ctq_file file = load_from(&disk, (ctq_load_options){.member = "FIRST"});
    ctq_pattern *added = &ctq_track_patterns(file.module, 0)[9];
    CHECK(ctq_pattern_resize(added, 1));
    added->cells[0].note = 40;
    ctq_buffer saved = {0};
    CHECK(save_to(&disk, "FIRST", &file, &saved, NULL));
    CHECK_EQ(blocks_free(&saved), blocks_free(&disk) - 7);
    ctq_file first = load_from(&saved, (ctq_load_options){.member = "FIRST"});
    CHECK_EQ(ctq_track_patterns(first.module, 0)[9].cells[0].note, 40);

    d64_directory directory;
    ctq_buffer second = {0};
    ctq_buffer original = sample_work_file("20.G4");
    CHECK(d64_list(buffer_view(&saved), &directory, NULL));
    CHECK(d64_read(buffer_view(&saved), d64_find(&directory, "SECOND"), &second, NULL));
    CHECK(second.size == original.size && memcmp(second.bytes, original.bytes, second.size) == 0);
    ctq_file_free(&file);
    ctq_file_free(&first);
    ctq_buffer *buffers[] = {&disk, &saved, &second, &original};
    for (size_t i = 0; i < 4; i++)
        ctq_buffer_free(buffers[i]);
}

TEST(a_file_that_is_locked_or_no_work_file_is_not_replaced) {
    ctq_buffer disk = disk_of("SONG", NULL);
    ctq_file file = load_from(&disk, (ctq_load_options){0});
    file.module->title[0] = 'B';
    disk.bytes[DIRECTORY + ENTRY_SIZE + ENTRY_TYPE] |= TYPE_LOCKED;
    const char *const cases[][2] = {
        {"NOTES", "no work file"}, {"SONG", "locked"}, {"A*", "plain signs"}};
    for (size_t i = 0; i < 3; i++) {
        ctq_report report = {0};
        ctq_buffer out = {0};
        CHECK(!save_to(&disk, cases[i][0], &file, &out, &report));
        CHECK_CONTAINS(report.error, cases[i][1]);
        ctq_buffer_free(&out);
    }
    ctq_file_free(&file);
    ctq_buffer_free(&disk);
}

TEST(a_map_that_calls_a_used_sector_free_does_no_harm) {
    ctq_buffer disk = disk_of("SONG", NULL);
    ctq_buffer blank = {0};
    d64_format(&blank, "TEST");
    memcpy(disk.bytes + MAP, blank.bytes + MAP, SECTOR_SIZE);
    CHECK(add_file(&disk, "ZEROS", (byte_view){blank.bytes, 20000}, NULL));
    ctq_file file = load_from(&disk, (ctq_load_options){.member = "SONG"});
    ctq_file_free(&file);
    ctq_buffer_free(&blank);
    ctq_buffer_free(&disk);
}

TEST(the_directory_and_the_disk_fill_up) {
    ctq_buffer disk = {0};
    ctq_buffer zeros = {0};
    ctq_report report = {0};
    d64_format(&disk, "TEST");
    CHECK(buffer_extend(&zeros, FREE_ON_A_NEW_DISK * SECTOR_DATA));
    for (uint32_t i = 0; i <= 144; i++) {
        char name[D64_NAME_SIZE];
        snprintf(name, sizeof name, "FILE %u", i);
        CHECK_EQ(add_file(&disk, name, (byte_view){zeros.bytes, 3}, &report), i < 144);
    }
    CHECK_TEXT(report.error, "the directory is full");
    report = (ctq_report){0};
    CHECK(!add_file(&disk, "FILE 0", buffer_view(&zeros), &report));
    CHECK_TEXT(report.error, "the disk is full");
    ctq_buffer_free(&zeros);
    ctq_buffer_free(&disk);
}

TEST(a_broken_chain_ends_with_its_place) {
    ctq_report report;
    ctq_buffer disk = disk_of("SONG", NULL);
    d64_place first = d64_place_at(buffer_view(&disk), DIRECTORY + ENTRY_SIZE + ENTRY_START);
    uint8_t *link = disk.bytes + d64_sector_number(first) * SECTOR_SIZE;
    memcpy(link, &first, PLACE_SIZE);
    CHECK_CONTAINS(load_error(buffer_view(&disk), "SONG", &report), "SONG: its sector chain loops");
    CHECK_CONTAINS(load_error(buffer_view(&disk), NULL, &report), "SONG: its sector chain loops");
    link[0] = 36;
    CHECK_CONTAINS(load_error(buffer_view(&disk), "SONG", &report),
                   "leaves the disk, for track 36");
    put_hex(disk.bytes + DIRECTORY, "12 01");
    CHECK_CONTAINS(load_error(buffer_view(&disk), "SONG", &report),
                   "the directory: its sector chain loops, at track 18, sector 1");
    CHECK_CONTAINS(load_error((byte_view){disk.bytes, 100000}, NULL, &report), "100000 bytes");
    ctq_buffer_free(&disk);
}

TEST(a_separator_line_and_an_unclosed_file_do_not_stop_the_listing) {
    ctq_buffer disk = disk_of("SONG", "HALF");
    disk.bytes[DIRECTORY + ENTRY_START] = 99;
    disk.bytes[DIRECTORY + 2 * ENTRY_SIZE + ENTRY_TYPE] = D64_PRG;
    ctq_file listed = load_from(&disk, (ctq_load_options){.list_only = true});
    CHECK_EQ(listed.member_count, 3);
    CHECK_CONTAINS(listed.members[0].kind, "damaged");
    CHECK_TEXT(listed.members[1].kind, "JCH work file, 21.G5");
    CHECK_TEXT(listed.members[2].kind, "never closed");
    ctq_file song = load_from(&disk, (ctq_load_options){0});
    CHECK_TEXT(song.module->chips[0].kind->name, "sid-21g5");
    ctq_file_free(&song);
    ctq_file_free(&listed);
    ctq_buffer_free(&disk);
}

TEST(a_save_keeps_off_sectors_that_are_marked_bad) {
    enum { SECTORS = 683, READ_ERROR = 5 };
    ctq_buffer disk = disk_of("SONG", NULL), saved = {0};
    ctq_file song = load_from(&disk, (ctq_load_options){0});
    for (uint32_t sector = 0; sector < SECTORS; sector++)
        buffer_u8(&disk,
                  sector % 2 && (sector < MAP / SECTOR_SIZE || sector > MAP / SECTOR_SIZE + 1)
                      ? READ_ERROR
                      : 1);
    CHECK(save_to(&disk, "COPY", &song, &saved, NULL));
    CHECK_EQ(saved.size, disk.size);
    CHECK(blocks_free(&saved) < blocks_free(&disk));
    for (size_t sector = 0; sector < SECTORS; sector++)
        CHECK(disk.bytes[SECTORS * SECTOR_SIZE + sector] == 1 ||
              memcmp(&saved.bytes[sector * SECTOR_SIZE], &disk.bytes[sector * SECTOR_SIZE],
                     SECTOR_SIZE) == 0);
    ctq_file_free(&song);
    ctq_buffer_free(&saved);
    ctq_buffer_free(&disk);
}
