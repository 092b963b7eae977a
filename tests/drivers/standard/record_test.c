// The judge of a recorded instrument is the older driver's own trace.

#include "chiptrq/edit.h"
#include "drivers/list.h"
#include "drivers/standard/record.h"
#include "tests/harness/songs.h"

enum { FRAMES = 150, MOST_DELAY = 8 };

// The trace of one held C-4 on the first track.
static test_registers *trace_note(ctq_module *module, uint8_t instrument) {
    ctq_pattern *pattern =
        &ctq_track_patterns(module, 0)[module->songs[0]->orders[0].steps[0].pattern];
    CHECK(ctq_pattern_resize(pattern, module->pattern_length));
    pattern->cells[0] =
        (ctq_cell){.note = (uint8_t)(48 - module->chips[0].kind->voices[0].first_pitch),
                   .instrument = instrument};
    return test_trace(&(ctq_file){.module = module}, 0, 0, FRAMES + MOST_DELAY);
}

static int period_of(const test_registers *frame) {
    return frame->value[2] | (frame->value[3] & 7) << 8;
}

TEST(an_ntrq_instrument_sounds_the_same_on_the_standard_driver) {
    enum { MELODIC_PRESETS = 9, ECHO_LEAD = 2, DUTY_AND_VOLUME = 0xcf };
    ctq_module *older = ctq_presets(&chip_2a03, NULL);
    ctq_module *made = std_record_instruments(older, &chip_2a03_std, 0);
    CHECK(made && ctq_module_check(made, NULL));
    CHECK(strcmp(ctq_chip_table(made, 0, CTQ_INSTRUMENTS)[5].name, "major arpeggio") == 0);
    uint32_t delay = 0; // of NTRQ's first row
    for (uint8_t instrument = 0; instrument < MELODIC_PRESETS; instrument++) {
        if (instrument == ECHO_LEAD) // its delay is counted in the song's rows
            continue;
        test_registers *theirs = trace_note(older, instrument),
                       *ours = trace_note(made, instrument);
        while (instrument == 0 && delay < MOST_DELAY && (theirs[delay].value[0] & 15) == 0)
            delay++;
        for (uint32_t frame = 0; frame < FRAMES; frame++) {
            const test_registers *wanted = &theirs[frame + delay];
            CHECK_THAT((ours[frame].value[0] & 15) == (wanted->value[0] & 15),
                       "instrument %u, frame %u", instrument, frame);
            if ((wanted->value[0] & 15) == 0)
                continue;
            CHECK_EQ(ours[frame].value[0] & DUTY_AND_VOLUME, wanted->value[0] & DUTY_AND_VOLUME);
            CHECK_NEAR(period_of(&ours[frame]), period_of(wanted), 2);
        }
        free(theirs);
        free(ours);
    }
    ctq_module_free(older);
    ctq_module_free(made);
}

TEST(instruments_are_recorded_only_for_the_same_hardware) {
    ctq_module *older = ctq_presets(&chip_sn76489, NULL);
    ctq_module *made = std_record_instruments(older, &chip_sn76489_std, 0);
    CHECK(made && ctq_module_check(made, NULL));
    ctq_sequence major = ctq_instrument_sequence(made, 0, 4, 1);
    CHECK(major.length == 6 && major.loop == 1 && major.values[2] == 4 && major.values[4] == 7);
    CHECK(!std_record_instruments(older, &chip_2a03_std, 0));
    ctq_module_free(older);
    ctq_module_free(made);
}
