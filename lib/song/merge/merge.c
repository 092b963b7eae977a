// The order of a merge's stages, and the first of them: the chips and the module's own fields.

#include "lib/song/merge/merge.h"

#include "lib/song/merge/parts.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool merge_bytes(const void *base, void *ours, const void *theirs, size_t size) {
    if (memcmp(base, ours, size) == 0)
        memcpy(ours, theirs, size);
    return memcmp(ours, theirs, size) == 0 || memcmp(base, theirs, size) == 0;
}

bool merge_text(const char *base, char *ours, const char *theirs) {
    if (strcmp(base, ours) == 0)
        memcpy(ours, theirs, strlen(theirs) + 1);
    return strcmp(ours, theirs) == 0 || strcmp(base, theirs) == 0;
}

void merge_conflict(const merger *m, const char *format, ...) {
    char line[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    ctq_note_loss(m->report, "conflict: %s", line);
}

void merge_track_name(const merger *m, uint32_t track, char out[TRACK_NAME_SIZE]) {
    ctq_track at = ctq_track_at(m->modules[OURS], track);
    const char *label = at.kind->voices[at.voice].label;
    if (m->modules[OURS]->chip_count > 1)
        snprintf(out, TRACK_NAME_SIZE, "%u:%s", at.chip + 1, label);
    else
        snprintf(out, TRACK_NAME_SIZE, "%s", label);
}

// A chip is known by its kind, and by how many of that kind come before it.

static uint32_t count_kind(const ctq_module *module, const ctq_chip_kind *kind, uint32_t end) {
    uint32_t count = 0;
    for (uint32_t chip = 0; chip < end && chip < module->chip_count; chip++)
        count += module->chips[chip].kind == kind;
    return count;
}

static uint32_t find_chip(const ctq_module *module, const ctq_chip_kind *kind, uint32_t nth) {
    uint32_t chip = 0;
    while (count_kind(module, kind, chip + 1) <= nth)
        chip++;
    return chip;
}

static bool has_same_patterns(const merger *m, uint32_t side, const ctq_chip_kind *kind,
                              uint32_t base_nth, uint32_t nth) {
    const ctq_module *base = m->modules[BASE], *changed = m->modules[side];
    uint32_t old = ctq_first_track(base, find_chip(base, kind, base_nth));
    uint32_t now = ctq_first_track(changed, find_chip(changed, kind, nth));
    for (uint32_t voice = 0; voice < kind->voice_count; voice++)
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
            if (!merge_same_pattern(&ctq_track_patterns(base, old + voice)[i],
                                    &ctq_track_patterns(changed, now + voice)[i]))
                return false;
    return true;
}

// Of several chips of a kind, the removed one is the first that the side no longer has as it was.
static uint32_t find_removed(const merger *m, uint32_t side, const ctq_chip_kind *kind) {
    uint32_t nth = 0;
    while (nth < count_kind(m->modules[side], kind, CTQ_MAX_CHIPS) &&
           has_same_patterns(m, side, kind, nth, nth))
        nth++;
    return nth;
}

// Takes out of all three a chip of this kind that this side has removed.
static bool remove_chip(merger *m, uint32_t side, const ctq_chip_kind *kind) {
    uint32_t other = OTHER_SIDE(side), nth = find_removed(m, side, kind);
    uint32_t count = count_kind(m->modules[BASE], kind, CTQ_MAX_CHIPS);
    bool other_has_it = count_kind(m->modules[other], kind, CTQ_MAX_CHIPS) >= count;
    for (uint32_t i = nth; i < count; i++)
        if (other_has_it ? !has_same_patterns(m, other, kind, i, i)
                         : find_removed(m, other, kind) != nth)
            return ctq_fail(m->report, "one side removed a %s, and the other changed it",
                            kind->name);
    return ctq_module_remove_chip(m->modules[BASE], find_chip(m->modules[BASE], kind, nth),
                                  m->report) &&
           (!other_has_it ||
            ctq_module_remove_chip(m->modules[other], find_chip(m->modules[other], kind, nth),
                                   m->report));
}

// Gives all three each chip that this side has added.
static bool add_chips(merger *m, uint32_t side) {
    const ctq_module *from = m->modules[side];
    for (uint32_t chip = 0; chip < from->chip_count; chip++) {
        const ctq_chip_kind *kind = from->chips[chip].kind;
        if (count_kind(from, kind, chip) < count_kind(m->modules[BASE], kind, CTQ_MAX_CHIPS))
            continue;
        for (uint32_t to = 0; to < SIDES; to++)
            if (count_kind(m->modules[to], kind, CTQ_MAX_CHIPS) <= count_kind(from, kind, chip) &&
                !ctq_module_add_chip(m->modules[to], kind, m->report))
                return false;
    }
    return true;
}

static bool merge_chips(merger *m) {
    if (!add_chips(m, OURS) || !add_chips(m, THEIRS))
        return false;
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++)
        for (uint32_t side = OURS; side < SIDES; side++)
            while (count_kind(m->modules[side], ctq_chip_kind_at(i), CTQ_MAX_CHIPS) <
                   count_kind(m->modules[BASE], ctq_chip_kind_at(i), CTQ_MAX_CHIPS))
                if (!remove_chip(m, side, ctq_chip_kind_at(i)))
                    return false;
    const ctq_module *ours = m->modules[OURS];
    for (uint32_t chip = 0; chip < ours->chip_count; chip++) {
        const ctq_chip_kind *kind = ours->chips[chip].kind;
        ctq_chip *of[SIDES];
        for (uint32_t side = 0; side < SIDES; side++) {
            uint32_t at = find_chip(m->modules[side], kind, count_kind(ours, kind, chip));
            of[side] = &m->modules[side]->chips[at];
            for (uint32_t voice = 0; voice < kind->voice_count; voice++)
                m->tracks[side][m->track_count + voice] =
                    ctq_first_track(m->modules[side], at) + voice;
        }
        m->track_count += kind->voice_count;
        if (!(MERGE_FIELD(of, clock) && MERGE_FIELD(of, model) && MERGE_FIELD(of, level) &&
              MERGE_FIELD(of, pan) && MERGE_FIELD(of, width)))
            merge_conflict(m, "chip %u: both sides changed its clock, model, level or pan",
                           chip + 1);
    }
    return true;
}

