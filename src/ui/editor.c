#include "src/ui/editor.h"

#include "src/ui/document/document.h"
#include "src/ui/edit_view.h"
#include "src/ui/grid/window.h"
#include "src/ui/play_view/play_view.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

editor *editor_new(const ui_settings *settings, ctq_report *report) {
    editor *ed = calloc(1, sizeof *ed);
    if (!ed) {
        ctq_fail_memory(report);
        return NULL;
    }
    ed->settings = settings;
    ed->view = &edit_view;
    ed->colours = theme_default();
    keymap_reset(&ed->keys);
    for (uint32_t i = 0; i < OPTION_COUNT; i++)
        ed->options[i] = option_kind_at(i)->initial;
    ed->play = (playback){.synced = -1, .solo = NO_TRACK, .live_track = NO_TRACK};
    ed->playlist = play_view_new(report);
    ed->play.engine = ed->playlist ? engine_open(&settings->sound, report) : NULL;
    if (!ed->play.engine) {
        play_view_free(ed->playlist);
        free(ed);
        return NULL;
    }
    return ed;
}

void editor_free(editor *ed) {
    if (!ed)
        return;
    page_close(ed);
    engine_close(ed->play.engine);
    document_close(&ed->doc);
    canvas_free(&ed->canvas);
    play_view_free(ed->playlist);
    grid_state_free(&ed->grid);
    free(ed);
}

static void set_message(editor *ed, bool is_error, const char *format, va_list arguments) {
    char text[sizeof ed->message];
    vsnprintf(text, sizeof text, format, arguments);
    ctq_clean_text(ed->message, sizeof ed->message, text, sizeof text);
    ed->message_is_error = is_error;
}

void editor_say(editor *ed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(ed, false, format, arguments);
    va_end(arguments);
}

bool editor_warn(editor *ed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_message(ed, true, format, arguments);
    va_end(arguments);
    return false;
}

bool editor_report(editor *ed, const char *subject, const ctq_report *report) {
    bool failed = report->error[0];
    if (!failed && report->note_count == 0)
        return true;
    ed->report = *report;
    if (!failed && ed->message[0])
        subject = ed->message;
    uint32_t more = report->note_count + report->notes_dropped - !failed;
    char rest[CTQ_NAME_SIZE] = "";
    if (more > 0)
        snprintf(rest, sizeof rest, " (:messages has %u more)", more);
    editor_say(ed, "%s%s%s%s", subject ? subject : "", subject ? ": " : "",
               failed ? report->error : report->notes[0], rest);
    ed->message_is_error = failed;
    return !failed;
}

int clamp(int value, int min, int max) {
    return value > max ? (max < min ? min : max) : value < min ? min : value;
}

void tell_line(ui_teller *tell, const char *line) {
    ctq_report report = {0};
    ctq_fail(&report, "%s", line);
    if (line[0])
        tell(NULL, &report);
}
