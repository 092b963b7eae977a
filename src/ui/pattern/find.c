#include "src/ui/pattern/find.h"

#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/pattern/pattern.h"

#include <string.h>
#include <strings.h>

// A cell of the song.
typedef struct {
    int track;
    order_position when;
} place;

typedef void cell_visitor(editor *ed, const search *s, place at, void *user);

// Takes "in block", "in track" or "in song". With none, it is the block if one is marked.
static bool take_scope(editor *ed, const char *text, search *s) {
    enum { BLOCK, TRACK, SONG };
    static const char *const scopes[] = {"block", "track", "song", NULL};
    char word[CTQ_NAME_SIZE];
    bool has_block = ed->grid.mark.on && ed->at.window == WINDOW_PATTERN;
    int scope = has_block ? BLOCK : SONG;
    const char *rest = command_word(text, word, sizeof word);
    if (*text && !command_choice(ed, strcasecmp(word, "in") == 0 && *rest ? rest : text,
                                 (choices){.words = scopes}, &scope))
        return false;
    if (scope == BLOCK && !has_block)
        return editor_warn(ed, "Mark a block first, with %s or Shift and the arrows",
                           keymap_label(&ed->keys, "mark").text);
    s->first_track = scope == TRACK ? ed->at.track : 0;
    s->last_track = scope == TRACK ? ed->at.track : CTQ_MAX_TRACKS;
    s->last_part = CELL_PARTS - 1;
    if (scope == BLOCK) {
        block b = window_marked(ed);
        int last = b.start.column + b.size.column - 1;
        *s = (search){s->query,
                      true,
                      b.start.column / CELL_PARTS,
                      last / CELL_PARTS,
                      b.start.column % CELL_PARTS,
                      last % CELL_PARTS,
                      .rows = b.size.row};
        for (int track = s->first_track; track <= s->last_track; track++)
            s->starts[track] = pattern_position(ed, track, b.start.row);
    }
    return true;
}

static uint32_t parts_searched(const search *s, int track) {
    int first = track == s->first_track ? s->first_part : 0;
    int last = track == s->last_track ? s->last_part : CELL_PARTS - 1;
    return (2U << last) - (1U << first);
}

static int match(const editor *ed, const search *s, place at) {
    return query_match(&s->query, track_of(ed, at.track), pattern_cell(ed, at.track, at.when),
                       parts_searched(s, at.track));
}

static void visit_track(editor *ed, const search *s, int track, cell_visitor *visit, void *user) {
    int steps = order_of(ed, track)->length;
    order_position start = s->starts[track];
    for (int row = 0; row < s->rows && start.step < steps; row++, start.row++) {
        place at = {track, position_carried(ed, track, start, false)};
        if (at.when.step >= 0 && match(ed, s, at) >= 0)
            visit(ed, s, at, user);
    }
    for (int step = 0; s->rows == 0 && step < steps; step++) {
        const ctq_pattern *pattern = pattern_of(ed, track, step);
        for (place at = {track, {.step = step}}; pattern && at.when.row < pattern->length;
             at.when.row++)
            if (match(ed, s, at) >= 0)
                visit(ed, s, at, user);
    }
}

static void visit_matches(editor *ed, const search *s, cell_visitor *visit, void *user) {
    for (int track = s->first_track; track <= s->last_track && track < track_count(ed); track++)
        visit_track(ed, s, track, visit, user);
}

// Finding.

// Cells are in the order in which they are read: by step, then row, then track.
static int rank(place at) {
    return (at.when.step * CTQ_MAX_ROWS + at.when.row) * CTQ_MAX_TRACKS + at.track;
}

typedef struct {
    int from, direction;
    place nearest;
    int distance;      // of the nearest, round the song's end
    int count, before; // matches in all, and before `from`
} finder;

static void keep_nearest(editor *ed, const search *s, place at, void *user) {
    enum { ALL_CELLS = CTQ_MAX_STEPS * CTQ_MAX_ROWS * CTQ_MAX_TRACKS };
    (void)ed, (void)s;
    finder *f = user;
    int distance = ((rank(at) - f->from) * f->direction + ALL_CELLS) % ALL_CELLS;
    f->before += rank(at) < f->from;
    if (f->count++ == 0 || distance < f->distance) {
        f->nearest = at;
        f->distance = distance;
    }
}

