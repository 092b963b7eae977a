#include "src/ui/grid/block.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/entry.h"
#include "src/ui/grid/move.h"
#include "src/ui/grid/window.h"
#include "src/ui/pattern/arrange.h"
#include "src/ui/pattern/pattern.h"

#include <math.h>
#include <stdlib.h>

static grid_value *value_at(const block *b, int row, int column) {
    return &b->values[row * b->size.column + column];
}

static int value_count(const block *b) {
    return b->size.row * b->size.column;
}

static grid_point point_of(const block *b, int index) {
    return (grid_point){b->start.row + index / b->size.column,
                        b->start.column + index % b->size.column};
}

static bool read_block(editor *ed, block *b) {
    b->values = calloc((size_t)value_count(b), sizeof *b->values);
    if (!b->values) {
        editor_warn(ed, "Out of memory");
        return false;
    }
    for (int i = 0; i < value_count(b); i++)
        b->values[i] = window_of(ed)->get(ed, point_of(b, i));
    return true;
}

static void write_block(editor *ed, block *b) {
    for (int i = 0; i < value_count(b); i++)
        window_put(ed, point_of(b, i), b->values[i]);
    free(b->values);
}

// With nothing marked: the cursor's cell in a pattern, and its whole row elsewhere.
static block block_to_copy(const editor *ed) {
    const window_kind *window = window_of(ed);
    block b = window_marked(ed);
    if (ed->grid.mark.on || ed->at.window == WINDOW_INFO)
        return b;
    b.whole_rows = window->group == 1;
    b.size.column = b.whole_rows ? window->size(ed).column : window->group;
    b.start.column -= b.start.column % b.size.column;
    return b;
}

static void clear(editor *ed, block b) {
    if (!read_block(ed, &b))
        return;
    for (int i = 0; i < value_count(&b); i++)
        b.values[i] = value_cleared(b.values[i]);
    write_block(ed, &b);
}

static bool copy(editor *ed) {
    block b = block_to_copy(ed);
    if (!read_block(ed, &b))
        return false;
    free(ed->grid.clipboard.values);
    ed->grid.clipboard = b;
    return true;
}

void block_copy(editor *ed) {
    if (copy(ed))
        editor_say(ed, "Copied %d row%s; %s pastes, and %s quits", ed->grid.clipboard.size.row,
                   ed->grid.clipboard.size.row == 1 ? "" : "s",
                   keymap_label(&ed->keys, "paste").text, keymap_label(&ed->keys, "quit").text);
    ed->grid.mark.on = false;
}

void block_cut(editor *ed) {
    if (copy(ed))
        clear(ed, block_to_copy(ed));
    ed->grid.mark.on = false;
}

void block_clear(editor *ed) {
    block b = window_marked(ed);
    grid_value v = window_value(ed);
    if (ed->grid.mark.on) {
        clear(ed, b);
        ed->grid.mark.on = false;
        return;
    }
    if (v.type == VALUE_LABEL && ed->at.window == WINDOW_TABLE) {
        ctq_module *module = editor_change(ed);
        ctq_row_clear(module, table_kind_of(ed, ed->at.table),
                      &table_of(ed, ed->at.table)[b.start.row]);
    } else if (!value_is_blank(v)) {
        ed->grid.last_cleared = v;
        if (v.type == VALUE_NOTE) // with its instrument and volume, or all that is hidden
            b.size.column = ed->options[OPTION_COMPACT] ? CELL_PARTS : PART_EFFECT;
        clear(ed, b);
    } else if (ed->options[OPTION_CLEAR_PASTES] && value_take(&v, ed->grid.last_cleared)) {
        window_put(ed, b.start, v);
    }
    if (ed->at.window == WINDOW_PATTERN)
        move_on_after_entry(ed);
}

// A master track's jump is not pasted: in another step it would change the song's order.
static bool is_pasted(grid_value from, grid_value over, int how) {
    if (!value_is_editable(from) || (from.type == VALUE_MASTER && from.extra == CTQ_MASTER_JUMP))
        return false;
    return how != PASTE_MERGE || (!value_is_blank(from) && value_is_blank(over));
}

// A block keeps its place in a cell, except that effects go to the effect column that is pointed
// at.
static grid_point paste_corner(const editor *ed, const block *from) {
    const window_kind *window = window_of(ed);
    grid_point corner = window_marked(ed).start;
    int own = from->start.column % window->group, wanted = corner.column % window->group;
    if (from->whole_rows || (from->size.column == window->size(ed).column && window->group == 1))
        corner.column = 0;
    else if (own < PART_EFFECT || wanted < PART_EFFECT || wanted + from->size.column > CELL_PARTS)
        corner.column += own - wanted;
    return corner;
}

