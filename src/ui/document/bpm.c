// Timings are tried on copies of the song. In another format than ours, each copy is saved and
// loaded again in memory, and the tempo that comes back is what counts.

#include "src/ui/document/bpm.h"

#include "lib/player/tempo.h"
#include "src/ui/document/change.h"
#include "src/ui/document/document.h"
#include "src/ui/document/fit.h"
#include "src/ui/document/timing.h"

#include <math.h>
#include <stdlib.h>

enum { SLOWEST = 20, FASTEST = 999, MOST_FRAMES = CTQ_FIRST_FRACTION };
static const double EXACT = 0.05; // beats a minute

void bpm_settle(editor *ed) {
    document *doc = &ed->doc;
    uint64_t state = ctq_history_state(doc->history);
    if (doc->bpm > 0 && !doc->uncommitted && doc->bpm_state == state &&
        doc->bpm_song == ed->at.song)
        return;
    doc->bpm = song_opening_bpm(doc->file.module, (uint32_t)ed->at.song);
    doc->bpm_state = doc->uncommitted ? NEVER_SAVED : state;
    doc->bpm_song = ed->at.song;
}

typedef struct {
    const document *doc;
    uint32_t song;
    double wanted;
    timing old;
    bool asks_format;
    bool picks_speed;    // see format_picks_speed
    bool without_notes;  // the song has something else that its format cannot hold
    double format_tempo; // what the song last came back with, in place of its own; or 0
    double format_speed; // likewise
    uint32_t losses;     // how many notes the last trial got, if it lost something
    uint32_t old_losses; // and the song as it is
    timing best;
    double miss; // of `best`
} bpm_search;

static double expected_bpm(const bpm_search *s, const timing *t) {
    return t->tempo * 24 /
           (timing_average(t) * song_beat_rows(s->doc->file.module->songs[s->song]));
}

static void remove_notes(ctq_module *module) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
            ctq_pattern_resize(&ctq_track_patterns(module, track)[i], 0);
}

// What the song would play at; 0 if its format refuses the timing.
static double try_timing(bpm_search *s, const timing *t) {
    ctq_module *copy = ctq_module_copy(s->doc->file.module);
    ctq_file back = {0};
    ctq_report report = {0};
    double bpm = 0;
    bool others;
    bool written = copy && timing_write(copy, s->song, &s->old, t, &others, NULL);
    if (written && s->without_notes)
        remove_notes(copy);
    ctq_save_options only = {.one_song = s->doc->file.module->song_count > 1, .song = s->song};
    if (written && (!s->asks_format || fit_round_trip(s->doc, copy, &only, &back, &report))) {
        bpm = song_opening_bpm(copy, s->song);
        if (back.module) {
            back.module->region = copy->region;
            timing held = timing_read(back.module, 0);
            s->format_tempo = held.tempo;
            s->format_speed = timing_average(&held);
            back.module->songs[0]->beat_rows = copy->songs[s->song]->beat_rows;
            bpm = s->without_notes && t->source == FROM_COMMANDS ? expected_bpm(s, t)
                                                                 : song_opening_bpm(back.module, 0);
        }
    }
    s->losses = report.lost ? report.note_count : 0;
    ctq_file_free(&back);
    ctq_module_free(copy);
    return bpm;
}

// For the timing that was last tried.
static void consider(bpm_search *s, const timing *t, double bpm) {
    if (bpm > 0 && s->losses <= s->old_losses && fabs(bpm - s->wanted) < s->miss - EXACT / 10) {
        s->best = *t;
        s->miss = fabs(bpm - s->wanted);
    }
}

// The old timing with this average speed, or near it. False if a swing would be flattened.
static bool at_speed(const bpm_search *s, double speed, timing *t) {
    *t = s->old;
    if (t->count == 1) {
        t->speeds[0] = speed;
        return true;
    }
    bool swings = false;
    for (uint32_t i = 0; i < t->count; i++) {
        t->speeds[i] =
            fmax(1, fmin(MOST_FRAMES, round(s->old.speeds[i] * speed / timing_average(&s->old))));
        swings |= t->speeds[i] != t->speeds[0];
    }
    return swings;
}

