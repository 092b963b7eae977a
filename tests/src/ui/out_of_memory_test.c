#include "tests/harness/failing_alloc.h"
#include "tests/harness/songs.h"
#include "tests/src/ui/scripted_editor.h"

// Whichever allocation fails, the file on disk still loads, the next save writes the editor's song,
// and undo still leads back to the start.
TEST(out_of_memory_the_editor_loses_nothing) {
    editor *ed = script_open("song.ctq");
    script_type(ed, ":new sn76489<Enter>:save song.ctq<Enter>");
    ctq_module *start = test_copy(ed->doc.file.module);
    for (failing_alloc failure = {0}; failing_alloc_next(&failure);) {
        failing_alloc_begin(&failure);
        script_type(ed, "z<Ctrl-K><Ctrl-C><Esc><Ctrl-V><Ctrl-W><Ctrl-Z><Ctrl-Y><Ctrl-S>");
        failing_alloc_end(&failure);
        ctq_file file = test_load_path("song.ctq");
        ctq_file_free(&file);

        script_type(ed, "<Esc><Esc><Ctrl-S>");
        if (ed->prompt.mode != PROMPT_CLOSED) // it asks before writing over the file
            script_type(ed, "y");
        file = test_load_path("song.ctq");
        CHECK_THAT(test_same_module(file.module, ed->doc.file.module), "allocation %u",
                   failure.number);
        ctq_file_free(&file);

        script_type(ed, "<Ctrl-Z><Ctrl-Z><Ctrl-Z><Ctrl-Z><Home>");
        CHECK_THAT(test_same_module(ed->doc.file.module, start), "allocation %u", failure.number);
    }
    ctq_module_free(start);
    script_close(ed);
}