// One driver's volume column is another's volume command, which is the column beside it.
static bool paste_volume(const block *to, int index, grid_value source) {
    const ctq_command *command =
        source.type == VALUE_COMMAND ? value_command(source, source.extra) : NULL;
    if (source.type != VALUE_VOLUME && !(command && command->meaning == CTQ_VOLUME))
        return false;
    int column = index % to->size.column + (command ? -1 : 1);
    if (column < 0 || column == to->size.column)
        return false;
    grid_value *beside = value_at(to, index / to->size.column, column);
    return value_is_blank(*beside) &&
           value_set_loudness(beside, source.value, command ? command->max : source.max);
}

static grid_value source_of(const block *to, const block *from, int index) {
    return *value_at(from, index / to->size.column, index % to->size.column);
}

// Returns how many values could not go in. A part that the block's own cells lack counts as empty.
static int paste_values(const block *to, const block *from, int how) {
    int misfits = 0;
    for (int i = 0; how != PASTE_MERGE && i < value_count(to); i++)
        if (value_is_lacking(source_of(to, from, i)) && to->values[i].kind)
            to->values[i] = value_cleared(to->values[i]);
    // From the right, so that a volume finds the effect column beside it filled or free.
    for (int i = value_count(to) - 1; i >= 0; i--) {
        grid_value source = source_of(to, from, i), *v = &to->values[i];
        bool wanted = value_is_lacking(*v) ? !value_is_blank(source) : value_is_editable(*v);
        if (!wanted || !is_pasted(source, *v, how) || value_take(v, source))
            continue;
        if (paste_volume(to, i, source))
            *v = value_cleared(*v);
        else
            misfits++;
    }
    return misfits;
}

void block_paste(editor *ed, int how) {
    const window_kind *window = window_of(ed);
    const block *from = &ed->grid.clipboard;
    if (!from->values) {
        editor_warn(ed, "Nothing has been copied");
        return;
    }
    block to = {.start = paste_corner(ed, from)};
    for (int row = 0; how == PASTE_INSERT && window->insert_row && row < from->size.row; row++)
        if (!window->insert_row(ed, to.start.row))
            return;
    grid_point size = window->size(ed);
    to.size = (grid_point){clamp(from->size.row, 1, size.row - to.start.row),
                           clamp(from->size.column, 1, size.column - to.start.column)};
    if (!read_block(ed, &to))
        return;
    int misfits = paste_values(&to, from, how);
    write_block(ed, &to);
    ed->grid.mark.on = false;
    if (misfits > 0)
        editor_warn(ed, "Left out %d value%s that cannot go here", misfits,
                    misfits == 1 ? "" : "s");
    if (ed->options[OPTION_PASTE_MOVES])
        move_past_rows(ed, to.start.row, to.size.row);
}

// Only a block's values of the highest rank are nudged: pitched notes, else other notes, else
// numbers.
static int rank(grid_value v) {
    return value_is_pitched(v) ? 2 : v.type == VALUE_NOTE ? 1 : v.type == VALUE_MASTER ? -1 : 0;
}

static void nudge(editor *ed, int by, bool far) {
    enum { HIGH_DIGIT = 0x10 };
    block b = window_marked(ed);
    if (!read_block(ed, &b))
        return;
    int moving = -1;
    for (int i = 0; i < value_count(&b); i++)
        moving = rank(b.values[i]) > moving ? rank(b.values[i]) : moving;
    for (grid_value *v = b.values; v < b.values + value_count(&b); v++) {
        int unit = !far                                                 ? 1
                   : value_is_pitched(*v) || v->type == VALUE_TRANSPOSE ? OCTAVE
                                                                        : HIGH_DIGIT;
        if (value_is_echo(*v) && !ed->grid.mark.on)
            v->value = clamp(v->value + by, CTQ_NOTE_ECHO, CTQ_LAST_ECHO);
        if (rank(*v) == moving && value_has_number(*v) && !value_set(v, v->value + by * unit)) {
            editor_warn(ed, "That would go out of range");
            free(b.values);
            return;
        }
    }
    grid_value one = b.values[0];
    write_block(ed, &b);
    if (ed->grid.mark.on || !value_has_number(one))
        return;
    ed->grid.last_entered[one.type] = one;
    if (one.type == VALUE_NOTE)
        entry_audition(ed);
}

void block_nudge(editor *ed, int by) {
    nudge(ed, by, false);
}

void block_nudge_far(editor *ed, int by) {
    nudge(ed, by, true);
}

void block_transpose(editor *ed, const char *text) {
    int by = 0;
    if (command_choice(ed, text, (choices){.min = INT8_MIN, .max = INT8_MAX}, &by))
        nudge(ed, by, false);
}

static bool read_marked(editor *ed, block *b) {
    *b = window_marked(ed);
    if (ed->grid.mark.on)
        return read_block(ed, b);
    editor_warn(ed, "Mark a block first, with %s or Shift and the arrows",
                keymap_label(&ed->keys, "mark").text);
    return false;
}

