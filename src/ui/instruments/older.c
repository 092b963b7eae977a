#include "src/ui/instruments/older.h"

#include "chiptrq/edit.h"
#include "lib/song/convert.h"

#include <stdio.h>

int older_chip(const ctq_module *from, ctq_track track) {
    for (uint32_t chip = 0; from && kind_is_standard(track.kind) && chip < from->chip_count; chip++)
        if (from->chips[chip].kind->core == track.kind->core &&
            !kind_is_standard(from->chips[chip].kind))
            return (int)chip;
    return -1;
}

static ctq_pattern *first_pattern(ctq_module *module, uint32_t track) {
    return &ctq_track_patterns(module, track)[module->songs[0]->orders[track].steps[0].pattern];
}

// Moving a track records its instruments, so a track with one note of the module's only instrument
// is moved to a new chip. Returns the instrument that the note has there, or CTQ_NONE.
static uint8_t move_one_note(ctq_module *module, ctq_track to) {
    enum { MIDDLE_C = 48 };
    const ctq_voice *voices = module->chips[0].kind->voices;
    uint32_t voice = voices[to.voice].own_instruments ? 0 : to.voice;
    int pitch = voices[voice].first_pitch;
    if (!ctq_pattern_resize(first_pattern(module, voice), module->pattern_length))
        return CTQ_NONE;
    first_pattern(module, voice)->cells[0] =
        (ctq_cell){.note = (uint8_t)(pitch == CTQ_UNPITCHED ? 0 : MIDDLE_C - pitch)};
    if (!ctq_module_add_chip(module, to.kind, NULL))
        return CTQ_NONE;
    uint32_t target = ctq_first_track(module, 1) + voice;
    if (!ctq_move_track(module, voice, target, NULL))
        return CTQ_NONE;
    return ctq_pattern_cell(first_pattern(module, target), 0).instrument;
}

ctq_module *older_instruments(const ctq_module *from, uint32_t chip, ctq_track track) {
    const ctq_table_kind *table = &from->chips[chip].kind->tables[CTQ_INSTRUMENTS];
    ctq_module *made = ctq_module_new(track.kind);
    for (uint32_t i = 0, count = 0; made && i < table->row_count; i++) {
        if (ctq_row_is_blank(table, &ctq_chip_table(from, chip, CTQ_INSTRUMENTS)[i]))
            continue;
        ctq_module *one = ctq_extract_instrument(from, chip, i, NULL);
        char *name = one ? ctq_chip_table(one, 0, CTQ_INSTRUMENTS)->name : NULL;
        if (name && !name[0])
            snprintf(name, CTQ_NAME_SIZE, "instrument %02X", i + table->first_number);
        uint8_t moved = one ? move_one_note(one, track) : CTQ_NONE;
        if (moved != CTQ_NONE)
            count += ctq_take_instrument(made, 0, count, one, 1, moved, NULL);
        ctq_module_free(one);
    }
    return made;
}
