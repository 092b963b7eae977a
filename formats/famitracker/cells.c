// A pattern's rows.

#include "drivers/standard/2a03.h"
#include "formats/famitracker/reader.h"

enum { NO_NOTE, FIRST_NOTE, RELEASE = 13, CUT, ECHO, OCTAVES = 8 };
enum { HOLD_INSTRUMENT = 0xff };

// By an effect's number in the file. A full stop is an effect of a chip that we lack, which does
// nothing on these. L, O and T are there twice: FamiTracker 0.5 and 0CC number them differently.
static const char letters[] = ".FBDCE3.HI047PGZ12VYQRASXM...W...LOTLOT...=KN";

// False if the effect does nothing in FamiTracker, but would here.
static bool adapt_argument(const ft_reader *reader, uint32_t track, ctq_effect *effect) {
    enum { LONGEST_WAIT = 0x7f };
    uint8_t argument = effect->argument;
    switch (effect->command) {
    case 'E':
        effect->argument &= argument < 0x80 ? 0x1f : 0xff;
        return argument < 0x80 || (argument >= 0xe0 && argument <= 0xe3);
    case 'F':
        effect->argument = argument ? argument : 1;
        return true;
    case 'H':
    case 'I':
        effect->argument &= 0x77;
        return true;
    case 'L':
        return argument <= LONGEST_WAIT;
    case 'M':
        return argument >> 4 && argument & 15;
    case 'O':
        if (reader->groove_rows[argument % FT_GROOVES] < 0)
            return false;
        effect->argument = (uint8_t)reader->groove_rows[argument % FT_GROOVES];
        return true;
    case 'S':
        return argument <= LONGEST_WAIT || track == TRIANGLE;
    default:
        return true;
    }
}

static ctq_effect convert_effect(const ft_reader *reader, uint32_t track, uint8_t number,
                                 uint8_t argument) {
    ctq_effect effect = {letters[number < sizeof letters - 1 ? number : 0], argument};
    if (effect.command == '=' || effect.command == 'K' || effect.command == 'N')
        ctq_note_loss(reader->report, "the effect %cxx, which only Dn-FamiTracker has, is left out",
                      effect.command);
    const ctq_command *command =
        ctq_command_find(ctq_track_at(reader->module, track).kind, effect.command);
    if (!command || !adapt_argument(reader, track, &effect))
        return (ctq_effect){0};
    if (effect.argument > command->max)
        effect.argument &= command->max;
    return effect;
}

static uint8_t read_note(ft_cursor *in, uint32_t track) {
    uint32_t name = ft_u8_within(in, NO_NOTE, ECHO, "a note");
    bool is_pitched = name >= FIRST_NOTE && name < RELEASE;
    uint32_t octave = ft_u8_within(in, 0, is_pitched ? OCTAVES - 1 : UINT8_MAX, "a note's octave");
    uint32_t note = octave * 12 + name - FIRST_NOTE;
    if (is_pitched)
        return (uint8_t)(track == NOISE ? note % NOISE_STEPS : note);
    if (name == ECHO)
        return (uint8_t)(CTQ_NOTE_ECHO + octave % STD_ECHOES);
    return name == RELEASE ? CTQ_NOTE_RELEASE : name == CUT ? CTQ_NOTE_OFF : CTQ_NONE;
}

static ctq_cell read_cell(const ft_reader *reader, ft_cursor *in, uint32_t columns, uint32_t track,
                          bool is_wanted) {
    ctq_cell cell = CTQ_EMPTY_CELL;
    cell.note = read_note(in, track);
    uint8_t instrument = ft_u8(in), volume = ft_u8(in);
    cell.tie = instrument == HOLD_INSTRUMENT && cell.note <= CTQ_LAST_NOTE;
    // FamiTracker does not heed an instrument beside a cut or a release.
    if (instrument < STD_INSTRUMENTS && cell.note != CTQ_NOTE_OFF && cell.note != CTQ_NOTE_RELEASE)
        cell.instrument = instrument;
    cell.has_volume = volume <= CTQ_FULL_VOLUME;
    cell.volume = cell.has_volume ? volume : 0;
    for (uint32_t column = 0; column < columns; column++) {
        uint8_t number = ft_u8(in), argument = number || in->version < 6 ? ft_u8(in) : 0;
        if (number && is_wanted)
            ctq_cell_set_effect(&cell, column, convert_effect(reader, track, number, argument));
    }
    return cell;
}

void ft_read_rows(ft_reader *reader, ft_cursor *in, const ft_song *song, uint32_t track,
                  ctq_cell out[FT_ROWS]) {
    for (uint32_t left = ft_int_within(in, 0, FT_ROWS, "the count of a pattern's rows"); left > 0;
         left--) {
        uint32_t row =
            in->version >= 6 ? ft_u8(in) : ft_int_within(in, 0, FT_ROWS - 1, "a row's number");
        ctq_cell cell = read_cell(reader, in, song->effect_columns[track], track, out != NULL);
        if (!out)
            continue;
        out[row] = cell;
        if (cell.instrument != CTQ_NONE)
            reader->instruments[cell.instrument].tracks |= (uint16_t)(1U << track);
    }
}
