#include "src/ui/instruments/actions.h"

#include "src/ui/complete.h"
#include "src/ui/instruments/instrument_page.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/instruments/presets.h"
#include "src/ui/instruments/sample_page.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/wave.h"
#include "src/ui/setup.h"

// clang-format off
static const action instrument_group[] = {
    GROUP_TITLE("Instruments and samples"),
    {"edit-instrument", "4 I Shift-F4", "open the instrument's page: draw, ramp, sweep, chord",
        IN_EDITOR, RUN(edit_instrument)},
    {"new-instrument", "N", "start an instrument from nothing", IN_TABLE | IN_INSTRUMENT,
        RUN(new_instrument)},
    {"sample", "W", "open the sample's page: trim, loop, normalise, reverse",
        IN_TABLE | IN_INSTRUMENT, RUN(open_sample_page)},
    {"sequence", NULL, "type a sequence, or none: volume 15 12 | 8 6 / 3 0", IN_EDITOR,
        WITH(type_sequence, "[NAME] [VALUES]"), .complete = complete_sequences},
    {"save-instrument", NULL, "write the instrument to a .ctq of its own", IN_EDITOR,
        PATH(save_instrument, "FILE")},
    {"load-instrument", NULL, "load one from a .ctq, an .fti or an .ins", IN_EDITOR,
        PATH(load_instrument, "[FILE]")},
    {"name", NULL, "name the instrument or sample", IN_EDITOR, WITH(set_row_name, "TEXT")},
    {"use-row", "k", "point the current instrument at this row", IN_TABLE, RUN(use_row)},
    {"take-instrument", NULL, "take an instrument from another song", IN_EDITOR,
        PATH(open_instruments_of, "[FILE]")},
    {"import-sample", NULL, "load a sound file or a .dmc into the sample", IN_EDITOR,
        PATH(import_sample, "[--note C-4|--rate X] [FILE]")},
    {"export-sample", NULL, "write the sample as a WAV file", IN_EDITOR,
        PATH(export_sample, "FILE")},
    {"loop-sample", NULL, "loop the sample, whole or between two points", IN_EDITOR,
        WITH(loop_sample, "[off|XX [XX]]")},
    {"load-kit", NULL, "take the DPCM kit from a ROM or a folder", IN_EDITOR,
        PATH(load_kit, "PATH")},
};

static const action sequence_group[] = {
    GROUP_TITLE("The instrument's page"),
    {"ramp", "R", "go from one value to another, in 16 frames or so many", IN_INSTRUMENT,
        WITH(make_ramp, "FROM TO [FRAMES]")},
    {"sweep", "S", "go to and fro between two values, every 32 frames or so many", IN_INSTRUMENT,
        WITH(make_sweep, "FROM TO [FRAMES]")},
    {"chord", "H", "make the arpeggio a chord, at 2 frames a note or so many", IN_INSTRUMENT,
        WITH(make_chord, "NAME [FRAMES]"), .complete = complete_chords},
    {"sequence-loop", "| L", "loop the sequence from this value, or not", IN_INSTRUMENT,
        BY(toggle_sequence_mark, MARK_LOOP)},
    {"sequence-release", "/", "wait at this value for the note's release, or not", IN_INSTRUMENT,
        BY(toggle_sequence_mark, MARK_RELEASE)},
    {"sequence-mode", "M", "read the values in the next way: relative, fixed…", IN_INSTRUMENT,
        RUN(next_sequence_mode)},
};

static const action wave_group[] = {
    GROUP_TITLE("The sample's page"),
    {"trim", "T", "keep only the selection; with none, cut the silent ends", IN_SAMPLE,
        RUN(trim_sample)},
    {"normalise", "N", "make it as loud as it can be, or N percent of that", IN_SAMPLE,
        WITH(normalise_sample, "[N]")},
    {"fade-in", "I", "fade the selection or the sample in", IN_SAMPLE, BY(fade_sample, true)},
    {"fade-out", "O", "fade it out", IN_SAMPLE, BY(fade_sample, false)},
    {"reverse-sample", "R", "play it backwards", IN_SAMPLE, RUN(reverse_sample)},
    {"select", NULL, "go to a point, or select between two", IN_SAMPLE,
        WITH(select_points, "N [N]")},
    {"toggle-loop", "L", "loop the selection or the sample, or end its loop", IN_SAMPLE,
        RUN(toggle_loop)},
    {"loop-start", "[", "start the loop at the cursor", IN_SAMPLE,
        BY(set_loop_point_here, HANDLE_LOOP_START)},
    {"loop-end", "]", "end the loop at the cursor", IN_SAMPLE,
        BY(set_loop_point_here, HANDLE_LOOP_END)},
    {"snap", "Z", "have loop points snap to zero crossings, or not", IN_SAMPLE,
        BY(toggle_option, OPTION_SNAP)},
    {"sample-key", "K", "put a DPCM sample on a key of the instrument, at rate X", IN_SAMPLE,
        WITH(put_sample_on_key, "[NOTE [X]]")},
    {"clear-key", NULL, "have a key of the instrument play no sample", IN_SAMPLE,
        WITH(clear_sample_key, "NOTE")},
};
// clang-format on

const action_group instrument_actions = ACTION_GROUP(instrument_group);
const action_group sequence_actions = ACTION_GROUP(sequence_group);
const action_group wave_actions = ACTION_GROUP(wave_group);
