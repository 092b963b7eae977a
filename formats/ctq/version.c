// Which version of the format a module needs. Version 1 is all that release 1.0.0 reads.

#include "formats/ctq/ctq.h"

#include <string.h>

// These have none of the newer columns, notes or tables.
static bool is_first_kind(const ctq_chip_kind *kind) {
    static const char *const names[] = {"2a03",     "sid",      "sn76489",  "paula",   "sid-20g4",
                                        "sid-21g5", "sid-224x", "sid-23fx", "sid-241x"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (strcmp(kind->name, names[i]) == 0)
            return true;
    return false;
}

// The lowest value of a field that version 1 lacks. A field that lacks 1 is a table's last, and
// version 1 does not have it at all.
static uint32_t first_newer_value(const ctq_table_kind *table, uint32_t field) {
    static const struct {
        const char *table, *field;
        uint16_t first;
    } newer[] = {{"settings", "WS", 1}, {"settings", "SX", 1}, {"leftovers", "IT", 0x33}};
    for (size_t i = 0; i < sizeof newer / sizeof newer[0]; i++)
        if (strcmp(table->name, newer[i].table) == 0 &&
            strcmp(table->fields[field].name, newer[i].field) == 0)
            return newer[i].first;
    return UINT32_MAX;
}

uint8_t text_field_count(const ctq_table_kind *table, uint32_t version) {
    bool lacks_last = version == 1 && first_newer_value(table, table->field_count - 1U) == 1;
    return (uint8_t)(table->field_count - lacks_last);
}

static bool bank_needs_more(const ctq_bank *bank) {
    for (uint32_t t = 0; t < bank->kind->table_count; t++) {
        const ctq_table_kind *table = &bank->kind->tables[t];
        for (uint32_t field = 0; field < table->field_count; field++) {
            uint32_t first = first_newer_value(table, field);
            for (uint32_t row = 0; first != UINT32_MAX && row < table->row_count; row++)
                if (bank->tables[t][row].values[field] >= first)
                    return true;
        }
    }
    return !is_first_kind(bank->kind);
}

static bool song_needs_more(const ctq_module *module, const ctq_song *song) {
    bool more = song->tempo || song->speed || song->rounded_tempo || song->period_pitch ||
                song->beat_rows || song->bar_rows || song->calls == 3 || song->calls > 4;
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        const ctq_order *order = &song->orders[track];
        more |= song->effect_columns[track] != 0;
        for (uint32_t step = 0; step < order->length; step++)
            more |= order->steps[step].empty || order->steps[step].repeats;
    }
    for (uint32_t step = 0; step < song->orders[0].length; step++)
        more |= song->master[step].name[0] != 0;
    return more;
}

uint32_t text_version(const ctq_module *module, const ctq_save_options *options) {
    bool more = module->comment[0] || ctq_hidden_rows(module);
    for (uint32_t i = 0; i < module->bank_count; i++)
        more |= bank_needs_more(&module->banks[i]);
    for (uint32_t i = 0; i < module->song_count; i++)
        if (!options->one_song || options->song == i)
            more |= song_needs_more(module, module->songs[i]);
    return more ? 2 : 1;
}
