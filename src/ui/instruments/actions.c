#include "src/ui/instruments/actions.h"

#include "src/ui/complete.h"
#include "src/ui/instruments/instruments.h"
#include "src/ui/instruments/presets.h"
#include "src/ui/instruments/samples.h"

// clang-format off
static const action instrument_group[] = {
    GROUP_TITLE("Instruments and samples"),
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
// clang-format on

const action_group instrument_actions = ACTION_GROUP(instrument_group);
