// Files of every format as people have them: misnamed, packed, padded, and with any title.

#include "formats/format.h"
#include "tests/harness/specimens.h"

#include <stdio.h>
#include <zlib.h>

enum { FRAMES = 20 };

// The first frames' writes and uploads, as one number.
static uint32_t music_of(const ctq_file *file) {
    ctq_source *source = ctq_file_open(file, 0, NULL);
    uLong sum = 0;
    for (uint32_t at = 0; at < FRAMES; at++) {
        ctq_frame frame;
        CHECK(source->next(source, &frame, NULL) != CTQ_FAILED);
        for (uint32_t i = 0; i < frame.write_count; i++)
            sum = crc32(sum, (const uint8_t *)&frame.writes[i], sizeof frame.writes[i]);
        // An NSF uploads all of its address space, padding and all.
        for (uint32_t i = 0; i < frame.upload_count && strcmp(file->format, "nsf") != 0; i++)
            sum = crc32(sum, frame.uploads[i].bytes, frame.uploads[i].size);
    }
    ctq_source_free(source);
    return (uint32_t)sum;
}

static void check_alike(const ctq_file *clean, byte_view bytes, const char *name, const char *how) {
    ctq_file file;
    ctq_report report = {0};
    ctq_load_options options = {.name = name};
    bool loaded = ctq_file_load(&file, bytes.bytes, bytes.size, &options, &report);
    CHECK_THAT(loaded, "%s, %s: %s", clean->format, how, report.error);
    CHECK_THAT(!file.module == !clean->module && music_of(&file) == music_of(clean) &&
                   strcmp(ctq_file_title(&file), ctq_file_title(clean)) == 0,
               "%s, %s: it is another song", clean->format, how);
    ctq_file_free(&file);
}

static void rename_it(const char *name, byte_view bytes) {
    static const char *const names[] = {"-", "SONG.SID", "mod.song", "a.Tr2", "a.trk", "a.prg.txt"};
    ctq_file clean = test_load(bytes);
    check_alike(&clean, bytes, name, "under its own name");
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        check_alike(&clean, bytes, names[i], names[i]);
    ctq_file_free(&clean);
}

TEST(every_format_loads_under_any_name) {
    visit_specimens(rename_it);
}

static void gzip_it(const char *name, byte_view bytes) {
    ctq_file clean = test_load(bytes);
    ctq_buffer packed = {0};
    CHECK(format_gzip(bytes, &packed, NULL));
    check_alike(&clean, buffer_view(&packed), name, "gzipped");
    ctq_buffer_free(&packed);
    ctq_file_free(&clean);
}

TEST(every_format_loads_gzipped) {
    visit_specimens(gzip_it);
}

static void pad_it(const char *name, byte_view bytes) {
    static const struct {
        uint8_t filler;
        size_t block;
        const char *how;
    } paddings[] = {{0x1a, 128, "padded by XMODEM"},
                    {0x1a, 1024, "padded by YMODEM"},
                    {0, 512, "padded to a sector"},
                    {0, 32768, "padded with zeros by an emulator"},
                    {0xff, 32768, "padded by a flash cartridge"}};
    ctq_file clean = test_load(bytes);
    for (size_t i = 0; i < sizeof paddings / sizeof paddings[0]; i++) {
        bool is_text = strcmp(clean.format, "ctq") == 0;
        if (is_text && paddings[i].filler == 0xff)
            continue;
        ctq_buffer padded = {0};
        size_t size = paddings[i].block - bytes.size % paddings[i].block;
        buffer_put(&padded, bytes.bytes, bytes.size);
        memset(buffer_extend(&padded, size), paddings[i].filler, size);
        check_alike(&clean, buffer_view(&padded), name, paddings[i].how);
        ctq_buffer_free(&padded);
    }
    ctq_file_free(&clean);
}

TEST(every_format_loads_padded) {
    visit_specimens(pad_it);
}

// Lays other bytes over the start of the title, in a format that keeps it as 8-bit text.
// False if it does not.
static bool check_title(const char *name, byte_view bytes, const char *old, const char *stored,
                        const char *shown) {
    size_t at = 0;
    while (at < bytes.size && !view_matches(bytes, at, old))
        at++;
    if (at == bytes.size)
        return false;
    ctq_buffer changed = {0};
    buffer_put(&changed, bytes.bytes, bytes.size);
    memcpy(changed.bytes + at, stored, strlen(stored));
    ctq_file file = test_load(buffer_view(&changed));
    CHECK_THAT(strncmp(ctq_file_title(&file), shown, strlen(shown)) == 0, "%s: the title is \"%s\"",
               name, ctq_file_title(&file));
    ctq_file_free(&file);
    ctq_buffer_free(&changed);
    return true;
}

static void retitle_it(const char *name, byte_view bytes) {
    ctq_file clean = test_load(bytes);
    bool in_utf_16 = strcmp(clean.format, "vgm") == 0;
    bool titled = strncmp(ctq_file_title(&clean), SPECIMEN_TITLE, strlen(SPECIMEN_TITLE)) == 0;
    ctq_file_free(&clean);
    bool found = check_title(name, bytes, SPECIMEN_TITLE, "S\xf8ren \xc5s", "Søren Ås");
    CHECK_THAT(found == (titled && !in_utf_16), "%s: its title is %s", name,
               found ? "not read" : "not where the test can change it");
    check_title(name, bytes, SPECIMEN_TITLE, "a\x1b[2J\a\x7f../'", "a [2J  ../'");
}

TEST(a_title_is_read_as_latin_1_and_loses_its_control_codes) {
    visit_specimens(retitle_it);
}

static void shift_its_title(const char *name, byte_view bytes) {
    CHECK(check_title(name, bytes, "A SAMPLE", "A\xc2\xda\xa0Z", "Abz Z"));
}

TEST(a_work_files_title_is_read_as_petscii) {
    visit_seeds("work", shift_its_title);
}
