// Ctrl-S on files that are packed or misnamed.

#include "formats/archive.h"
#include "formats/format.h"
#include "tests/harness/specimens.h"
#include "tests/src/ui/scripted_editor.h"

// Opens the bytes under a name, types a note, saves, and returns what the file then holds.
static ctq_buffer saved_over(const char *name, byte_view bytes, const char *message) {
    script_close(script_open(NULL)); // for its scratch folder
    CHECK(disk_write(name, bytes, NULL));
    editor *ed = script_open(name);
    script_type(ed, "b<Ctrl-S>");
    CHECK_CONTAINS(ed->message, message);
    script_close(ed);
    return test_read(name);
}

static void save_disk(const char *name, byte_view disk) {
    ctq_buffer clean = saved_over(name, disk, "Saved");
    CHECK(clean.size == disk.size && memcmp(clean.bytes, disk.bytes, disk.size) != 0);
    ctq_buffer misnamed = saved_over("DISK.IMG", disk, "Saved");
    CHECK(misnamed.size == clean.size && memcmp(misnamed.bytes, clean.bytes, clean.size) == 0);

    ctq_buffer packed = {0};
    ctq_buffer unpacked = {0};
    char inner[CTQ_NAME_SIZE];
    CHECK(format_gzip(disk, &packed, NULL));
    ctq_buffer repacked = saved_over("disk.d64.gz", buffer_view(&packed), "Saved");
    CHECK(archive_open(buffer_view(&repacked), &unpacked, inner, NULL));
    CHECK(unpacked.size == clean.size && memcmp(unpacked.bytes, clean.bytes, clean.size) == 0);
    ctq_buffer *all[] = {&clean, &misnamed, &packed, &unpacked, &repacked};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        ctq_buffer_free(all[i]);
}

TEST(a_disk_stays_a_disk_under_any_name_and_gzipped) {
    visit_seeds("d64", save_disk);
}

TEST(a_zip_is_never_saved_over) {
    ctq_buffer zip = test_read("tests/fuzz/seeds/song-and-note.zip");
    ctq_buffer after = saved_over("song.zip", buffer_view(&zip), "another name");
    CHECK(after.size == zip.size && memcmp(after.bytes, zip.bytes, zip.size) == 0);
    ctq_buffer_free(&after);
    ctq_buffer_free(&zip);
}