static void find_from(editor *ed, int offset, int direction) {
    const search *s = &ed->pattern.search;
    place here = {ed->at.track, pattern_position(ed, ed->at.track, ed->at.row)};
    finder f = {.from = clamp(rank(here), 0, INT32_MAX) + offset, .direction = direction};
    visit_matches(ed, s, keep_nearest, &f);
    if (f.count == 0) {
        editor_warn(ed, "Nothing matches");
        return;
    }
    window_focus(ed, WINDOW_PATTERN, 0);
    ed->play.following = ed->grid.mark.on = ed->at.on_master = false;
    ed->at.track = f.nearest.track;
    ed->at.step = f.nearest.when.step;
    ed->at.row = f.nearest.when.row;
    ed->at.part = match(ed, s, f.nearest);
    int number = ((direction > 0 ? f.before : f.before - (f.distance > 0)) + f.count) % f.count;
    editor_say(ed, "Match %d of %d; %s finds the next, and :replace changes them", number + 1,
               f.count, keymap_label(&ed->keys, "find-next").text);
}

void find_cell(editor *ed, const char *text) {
    search s = {.asked = true};
    if (!(text = query_parse(ed, text, -1, &s.query)) || !take_scope(ed, text, &s))
        return;
    ed->pattern.search = s;
    find_from(ed, 0, 1);
}

void find_again(editor *ed, int direction) {
    if (ed->pattern.search.asked)
        find_from(ed, direction, direction);
    else
        prompt_open(ed, "find ");
}

// Replacing. The new cells go into a copy of the module, so a pattern that plays on many steps
// changes once.

typedef struct {
    cell_query wanted;
    ctq_module *copy;
    int changed, misfits;
} replacer;

static void replace_one(editor *ed, const search *s, place at, void *user) {
    replacer *r = user;
    ctq_step step = order_of(ed, at.track)->steps[at.when.step];
    ctq_pattern *pattern = &ctq_track_patterns(r->copy, (uint32_t)at.track)[step.pattern];
    ctq_cell old = pattern_cell(ed, at.track, at.when), cell = old;
    if (step.empty || at.when.row >= pattern->length)
        return;
    bool fits = query_replace(&s->query, &r->wanted, track_of(ed, at.track), &cell,
                              parts_searched(s, at.track));
    ctq_cell *kept = &pattern->cells[at.when.row];
    r->misfits += !fits;
    if (fits && memcmp(kept, &old, sizeof old) == 0 && memcmp(&cell, &old, sizeof old) != 0) {
        *kept = cell;
        r->changed++;
    }
}

// Whether a pattern that has changed also plays outside what was searched.
static bool changed_elsewhere(const editor *ed, const search *s, const ctq_module *copy) {
    const ctq_module *module = ed->doc.file.module;
    for (int song = 0; song < (int)module->song_count; song++) {
        for (int track = 0; track < track_count(ed); track++) {
            const ctq_order *order = &module->songs[song]->orders[track];
            const ctq_pattern *before = ctq_track_patterns(module, (uint32_t)track),
                              *after = ctq_track_patterns(copy, (uint32_t)track);
            bool searched =
                song == ed->at.song && track >= s->first_track && track <= s->last_track;
            for (const ctq_step *step = order->steps;
                 !searched && step < order->steps + order->length; step++)
                if (!step->empty && before[step->pattern].length > 0 &&
                    memcmp(before[step->pattern].cells, after[step->pattern].cells,
                           before[step->pattern].length * sizeof(ctq_cell)) != 0)
                    return true;
        }
    }
    return false;
}

void replace_cells(editor *ed, const char *text) {
    char word[CTQ_NAME_SIZE];
    search s = {.asked = true};
    replacer r = {0};
    if (!(text = query_parse(ed, text, -1, &s.query)))
        return;
    const char *rest = command_word(text, word, sizeof word);
    if (strcasecmp(word, "with") == 0 || strcasecmp(word, "to") == 0)
        text = rest;
    if (!*text || strcasecmp(word, "in") == 0) {
        editor_warn(ed, "Say what with, as in :replace C-4 with D-4 in track");
        return;
    }
    if (!(text = query_parse(ed, text, s.query.named, &r.wanted)) || !take_scope(ed, text, &s))
        return;
    r.copy = ctq_module_copy(ed->doc.file.module);
    if (!r.copy) {
        editor_warn(ed, "Out of memory");
        return;
    }
    visit_matches(ed, &s, replace_one, &r);
    if (r.changed + r.misfits == 0)
        editor_warn(ed, "Nothing matches, or it is so already");
    else
        editor_say(ed, "Changed %d cell%s%s%s", r.changed, r.changed == 1 ? "" : "s",
                   changed_elsewhere(ed, &s, r.copy)
                       ? ", in patterns that other tracks or songs play too"
                       : "",
                   r.misfits > 0 ? LINE("; left %d where the new value cannot go", r.misfits) : "");
    if (r.changed > 0)
        editor_adopt(ed, r.copy);
    else
        ctq_module_free(r.copy);
}
