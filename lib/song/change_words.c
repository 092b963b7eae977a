#include "lib/song/change_words.h"

#include "lib/song/parts.h"

#include <stdio.h>

enum { PHRASE_SIZE = 40 }; // two of them fit

void changed_parts_add(changed_parts *changed, part_head head) {
    if (changed->counts[head.sort]++ == 0)
        changed->first[head.sort] = head;
    changed->several_tables |=
        head.sort == PART_ROW && head.group != changed->first[PART_ROW].group;
}

static void name_pattern(const ctq_module *module, uint32_t index, char out[PHRASE_SIZE]) {
    uint32_t number = index % CTQ_MAX_PATTERNS;
    uint32_t track = 0;
    while (ctq_track_patterns(module, track) + number != module_pattern(module, index))
        track++;
    ctq_track at = ctq_track_at(module, track);
    if (at.kind->shared_patterns)
        snprintf(out, PHRASE_SIZE, "pattern %02X", number);
    else
        snprintf(out, PHRASE_SIZE, "pattern %02X of %s", number, at.kind->voices[at.voice].name);
}

static void name_rows(const changed_parts *changed, const ctq_module *module,
                      char out[PHRASE_SIZE]) {
    part_head head = changed->first[PART_ROW];
    uint32_t index = head.group % CTQ_MAX_TABLES;
    const ctq_table_kind *table = &module->banks[head.group / CTQ_MAX_TABLES].kind->tables[index];
    uint32_t number = (uint32_t)head.item + table->first_number;
    if (changed->several_tables)
        snprintf(out, PHRASE_SIZE, "%s and other tables", table->name);
    else if (changed->counts[PART_ROW] > 1 || table->row_count == 1)
        snprintf(out, PHRASE_SIZE, "the %s table", table->name);
    else if (index == CTQ_INSTRUMENTS)
        snprintf(out, PHRASE_SIZE, "%s %02X", table->coding ? "sample" : "instrument", number);
    else
        snprintf(out, PHRASE_SIZE, "row %02X of the %s table", number, table->name);
}

static void name_parts(const changed_parts *changed, const ctq_module *module, part_sort sort,
                       char out[PHRASE_SIZE]) {
    static const char *const names[] = {
        [PART_TITLE] = "the title",         [PART_AUTHOR] = "the author",
        [PART_COMMENT] = "the comment",     [PART_REGION] = "the region",
        [PART_ROWS] = "the pattern length", [PART_CHIPS] = "the chips",
        [PART_SONGS] = "the list of songs", [PART_SONG] = "the song's settings",
        [PART_ORDER] = "the order list",    [PART_SPEED] = "the speed table",
        [PART_ATTACHMENT] = "kept bytes",   [PART_SAMPLE_PLACES] = "the samples",
        [PART_SAMPLE] = "a sample"};
    if (sort == PART_PATTERN && changed->counts[sort] > 1)
        snprintf(out, PHRASE_SIZE, "%u patterns", changed->counts[sort]);
    else if (sort == PART_PATTERN)
        name_pattern(module, changed->first[sort].item, out);
    else if (sort == PART_ROW)
        name_rows(changed, module, out);
    else
        snprintf(out, PHRASE_SIZE, "%s", names[sort]);
}

void changed_parts_describe(const changed_parts *changed, const ctq_module *module,
                            char out[CHANGE_WORDS_SIZE]) {
    // A change to the chips or the songs renumbers the parts after them, so it stands alone.
    bool renumbered = changed->counts[PART_CHIPS] || changed->counts[PART_SONGS];
    uint32_t last = changed->counts[PART_ROW] ? PART_ATTACHMENT : PART_SAMPLE;
    last = !renumbered ? last : changed->counts[PART_CHIPS] ? PART_CHIPS : PART_SONGS;
    char phrases[2][PHRASE_SIZE] = {"", ""};
    uint32_t count = 0;
    for (uint32_t sort = 0; sort <= last; sort++) {
        bool implied = sort == PART_SAMPLE_PLACES && changed->counts[PART_SAMPLE];
        if (changed->counts[sort] && !implied && count++ < 2)
            name_parts(changed, module, (part_sort)sort, phrases[count - 1]);
    }
    const char *between = count > 2 ? ", " : count == 2 ? " and " : "";
    snprintf(out, CHANGE_WORDS_SIZE, "%s%s%s%s", phrases[0], between, phrases[1],
             count > 2 ? " and more" : "");
}
