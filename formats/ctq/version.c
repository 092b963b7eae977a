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
    for (uint32_t i = 0; i < module->chip_count; i++)
        more |= !is_first_kind(module->chips[i].kind);
    for (uint32_t i = 0; i < module->song_count; i++)
        if (!options->one_song || options->song == i)
            more |= song_needs_more(module, module->songs[i]);
    return more ? 2 : 1;
}
