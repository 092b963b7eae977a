#include "src/ui/document/change.h"

#include "src/ui/document/bpm.h"
#include "src/ui/document/fit.h"
#include "src/ui/playback/playback.h"

ctq_module *editor_change(editor *ed) {
    if (!ed->doc.locked)
        engine_lock(ed->play.engine);
    if (!ed->doc.uncommitted)
        ed->doc.change_place = editor_place(ed);
    ed->doc.locked = ed->doc.uncommitted = ed->doc.needs_autosave = true;
    return ed->doc.file.module;
}

void editor_adopt(editor *ed, ctq_module *copy) {
    ctq_module *module = editor_change(ed), old = *module;
    *module = *copy;
    module->sample_edits = old.sample_edits + 1;
    *copy = old;
    ctq_module_free(copy);
}

void editor_settle(editor *ed) {
    document *doc = &ed->doc;
    if (doc->locked)
        engine_unlock(ed->play.engine);
    doc->locked = false;
    // The digits of one value are one step.
    if (doc->uncommitted && ed->grid.typing.keys == 0 && !ed->dragging)
        doc->uncommitted = !ctq_history_commit(doc->history, doc->file.module, doc->change_place);
    if (doc->history && !doc->uncommitted)
        fit_check(ed);
    if (doc->file.module)
        keep_cursor_in_song(ed);
    if (doc->history)
        bpm_settle(ed);
    playback_settle(ed);
}

bool editor_is_modified(const editor *ed) {
    const document *doc = &ed->doc;
    return doc->history &&
           (doc->uncommitted || ctq_history_state(doc->history) != doc->saved_state);
}

void editor_undo(editor *ed, int direction) {
    uint64_t place;
    ctq_module *module = editor_change(ed);
    bool moved = direction < 0 ? ctq_history_undo(ed->doc.history, module, &place)
                               : ctq_history_redo(ed->doc.history, module, &place);
    if (!moved) {
        editor_say(ed, "Nothing to %s", direction < 0 ? "undo" : "redo");
        return;
    }
    if (!ed->play.following)
        editor_go_to(ed, place);
    ed->grid.mark.on = false;
    editor_say(ed, "%s: %s", direction < 0 ? "Undone" : "Redone",
               ctq_history_describe(ed->doc.history));
}