// False if the column's ends are not both numbers, or not the same command.
static bool interpolate_column(const block *b, int column) {
    int last = b->size.row - 1;
    grid_value from = *value_at(b, 0, column), to = *value_at(b, last, column);
    if (last < 2 || !value_has_number(from) || !value_has_number(to) ||
        (value_is_command(from) && from.extra != to.extra) ||
        (from.type == VALUE_INSTRUMENT && b->size.column > 1))
        return false;
    for (int row = 1; row < last; row++) {
        grid_value between = from;
        between.value = from.value + (int)lround((double)(to.value - from.value) * row / last);
        value_take(value_at(b, row, column), between);
    }
    return true;
}

void block_interpolate(editor *ed) {
    block b;
    if (!read_marked(ed, &b))
        return;
    bool any = false;
    for (int column = 0; column < b.size.column; column++)
        any |= interpolate_column(&b, column);
    write_block(ed, &b);
    if (!any)
        editor_warn(ed,
                    "The block needs a value on its first row and its last, in the same column");
}

void block_reverse(editor *ed) {
    block b;
    if (!read_marked(ed, &b))
        return;
    for (int i = 0; i < b.size.row / 2 * b.size.column; i++) {
        grid_value *mirror = value_at(&b, b.size.row - 1 - i / b.size.column, i % b.size.column);
        grid_value was = b.values[i];
        if (value_is_editable(was) && value_is_editable(*mirror)) {
            b.values[i] = *mirror;
            *mirror = was;
        }
    }
    write_block(ed, &b);
}

// Expanding pushes the block's second half out of it, and shrinking drops every other row.
void block_stretch(editor *ed, int direction) {
    block b;
    if (!read_marked(ed, &b))
        return;
    int lost = 0;
    for (int i = 0; i < value_count(&b); i++) {
        int row = i / b.size.column;
        lost += !value_is_blank(b.values[i]) && (direction > 0 ? 2 * row >= b.size.row : row % 2);
    }
    if (lost > 0)
        editor_warn(ed, "There was no room for %d value%s; %s undoes it", lost,
                    lost == 1 ? "" : "s", keymap_label(&ed->keys, "undo").text);
    for (int i = 0; i < value_count(&b); i++) {
        int index = direction > 0 ? value_count(&b) - 1 - i : i, row = index / b.size.column;
        int from = direction > 0 ? (row % 2 ? b.size.row : row / 2) : 2 * row;
        grid_value source = from < b.size.row ? *value_at(&b, from, index % b.size.column)
                                              : value_cleared(b.values[index]);
        value_take(&b.values[index], source);
    }
    write_block(ed, &b);
}

// Changes each instrument number in the block, and gives one to its first note.
void block_set_instrument(editor *ed, const char *text) {
    const ctq_table_kind *table = table_kind_of(ed, CTQ_INSTRUMENTS);
    int number = current_instrument(ed) + table->first_number;
    block b = window_marked(ed);
    if (ed->at.window != WINDOW_PATTERN) {
        editor_warn(ed, "That is for the pattern window");
        return;
    }
    if (*text && !command_hex(ed, text, table->first_number,
                              table->first_number + table->row_count - 1, &number))
        return;
    int end = b.start.column + b.size.column;
    for (int column = b.start.column - b.start.column % CELL_PARTS; column < end;
         column += CELL_PARTS) {
        bool given = false;
        for (int row = b.start.row; row < b.start.row + b.size.row; row++) {
            grid_point at = {row, column + PART_INSTRUMENT};
            grid_value v = pattern_window.get(ed, at),
                       note = pattern_window.get(ed, (grid_point){row, column});
            if (v.type == VALUE_ABSENT || v.kind != track_of(ed, ed->at.track).kind ||
                v.voice->own_instruments)
                break;
            bool no_room =
                pattern_has_one_command(ed) &&
                !value_is_blank(pattern_window.get(ed, (grid_point){row, column + PART_EFFECT}));
            bool wanted = !value_is_blank(v) || (!given && !no_room && value_has_number(note));
            if (wanted && value_set(&v, number - table->first_number))
                window_put(ed, at, v);
            given |= wanted;
        }
    }
}

static bool has_rows(editor *ed) {
    return window_of(ed)->insert_row || editor_warn(ed, "This window has no rows to move");
}

// A new step goes after the cursor, so that a song can grow at its end.
void block_insert_rows(editor *ed) {
    block marked = window_marked(ed);
    if (!has_rows(ed))
        return;
    if (ed->at.window != WINDOW_ARRANGER) {
        for (int i = 0; i < marked.size.row && window_of(ed)->insert_row(ed, marked.start.row); i++)
            continue;
    } else {
        ed->grid.mark.on = false;
        add_step(ed, STEP_SAME);
    }
}

void block_delete_rows(editor *ed) {
    block marked = window_marked(ed);
    if (!has_rows(ed))
        return;
    for (int i = 0; i < marked.size.row && window_of(ed)->delete_row(ed, marked.start.row); i++)
        continue;
    ed->grid.mark.on = false;
}

void block_rotate(editor *ed, const char *text) {
    static const char *const directions[] = {"up", "down", NULL};
    int down = 0;
    if (has_rows(ed) && command_choice(ed, text, (choices){.words = directions}, &down))
        window_of(ed)->rotate(ed, down);
}