// Aims the timing's tempo at `bpm`, and then moves it to what the format makes of that.
static double try_tempo(bpm_search *s, timing t, double bpm) {
    t.tempo *= bpm / expected_bpm(s, &t);
    double got = try_timing(s, &t);
    t.tempo *= got / bpm;
    if (fabs(t.tempo / s->old.tempo - 1) < 1e-3)
        t.tempo = s->old.tempo;
    if (got > 0 && s->losses > s->old_losses)
        got = try_timing(s, &t);
    consider(s, &t, got);
    return got;
}

// Whether the format keeps only the length of a row, so that no other speed brings other tempos.
static bool format_picks_speed(bpm_search *s) {
    double speed = timing_average(&s->old);
    timing t;
    if (!s->asks_format || !at_speed(s, speed + 1, &t))
        return false;
    t.tempo *= timing_average(&t) / speed;
    return try_timing(s, &t) > 0 && s->format_speed == speed;
}

// The song's own speed comes first, since its effects were written for that.
static void search_tempos(bpm_search *s) {
    double before = expected_bpm(s, &s->old);
    double got = try_tempo(s, s->old, s->wanted);
    if (fabs(got - before) < EXACT && fabs(s->wanted / before - 1) > 0.05)
        return; // the format has no tempo
    double enough = s->old.count > 1 ? s->wanted / 100 : EXACT;
    s->picks_speed = s->miss > enough && format_picks_speed(s);
    for (int i = 1; !s->picks_speed && i <= 2 * MOST_FRAMES && s->miss > enough; i++) {
        int step = i % 2 ? -(i / 2) : i / 2;
        double speed = round(timing_average(&s->old)) + step;
        timing t;
        if (speed >= 1 && speed <= MOST_FRAMES && at_speed(s, speed, &t))
            try_tempo(s, t, s->wanted);
    }
    // What is wanted may lie past the end of the format's range.
    double held = before, refused = s->wanted;
    while (got == 0 && s->miss > enough && fabs(held - refused) > EXACT) {
        double between = (held + refused) / 2;
        *(try_tempo(s, s->old, between) > 0 ? &held : &refused) = between;
    }
}

// Tries the speeds from the nearest on. Of two that are as near, a whole one is the more even.
static void search_speeds(bpm_search *s, double tempo) {
    bool has_fractions = (s->old.source == FROM_TABLE && !s->picks_speed) || s->old.count > 1;
    uint32_t count = has_fractions ? UINT8_MAX + 1 : s->old.most_speed;
    bool tried[UINT8_MAX + 1] = {false};
    for (;;) {
        timing t, nearest;
        uint32_t chosen = count;
        double least = s->miss - EXACT / 10;
        for (uint32_t value = 0; value < count; value++) {
            if (tried[value] || !at_speed(s, has_fractions ? speed_frames(value) : value + 1, &t))
                continue;
            t.tempo = tempo;
            double miss = fabs(expected_bpm(s, &t) - s->wanted);
            if (miss < least) {
                least = miss;
                nearest = t;
                chosen = value;
            }
        }
        if (chosen == count)
            return;
        tried[chosen] = true;
        double got = try_timing(s, &nearest);
        if (fabs(got - expected_bpm(s, &nearest)) < EXACT)
            consider(s, &nearest, got);
    }
}

static void find_timing(bpm_search *s) {
    const ctq_module *module = s->doc->file.module;
    const ctq_song *song = module->songs[s->song];
    bool is_foreign = document_is_foreign(s->doc);
    s->asks_format = is_foreign;
    s->without_notes = is_foreign && try_timing(s, &s->old) == 0;
    if (s->without_notes && try_timing(s, &s->old) == 0)
        s->asks_format = s->without_notes = false;
    double format_tempo = s->format_tempo;
    s->old_losses = s->losses;
    // An older driver's envelopes count frames, so its frame rate changes only where that is
    // how its tempo was set already.
    bool had_tempo = s->old.uses_song_tempo;
    s->old.uses_song_tempo |= !is_foreign && module->chips[0].kind->has_volume;
    if (s->asks_format || s->old.uses_song_tempo || s->old.tempo_is_command || song->rate)
        search_tempos(s);
    s->old.uses_song_tempo = had_tempo;
    search_speeds(s, s->old.tempo);
    if (format_tempo > 0 && fabs(format_tempo - s->old.tempo) > EXACT)
        search_speeds(s, format_tempo);
    timing plain = s->old;
    if (s->miss > EXACT && timing_by_command(module, s->song, &s->old))
        search_speeds(s, s->old.tempo);
    if (!s->best.adds_command)
        s->old = plain;
}

