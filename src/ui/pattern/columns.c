#include "src/ui/pattern/columns.h"

#include "src/ui/document/change.h"

bool kind_has_part(const ctq_chip_kind *kind, int part) {
    return part == PART_VOLUME ? kind->has_volume : part <= PART_EFFECT + kind->more_effects;
}

grid_value cell_value(ctq_track track, ctq_cell cell, int part) {
    const ctq_table_kind *instruments = &track.kind->tables[CTQ_INSTRUMENTS];
    grid_value v = {.digits = 2,
                    .blank = CTQ_NONE,
                    .kind = track.kind,
                    .voice = &track.kind->voices[track.voice]};
    if (!kind_has_part(track.kind, part)) {
        v.type = VALUE_ABSENT;
        v.value = v.blank;
    } else if (part == PART_NOTE) {
        v.type = VALUE_NOTE;
        v.value = cell.note;
        v.extra = cell.tie;
        v.max = v.voice->last_note;
    } else if (part == PART_INSTRUMENT) {
        v.type = VALUE_INSTRUMENT;
        v.value = cell.instrument;
        v.max = clamp(instruments->row_count, 1, CTQ_NONE) - 1;
        v.first_number = instruments->first_number;
    } else if (part == PART_VOLUME) {
        v.type = VALUE_VOLUME;
        v.value = cell.has_volume ? cell.volume : v.blank;
        v.max = CTQ_FULL_VOLUME;
        v.digits = 1;
    } else {
        ctq_effect effect = ctq_cell_effect(cell, (uint32_t)(part - PART_EFFECT));
        v.type = VALUE_COMMAND;
        v.value = effect.argument;
        v.extra = (uint8_t)effect.command;
        v.blank = 0;
    }
    return v;
}

void cell_set_value(ctq_cell *cell, int part, grid_value v) {
    if (part == PART_NOTE) {
        cell->note = (uint8_t)v.value;
        cell->tie = v.extra && v.value <= CTQ_LAST_NOTE;
    } else if (part == PART_INSTRUMENT) {
        cell->instrument = (uint8_t)v.value;
    } else if (part == PART_VOLUME) {
        cell->has_volume = !value_is_blank(v);
        cell->volume = cell->has_volume ? (uint8_t)v.value : 0;
    } else {
        ctq_cell_set_effect(cell, (uint32_t)(part - PART_EFFECT),
                            (ctq_effect){(char)v.extra, (uint8_t)v.value});
    }
}

int effects_shown(const editor *ed, int track) {
    int most = 1 + track_of(ed, track).kind->more_effects;
    return clamp(song_of(ed)->effect_columns[track],
                 clamp(ed->at.effects_used.counts[track], 1, most), most);
}

bool column_is_shown(const editor *ed, int column) {
    int track = column / CELL_PARTS, part = column % CELL_PARTS;
    if (ed->options[OPTION_COMPACT])
        return part == PART_NOTE;
    return kind_has_part(track_of(ed, track).kind, part) &&
           part < PART_EFFECT + effects_shown(ed, track);
}

int column_beside(const editor *ed, int column, int direction, bool round) {
    int count = track_count(ed) * CELL_PARTS;
    for (int next = column + direction; round || (next >= 0 && next < count); next += direction)
        if (column_is_shown(ed, (next + count) % count))
            return (next + count) % count;
    return column;
}

int columns_marked(const editor *ed, int first, int count) {
    int last = first + count - 1, cell = last - last % CELL_PARTS;
    for (int column = last + 1; column < cell + CELL_PARTS; column++)
        if (column_is_shown(ed, column))
            return count;
    return first <= cell ? cell + CELL_PARTS - first : count;
}

// How many effects this column holds in the patterns that the track plays. It can clear them.
static int effects_in_column(const editor *ed, int track, int column, bool clearing) {
    bool seen[CTQ_MAX_PATTERNS] = {false};
    const ctq_order *order = order_of(ed, track);
    int count = 0;
    for (int step = 0; step < order->length; step++) {
        ctq_pattern *pattern = pattern_of(ed, track, step);
        if (!pattern || seen[order->steps[step].pattern])
            continue;
        seen[order->steps[step].pattern] = true;
        for (int row = 0; row < pattern->length; row++) {
            count += ctq_cell_effect(pattern->cells[row], (uint32_t)column).command != 0;
            if (clearing)
                ctq_cell_set_effect(&pattern->cells[row], (uint32_t)column, (ctq_effect){0});
        }
    }
    return count;
}

static void count_effects_used(editor *ed) {
    uint64_t state = ed->doc.history ? ctq_history_state(ed->doc.history) : 0;
    if (ed->at.effects_used.known && ed->at.effects_used.state == state &&
        ed->at.effects_used.song == ed->at.song)
        return;
    for (int track = 0; track < track_count(ed); track++) {
        bool seen[CTQ_MAX_PATTERNS] = {false};
        const ctq_order *order = order_of(ed, track);
        int most = 1 + track_of(ed, track).kind->more_effects, used = 1;
        for (int step = 0; step < order->length && used < most; step++) {
            if (order->steps[step].empty || seen[order->steps[step].pattern])
                continue;
            seen[order->steps[step].pattern] = true;
            used = clamp((int)ctq_pattern_effects(pattern_of(ed, track, step)), used, most);
        }
        ed->at.effects_used.counts[track] = (uint8_t)used;
    }
    ed->at.effects_used.known = true;
    ed->at.effects_used.state = state;
    ed->at.effects_used.song = ed->at.song;
}

void columns_settle(editor *ed) {
    count_effects_used(ed);
    while (!column_is_shown(ed, ed->at.track * CELL_PARTS + ed->at.part))
        ed->at.part--;
}

static void show_effect_columns(editor *ed, int count) {
    editor_change(ed);
    song_of(ed)->effect_columns[ed->at.track] = (uint8_t)(count > 1 ? count : 0);
    editor_say(ed, "This track has %d effect column%s", count, count == 1 ? "" : "s");
}

void add_effect_column(editor *ed) {
    const ctq_chip_kind *kind = track_of(ed, ed->at.track).kind;
    int shown = effects_shown(ed, ed->at.track);
    if (shown > kind->more_effects) {
        editor_warn(ed, "%s has room for %d effect%s in a cell", kind->title, shown,
                    shown == 1 ? "" : "s");
        return;
    }
    show_effect_columns(ed, shown + 1);
    ed->options[OPTION_COMPACT] = false;
    if (ed->at.part >= PART_EFFECT)
        ed->at.part = PART_EFFECT + shown;
}

void remove_effect_column(editor *ed) {
    int last = effects_shown(ed, ed->at.track) - 1;
    if (last == 0) {
        editor_warn(ed, "A track keeps one effect column; %s shows notes only",
                    keymap_label(&ed->keys, "compact").text);
        return;
    }
    int lost = effects_in_column(ed, ed->at.track, last, false);
    if (lost > 0 && !prompt_confirm(ed, "The last column holds %d effect%s. Delete %s? (y or n)",
                                    lost, lost == 1 ? "" : "s", lost == 1 ? "it" : "them"))
        return;
    show_effect_columns(ed, last);
    effects_in_column(ed, ed->at.track, last, true);
}
