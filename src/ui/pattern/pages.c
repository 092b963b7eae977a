#include "src/ui/pattern/pages.h"

#include "lib/player/tempo.h"
#include "src/ui/command.h"
#include "src/ui/grid/move.h"

static void fill_songs(editor *ed) {
    const ctq_module *module = ed->doc.file.module;
    for (uint32_t i = 0; i < module->song_count; i++) {
        const ctq_song *song = module->songs[i];
        page_add(ed, LINE("%02X %s", i, song->name), LINE("song %X", i), (int)i + 1,
                 "%d step%s, %.0f BPM", song->orders[0].length,
                 song->orders[0].length == 1 ? "" : "s", song_opening_bpm(module, i));
    }
    page_add_heading(ed, "More");
    page_add_action(ed, "Add", "add-song");
    page_add_action(ed, "Name", "song-name");
    page_add_action(ed, "Delete", "delete-song");
}

void open_songs(editor *ed) {
    static const page_kind songs = {"Songs", "Enter chooses", fill_songs, .stays = false};
    page_open(ed, &songs, 0, "");
    page_select_number(ed, ed->at.song + 1);
}

static void fill_sections(editor *ed) {
    for (int step = 0; step < order_of(ed, 0)->length; step++)
        if (song_of(ed)->master[step].name[0])
            page_add(ed, song_of(ed)->master[step].name, "", step + 1, "step %02X", step);
    page_add_heading(ed, "More");
    page_add_action(ed, "Name this step", "step-name");
}

static void choose_section(editor *ed, const page_item *item) {
    page_close(ed);
    if (item->number > 0)
        go_to_named_step(ed, item->number - 1);
    else
        command_run(ed, item->value);
}

void open_sections(editor *ed) {
    static const page_kind sections = {"Sections", "Enter goes there", fill_sections,
                                       .choose = choose_section};
    page_open(ed, &sections, 0, "");
    for (int step = 0; step <= ed->at.step; step++)
        page_select_number(ed, step + 1);
}

static void fill_patterns(editor *ed) {
    enum { NOTES_SHOWN = 10 };
    ctq_track t = track_of(ed, ed->at.track);
    const ctq_pattern *set = ctq_track_patterns(ed->doc.file.module, (uint32_t)ed->at.track);
    for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
        uint32_t uses = ctq_pattern_uses(ed->doc.file.module, (uint32_t)ed->at.track, i);
        char notes[NOTES_SHOWN * CTQ_NOTE_NAME_SIZE + 1] = "";
        if (uses == 0 && ctq_pattern_is_empty(&set[i]))
            continue;
        for (size_t row = 0, count = 0; row < set[i].length && count < NOTES_SHOWN; row++) {
            if (set[i].cells[row].note == CTQ_NONE)
                continue;
            char *name = notes + count++ * CTQ_NOTE_NAME_SIZE;
            ctq_note_name(&t.kind->voices[t.voice], set[i].cells[row].note, name);
            name[CTQ_NOTE_NAME_SIZE - 1] = ' ';
        }
        page_add(ed, LINE("%02X", i), LINE("pattern %02X", i), (int)i, "%3u use%s  %s", uses,
                 uses == 1 ? " " : "s", ctq_pattern_is_empty(&set[i]) ? "empty" : notes);
    }
}

void open_patterns(editor *ed) {
    static const page_kind patterns = {"Patterns", "Enter puts it on this step", fill_patterns,
                                       .stays = false};
    ctq_track t = track_of(ed, ed->at.track);
    page_open(ed, &patterns, 0, LINE("for %s", t.kind->voices[t.voice].name));
    page_select_number(ed, order_of(ed, ed->at.track)->steps[ed->at.step].pattern);
}

static void fill_clear_data(editor *ed) {
    page_add_heading(ed, "Purge what is unused");
    page_add(ed, "patterns", "purge patterns", 0, "that are in no song");
    page_add(ed, "instruments", "purge instruments", 0, "that are in no pattern");
    page_add(ed, "table rows", "purge tables", 0, "that nothing leads to");
    page_add_heading(ed, "Clear");
    page_add(ed, "this song", "clear-data song", 0, "its steps; the patterns stay");
    page_add(ed, "all songs", "clear-data songs", 0, "leaving one, of one step");
    page_add(ed, "all patterns", "clear-data patterns", 0, "of every chip");
    int tables = track_of(ed, ed->at.track).kind->table_count;
    for (int i = 0; i <= tables; i++) {
        const ctq_table_kind *kind = table_kind_of(ed, i < tables ? i : CTQ_SPEEDS);
        page_add(ed, kind->name, LINE("clear-data %s", kind->name), 0, "every row of %s",
                 kind->title);
    }
}

void open_clear_data(editor *ed) {
    static const page_kind clearing = {"Clear data", "Enter does it, and undo works",
                                       fill_clear_data, .stays = true};
    page_open(ed, &clearing, 0, "");
}
