#include "src/ui/pattern/effects.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/entry.h"
#include "src/ui/pattern/pattern.h"

#include <ctype.h>
#include <string.h>

enum { EFFECT_LENGTH = 3 };

void page_add_effect(editor *ed, const ctq_command *command, const char *label, const char *name) {
    const char *example = command->example;
    bool is_typed =
        example && example[0] == command->key && strspn(example + 1, "0123456789ABCDEF") == 2;
    page_add(ed, label,
             is_typed ? LINE("effect %.*s", EFFECT_LENGTH, example)
                      : LINE("effect %c", command->key),
             0, "%s%s%s%s%s", name ? name : "", name ? ": " : "", example ? example : "",
             example ? "; " : "", command->hint);
}

static grid_value first_effect(const editor *ed) {
    return cell_value(track_of(ed, ed->at.track), CTQ_EMPTY_CELL, PART_EFFECT);
}

// The cursor must stay on its row while an effect is chosen.
static void go_to_pattern(editor *ed) {
    window_focus(ed, WINDOW_PATTERN, 0);
    ed->play.following = false;
}

static bool can_fade(const editor *ed) {
    return first_effect(ed).kind->has_volume || value_command_meaning(first_effect(ed), CTQ_VOLUME);
}

static void fill_effects(editor *ed) {
    const ctq_command *command;
    if (can_fade(ed))
        page_add(ed, "    fade", "fade", 0, "writes volumes that fall to silence over %d rows",
                 ed->grid.mark.on ? window_marked(ed).size.row : bar_rows(ed));
    for (uint32_t i = 0; (command = value_command_at(first_effect(ed), i)); i++)
        page_add_effect(ed, command, LINE("%cxx %s", command->key, command->name), NULL);
}

// The cursor's own column; from further left, the one that has this command, or the first free.
static int part_for_effect(const editor *ed, char key) {
    if (ed->at.part >= PART_EFFECT)
        return ed->at.part;
    int found = -1;
    for (int part = CELL_PARTS - 1; part >= PART_EFFECT; part--) {
        grid_value v = pattern_window.get(ed, pattern_point(ed, part));
        if (v.type == VALUE_COMMAND && v.extra == key)
            return part;
        if (v.type == VALUE_COMMAND && value_is_blank(v))
            found = part;
    }
    return found;
}

// A letter alone moves the cursor to the effect, and leaves its digits to be typed.
static void enter_effect(editor *ed, const char *text) {
    const ctq_command *command = value_command(first_effect(ed), toupper((unsigned char)text[0]));
    int argument = 0;
    if (!command) {
        editor_warn(ed, "That is no command of this chip; %s lists them",
                    keymap_label(&ed->keys, "effect").text);
        return;
    }
    if (text[1] && !command_hex(ed, text + 1, 0, command->max, &argument))
        return;
    int part = part_for_effect(ed, command->key);
    if (part < 0) {
        editor_warn(ed, "This cell has no room for another effect");
        return;
    }
    grid_value v = first_effect(ed);
    v.extra = (uint8_t)command->key;
    v.value = argument;
    window_put(ed, pattern_point(ed, part), v);
    ed->grid.last_entered[VALUE_COMMAND] = v;
    if (text[1] || command->max == 0) {
        char meaning[CTQ_LINE_SIZE];
        explain_command(ed, v, meaning, sizeof meaning);
        editor_say(ed, "%s", meaning);
        entry_audition(ed);
    } else {
        ed->options[OPTION_COMPACT] = false;
        ed->at.part = part;
        ed->grid.typing = (typing){1, v};
    }
}

void choose_effect(editor *ed, const char *text) {
    static const page_kind effects = {"Effects", "Enter enters the example", fill_effects,
                                      .stays = false};
    ctq_track t = track_of(ed, ed->at.track);
    go_to_pattern(ed);
    if (*text)
        enter_effect(ed, text);
    else
        page_open(ed, &effects, 0,
                  LINE("for %s of %s", t.kind->voices[t.voice].name, t.kind->title));
}