static void say_result(editor *ed, const bpm_search *s, bool swung, bool others) {
    double bpm = song_opening_bpm(ed->doc.file.module, s->song);
    const char *extension = document_extension(&ed->doc);
    const char *nearest = fabs(bpm - s->wanted) < EXACT ? ""
                          : s->asks_format ? LINE(", the nearest that a .%s holds", extension)
                          : s->best.uses_song_tempo
                              ? ", the nearest that a whole tempo gives"
                              : ", the nearest that a speed gives (:tempo can be exact)";
    editor_say(ed, "%.1f BPM%s%s%s", bpm, nearest,
               !swung                                              ? ""
               : song_opening_swings(ed->doc.file.module, s->song) ? "; the swing is kept"
                                                                   : "; the swing is gone",
               others ? "; later speed commands stay as they are" : "");
}

static bpm_search start_search(const editor *ed) {
    return (bpm_search){.doc = &ed->doc,
                        .song = (uint32_t)ed->at.song,
                        .old = timing_read(ed->doc.file.module, (uint32_t)ed->at.song),
                        .miss = INFINITY};
}

// False if it was not done, with a cause in the report unless memory ran out.
static bool apply_best(editor *ed, const bpm_search *s, bool *others, ctq_report *report) {
    ctq_module *copy = ctq_module_copy(ed->doc.file.module);
    bool written = copy && timing_write(copy, s->song, &s->old, &s->best, others, report);
    if (written)
        editor_adopt(ed, copy);
    else
        ctq_module_free(copy);
    return written;
}

// Whether the format holds the old timing with this speed or tempo, which becomes the best.
static bool holds_exactly(bpm_search *s, int speed, int tempo) {
    s->best = s->old;
    s->best.tempo = tempo ? tempo : s->old.tempo;
    if (speed && (speed > (int)s->old.most_speed || !at_speed(s, speed, &s->best)))
        return false;
    return fabs(try_timing(s, &s->best) / expected_bpm(s, &s->best) - 1) < 0.01 &&
           s->losses <= s->old_losses;
}

void set_timing_in_format(editor *ed, int speed, int tempo) {
    bpm_search s = start_search(ed);
    ctq_report report = {0};
    bool others;
    s.asks_format = true;
    s.asks_format = try_timing(&s, &s.old) > 0;
    s.old_losses = s.losses;
    bool held =
        holds_exactly(&s, speed, tempo) ||
        (timing_by_command(ed->doc.file.module, s.song, &s.old) && holds_exactly(&s, speed, tempo));
    if (held && apply_best(ed, &s, &others, &report))
        editor_say(ed, "The song starts at %.1f BPM",
                   song_opening_bpm(ed->doc.file.module, s.song));
    else if (editor_report(ed, NULL, &report))
        editor_warn(ed, "This .%s cannot start at that %s; :bpm finds the nearest that it can",
                    document_extension(&ed->doc), speed ? "speed" : "tempo");
}

void set_bpm(editor *ed, const char *text) {
    char *end;
    bpm_search s = start_search(ed);
    s.wanted = strtod(text, &end);
    if (*end || !(s.wanted >= SLOWEST && s.wanted <= FASTEST)) {
        editor_warn(ed, "\"%s\" is not %d to %d", text, SLOWEST, FASTEST);
        return;
    }
    find_timing(&s);
    ctq_report report = {0};
    bool others, swung = song_opening_swings(ed->doc.file.module, s.song);
    if (!isinf(s.miss) && apply_best(ed, &s, &others, &report))
        say_result(ed, &s, swung, others);
    else if (editor_report(ed, NULL, &report))
        editor_warn(ed, "The song stays at %.1f BPM: a command on its first rows sets its speed",
                    ed->doc.bpm);
}
