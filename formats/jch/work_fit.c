// A pattern may be played at any length and after any gate, and have any number. A sequence spells
// its length and its gate out, and the editor has few. So steps get copies of their own as needed.

#include "formats/jch/work.h"

// One way of playing a pattern.
typedef struct {
    bool taken;
    uint8_t pattern;
    uint32_t rows;
    jch_gate gate; // before it; unknown if its first row sets the gate
} variant;

typedef struct {
    ctq_module *module;
    bool played[CTQ_MAX_PATTERNS];
    variant sequences[WORK_SEQUENCES];
} fitting;

static bool same_variant(variant a, variant b) {
    return a.taken == b.taken && a.pattern == b.pattern && a.rows == b.rows && a.gate == b.gate;
}

// Points the step at a sequence for this variant. With none to spare it stays, and will be refused.
static bool place(fitting *fit, variant wanted, ctq_step *step) {
    ctq_pattern *patterns = ctq_track_patterns(fit->module, 0);
    if (wanted.pattern < WORK_SEQUENCES && !fit->sequences[wanted.pattern].taken)
        fit->sequences[wanted.pattern] = wanted;
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t number = 0; number < WORK_SEQUENCES; number++) {
            // An empty order list plays sequence 00, so that is left alone.
            bool spare = pass && number && !fit->played[number] && !fit->sequences[number].taken &&
                         ctq_pattern_is_empty(&patterns[number]);
            if (!spare && !same_variant(fit->sequences[number], wanted))
                continue;
            fit->sequences[number] = wanted;
            step->pattern = (uint8_t)number;
            return !spare || ctq_pattern_copy(&patterns[number], &patterns[wanted.pattern]);
        }
    return true;
}

static bool fit_list(fitting *fit, ctq_song *song, uint32_t track, jch_manner manner) {
    ctq_order *order = &song->orders[track];
    jch_gate gate = JCH_GATE_SHUT;
    for (uint32_t step = 0; step < order->length; step++) {
        uint8_t number = order->steps[step].pattern;
        const ctq_pattern *pattern = &ctq_track_patterns(fit->module, 0)[number];
        variant wanted = {true, number, ctq_step_rows(fit->module, song, track, step),
                          ctq_pattern_cell(pattern, 0).note == CTQ_NONE ? gate : JCH_GATE_UNKNOWN};
        if (!place(fit, wanted, &order->steps[step]))
            return false;
        for (uint32_t row = 0; row < pattern->length; row++)
            gate = jch_gate_after(gate, pattern->cells[row], manner);
    }
    return true;
}

static void find_played(const ctq_module *module, bool played[CTQ_MAX_PATTERNS]) {
    for (uint32_t song = 0; song < module->song_count; song++)
        for (uint32_t track = 0; track < NP_VOICES; track++) {
            const ctq_order *order = &module->songs[song]->orders[track];
            for (uint32_t step = 0; step < order->length; step++)
                played[order->steps[step].pattern] = true;
        }
}

bool work_fit_patterns(ctq_module *module, jch_manner manner, ctq_report *report) {
    fitting fit = {.module = module};
    find_played(module, fit.played);
    for (uint32_t song = 0; song < module->song_count; song++)
        for (uint32_t track = 0; track < NP_VOICES; track++)
            if (!fit_list(&fit, module->songs[song], track, manner))
                return ctq_fail_memory(report);

    bool still_played[CTQ_MAX_PATTERNS] = {false};
    find_played(module, still_played);
    for (uint32_t number = WORK_SEQUENCES; number < CTQ_MAX_PATTERNS; number++)
        if (fit.played[number] && !still_played[number])
            ctq_pattern_resize(&ctq_track_patterns(module, 0)[number], 0);
    return true;
}