// A part of the track's cell on a row of the window, which may lie in a later step.
static grid_point point_on(const editor *ed, int row, int part) {
    return (grid_point){row, ed->at.track * CELL_PARTS + part};
}

static grid_value value_on(const editor *ed, int row, int part) {
    return pattern_window.get(ed, point_on(ed, row, part));
}

static int volume_part(const editor *ed) {
    return first_effect(ed).kind->has_volume ? PART_VOLUME : PART_EFFECT;
}

// A volume command gives way to any other command, and to an instrument that would be lost.
static bool put_loudness(editor *ed, int row, int level, int full) {
    grid_value old = value_on(ed, row, volume_part(ed)), v = old;
    bool crowded =
        pattern_has_one_command(ed) && !value_is_blank(value_on(ed, row, PART_INSTRUMENT));
    if (crowded || !value_set_loudness(&v, level, full) ||
        (!value_is_blank(old) && old.extra != v.extra))
        return false;
    window_put(ed, point_on(ed, row, volume_part(ed)), v);
    return true;
}

// A volume lasts until the next, unless each sample brings its own. So after the fade the note is
// cut and the volume put back, and the notes that follow sound as they did. At a step's end that is
// done on the fade's own last row, since any step may come next. False if there is no room.
static bool end_fade(editor *ed, int row, int volume) {
    const ctq_chip_kind *kind = first_effect(ed).kind;
    if (!kind->has_volume && ctq_table_has_samples(&kind->tables[CTQ_INSTRUMENTS]))
        return true;
    grid_value next = value_on(ed, row, volume_part(ed)), as_volume = next;
    if (pattern_position(ed, ed->at.track, row).row == 0)
        row--;
    else if (!value_is_blank(next) && value_set_loudness(&as_volume, 0, 1) &&
             as_volume.extra == next.extra)
        return true;
    grid_value note = value_on(ed, row, PART_NOTE);
    if (value_is_blank(note) || note.value == CTQ_NOTE_RELEASE) {
        note.value = CTQ_NOTE_OFF;
        window_put(ed, point_on(ed, row, PART_NOTE), note);
    }
    return put_loudness(ed, row, volume, CTQ_FULL_VOLUME);
}

static int volume_on(editor *ed, int row) {
    int cursor_row = ed->at.row;
    ed->at.row = row;
    grid_value in_force = value_in_force(ed, PART_VOLUME);
    ed->at.row = cursor_row;
    return value_is_blank(in_force) ? CTQ_FULL_VOLUME : in_force.value;
}

void fade_note(editor *ed, const char *text) {
    go_to_pattern(ed);
    block marked = window_marked(ed);
    int first = marked.start.row, rows = ed->grid.mark.on ? marked.size.row : bar_rows(ed);
    if (*text && !command_choice(ed, text, (choices){.min = 2, .max = CTQ_MAX_ROWS}, &rows))
        return;
    if (!can_fade(ed)) {
        editor_warn(ed, "This voice has no volume to fade; :help fade says what it can do");
        return;
    }
    // Unless its length was asked for, it ends at the next note, or with the step.
    for (int row = 1; row < rows; row++) {
        order_position when = pattern_position(ed, ed->at.track, first + row);
        bool ends = when.row == 0 || value_has_number(value_on(ed, first + row, PART_NOTE));
        if (when.step < 0 || (ends && !*text && !ed->grid.mark.on))
            rows = row;
    }
    if (rows < 2) {
        editor_warn(ed, "A fade needs two rows or more, before the next note or the step's end");
        return;
    }
    int volume = volume_on(ed, first), skipped = 0;
    for (int row = 0; row < rows; row++)
        skipped +=
            !put_loudness(ed, first + row, volume * (rows - 1 - row), CTQ_FULL_VOLUME * (rows - 1));
    bool restored = end_fade(ed, first + rows, volume);
    ed->grid.mark.on = false;
    editor_say(ed, "Faded over %d rows%s%s", rows,
               skipped > 0 ? ", except on those that had no room" : "",
               restored ? "" : "; the next note needs a volume, or it will be silent");
}
