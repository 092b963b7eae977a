// Clears what the music does not use.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"
#include "lib/song/pointers.h"

uint32_t ctq_purge_patterns(ctq_module *module) {
    uint32_t cleared = 0;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        for (uint32_t set = 0; set < kind_pattern_sets(module->chips[chip].kind); set++) {
            uint8_t voices[CTQ_MAX_PATTERNS];
            pattern_voices(module, ctq_first_track(module, chip) + set, voices);
            ctq_pattern *patterns = module->chips[chip].patterns[set];
            for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
                if (voices[i]) {
                    cleared += patterns[i].hidden > 0;
                    patterns[i].hidden = 0;
                    continue;
                }
                cleared += !ctq_pattern_is_empty(&patterns[i]);
                ctq_pattern_resize(&patterns[i], 0);
            }
        }
    }
    return cleared;
}

static uint32_t clear_unless(ctq_module *module, const ctq_table_kind *table, ctq_row *rows,
                             const bool *kept) {
    uint32_t cleared = 0;
    for (uint32_t row = table->reserved_rows; row < table->row_count; row++) {
        if (!kept[row] && !ctq_row_is_blank(table, &rows[row])) {
            ctq_row_clear(module, table, &rows[row]);
            cleared++;
        }
    }
    return cleared;
}

static void note_instrument(pointer_target *target, void *user) {
    if (target->table == CTQ_INSTRUMENTS)
        ((row_set *)user)->reached[CTQ_INSTRUMENTS][target->row] = true;
}

uint32_t ctq_purge_instruments(ctq_module *module) {
    uint32_t cleared = 0;
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++) {
        row_set used;
        if (row_set_init(&used, bank)) {
            used.reached[CTQ_INSTRUMENTS][0] = true; // a track plays it until it is given another
            pointers_in_module(module, bank->kind, note_instrument, &used);
            cleared += clear_unless(module, &bank->kind->tables[CTQ_INSTRUMENTS],
                                    bank->tables[CTQ_INSTRUMENTS], used.reached[CTQ_INSTRUMENTS]);
        }
        row_set_free(&used);
    }
    return cleared;
}

uint32_t ctq_purge_tables(ctq_module *module) {
    uint32_t cleared = 0;
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++) {
        row_set used;
        if (row_set_init(&used, bank)) {
            row_set_add_used(&used, module, CTQ_NONE);
            for (uint32_t t = CTQ_INSTRUMENTS + 1; t < bank->kind->table_count; t++)
                if (table_is_pointed_into(bank, t) && !bank->kind->tables[t].kit)
                    cleared += clear_unless(module, &bank->kind->tables[t], bank->tables[t],
                                            used.reached[t]);
        }
        row_set_free(&used);
    }
    return cleared;
}
