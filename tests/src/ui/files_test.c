// Paths that must not cost the user a song, or the use of the editor.

#include "tests/harness/specimens.h"
#include "tests/src/ui/scripted_editor.h"

#include <stdio.h>

static void write_onto_disk(const char *name, byte_view disk) {
    script_close(script_open(NULL)); // for its scratch folder
    CHECK(disk_write(name, disk, NULL) && disk_write("other.d64", disk, NULL));
    editor *ed = script_open(name);
    script_type(ed, "b:export other.d64:song<Enter>");
    CHECK_EQ(ed->prompt.mode, PROMPT_QUESTION);
    script_type(ed, "n:save other.d64:SONG<Enter>");
    CHECK_EQ(ed->prompt.mode, PROMPT_QUESTION);
    script_type(ed, "n");
    ctq_buffer after = test_read("other.d64");
    CHECK(after.size == disk.size && memcmp(after.bytes, disk.bytes, disk.size) == 0);
    script_type(ed, ":save other.d64:NEW<Enter>");
    CHECK_CONTAINS(ed->message, "Saved");
    ctq_buffer_free(&after);
    script_close(ed);
}

TEST(a_song_on_a_disk_image_is_not_replaced_unasked) {
    visit_seeds("d64", write_onto_disk);
}

static void leave_work_on_disk(const char *name, byte_view disk) {
    (void)name;
    script_close(script_open(NULL));
    CHECK(disk_write("work.d64", disk, NULL));
    editor *ed = script_open("work.d64:SONG");
    script_type(ed, "b");
    autosave_keep(ed->doc.autosave);
    CHECK(autosave_now(ed->doc.autosave, ed->doc.file.module, NULL));
    script_close(ed);
    ed = script_open("./work.d64:song");
    CHECK_CONTAINS(ed->prompt.text, "unsaved work");
    script_close(ed);
}

TEST(work_on_a_disk_image_is_offered_back_in_any_letter_case) {
    visit_seeds("d64", leave_work_on_disk);
}

TEST(a_piped_song_is_not_saved_to_the_screen) {
    CHECK(freopen("examples/2a03.ctq", "r", stdin));
    editor *ed = script_open("-");
    script_type(ed, "b:save -<Enter>");
    CHECK_TEXT(ed->doc.path, "-.ctq");
    CHECK(ed->doc.on_disk);
    script_close(ed);
}

TEST(the_editor_never_waits_to_read_a_pipe) {
    static const char *const commands[] = {":open ", ":load-kit ", ":import-sample ",
                                           ":take-instrument "};
    editor *ed = script_open(NULL);
    CHECK(mkfifo("pipe", S_IRWXU) == 0);
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        script_type(ed, commands[i]);
        script_type(ed, "pipe<Enter>");
        CHECK_CONTAINS(ed->message, "not an ordinary file");
        script_type(ed, commands[i]);
        script_type(ed, "-<Enter>");
        CHECK_CONTAINS(ed->message, "Standard input");
    }
    script_close(ed);
}