static bool same_attachment(const ctq_attachment *a, const ctq_attachment *b) {
    return a && b ? a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0 : a == b;
}

// They are no part of the music, so where both sides changed one, ours stands unsaid.
static bool merge_attachments(const merger *m) {
    const ctq_module *theirs = m->modules[THEIRS];
    for (const ctq_attachment *a = theirs->attachments;
         a < theirs->attachments + theirs->attachment_count; a++)
        if (same_attachment(ctq_module_attachment(m->modules[BASE], a->name),
                            ctq_module_attachment(m->modules[OURS], a->name)) &&
            !ctq_module_attach(m->modules[OURS], a->name, a->bytes, a->size, a->transient))
            return ctq_fail_memory(m->report);
    return true;
}

static void merge_module_fields(const merger *m) {
    ctq_module *const *of = m->modules;
    if (!MERGE_TEXT(of, title))
        merge_conflict(m, "their title is \"%s\"", of[THEIRS]->title);
    if (!MERGE_TEXT(of, author))
        merge_conflict(m, "their author is \"%s\"", of[THEIRS]->author);
    if (!MERGE_TEXT(of, comment))
        merge_conflict(m, "both sides changed the comment");
    if (!MERGE_FIELD(of, pattern_length))
        merge_conflict(m, "their patterns have %u rows", of[THEIRS]->pattern_length);
    MERGE_FIELD(of, region);
}

bool merge_modules(ctq_module *base, ctq_module *ours, ctq_module *theirs, ctq_report *report) {
    merger m = {.modules = {base, ours, theirs}, .report = report};
    merge_module_fields(&m);
    ours->sample_edits++;
    return merge_chips(&m) && merge_attachments(&m) && merge_tables(&m) &&
           merge_number_patterns(&m) && merge_songs(&m) && ctq_module_check(ours, report);
}
