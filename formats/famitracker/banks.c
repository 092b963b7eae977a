// FamiTracker has one list of instruments, any of which plays on any chip. Here each kind of chip
// has its own, so an instrument is entered, under its number, for each chip that needs it.

#include "chips/2a03/dpcm.h"
#include "drivers/list.h"
#include "drivers/standard/2a03.h"
#include "formats/famitracker/reader.h"

enum { FINE_VOLUME = 1 }; // a mode of the VRC6's volume sequences: 64 levels, for the saw

typedef struct {
    ft_reader *reader;
    const ctq_chip_kind *kind;
    uint32_t chip;
    uint16_t tracks; // a bit for each of the chip's
    uint16_t pulses;
    uint16_t key_rows;
    // What each row of each table of sequences was made from.
    const ft_sequence *sources[CTQ_MAX_TABLES][STD_SEQUENCE_ROWS];
} bank_filler;

static uint32_t own_type(const bank_filler *bank) {
    return bank->kind == &chip_vrc6 ? FT_VRC6 : FT_2A03;
}

// The nearest width that this chip has to one of the instrument's own chip.
static int32_t duty_from(const bank_filler *bank, uint32_t type, uint8_t duty) {
    static const uint8_t on_vrc6[] = {1, 3, 7, 3}, on_2a03[] = {0, 0, 1, 1, 1, 1, 2, 2};
    if (own_type(bank) == FT_VRC6)
        return type == FT_2A03 ? on_vrc6[duty & 3] : type == FT_5B ? 7 : duty & 7;
    return type == FT_VRC6 ? on_2a03[duty & 7] : type == FT_5B ? 2 : duty & 3;
}

static int32_t chord_value(uint8_t byte) {
    enum { HIGHEST = 36, SPAN = 64 };
    int32_t semitones = byte % SPAN;
    return semitones - (semitones > HIGHEST ? SPAN : 0) + byte / SPAN * STD_PLUS_X;
}

static int32_t value_for(const bank_filler *bank, uint32_t table, const ft_sequence *from,
                         uint32_t type, uint8_t byte) {
    switch (table) {
    case STD_VOLUME_TABLE:
        return (type == FT_VRC6 && from->mode == FINE_VOLUME ? byte / 4 : byte) & CTQ_FULL_VOLUME;
    case STD_ARPEGGIO_TABLE:
        return from->mode == STD_CHORD ? chord_value(byte) : (int8_t)byte;
    case STD_PITCH_TABLE:
    case NES_BEND_TABLE:
        return bank->reader->linear_pitch ? (int8_t)byte : -(int8_t)byte;
    case STD_TIMBRE_TABLE:
        return duty_from(bank, type, byte);
    default:
        return byte & bank->kind->tables[table].highest;
    }
}

static uint8_t point_from_1(int32_t point, size_t length) {
    return point >= 0 && (size_t)point < length ? (uint8_t)(point + 1) : 0;
}

// Sets `*row` to where the sequence is in the table; to 0 if it is empty, or there is no room.
static bool enter_sequence(bank_filler *bank, uint32_t table, ft_sequence *from, uint32_t type,
                           uint16_t *row) {
    const ft_sequence **sources = bank->sources[table];
    *row = 0;
    if (!from || from->values.size == 0)
        return true;
    uint16_t at = 1;
    while (at < STD_SEQUENCE_ROWS && sources[at] && sources[at] != from)
        at++;
    if (at == STD_SEQUENCE_ROWS)
        return true;
    const ctq_table_kind *kind = &bank->kind->tables[table];
    bool has_mode =
        kind->modes && from->mode > 0 && from->mode <= kind->fields[CTQ_SEQUENCE_MODE].max;
    ctq_sequence sequence = {.length = (uint8_t)from->values.size,
                             .loop = point_from_1(from->loop, from->values.size),
                             .release = point_from_1(from->release, from->values.size),
                             .mode = has_mode ? (uint8_t)from->mode : 0};
    for (uint32_t i = 0; i < sequence.length; i++)
        sequence.values[i] = (int16_t)value_for(bank, table, from, type, from->values.bytes[i]);
    sources[at] = from;
    from->is_kept = true;
    *row = at;
    return ctq_row_set_sequence(&ctq_chip_table(bank->reader->module, bank->chip, table)[at],
                                &sequence) ||
           ctq_fail_memory(bank->reader->report);
}

static const uint8_t fields[FT_SEQUENCE_KINDS] = {STD_VOLUME, STD_ARPEGGIO, STD_PITCH, NES_BEND,
                                                  STD_TIMBRE};

static uint32_t table_of(const bank_filler *bank, uint32_t field) {
    return bank->kind->tables[CTQ_INSTRUMENTS].fields[field].link.table;
}

// With no keys, an instrument that track E plays gets an empty map, so that it stays silent.
static uint16_t enter_keys(bank_filler *bank, uint32_t number) {
    enum { LOOPS = 0x80 };
    const ft_instrument *instrument = &bank->reader->instruments[number];
    ctq_row *rows = ctq_chip_table(bank->reader->module, bank->chip, APU_KEY_TABLE);
    uint16_t first = bank->key_rows;
    for (uint32_t note = 0; note < STD_NOTES; note++) {
        ft_key key = instrument->keys[note];
        if (key.sample == 0 || key.sample > APU_SAMPLES)
            continue;
        if (bank->key_rows >= APU_KEY_ROWS - 1) {
            ctq_note_loss(bank->reader->report,
                          "instrument %02X loses keys: the table of keys is full", number);
            break;
        }
        uint16_t *values = rows[bank->key_rows++].values;
        values[KEY_NOTE] = (uint16_t)note;
        values[KEY_SAMPLE] = (uint16_t)(key.sample - 1);
        values[KEY_RATE] = key.rate & DPCM_TOP_RATE;
        values[KEY_LOOP] = key.rate >= LOOPS;
        values[KEY_LEVEL] = key.level < KEY_NO_LEVEL ? key.level : KEY_NO_LEVEL;
    }
    if (bank->key_rows == first && !(instrument->tracks & ON_DPCM))
        return 0;
    if (bank->key_rows < APU_KEY_ROWS - 1)
        bank->key_rows++;
    return first;
}

static bool enter_instrument(bank_filler *bank, uint32_t number) {
    const ft_instrument *from = &bank->reader->instruments[number];
    ctq_row *row = &ctq_chip_table(bank->reader->module, bank->chip, CTQ_INSTRUMENTS)[number];
    ft_name(row->name, sizeof row->name, from->name);
    for (uint32_t kind = 0; kind < FT_SEQUENCE_KINDS; kind++) {
        // Only the pulses convert another chip's widths.
        uint32_t type =
            kind == FT_DUTY && !(from->tracks & bank->pulses) && from->tracks & bank->tracks
                ? own_type(bank)
                : from->type;
        if (!enter_sequence(bank, table_of(bank, fields[kind]), from->sequences[kind], type,
                            &row->values[fields[kind]]))
            return false;
    }
    if (bank->chip == 0)
        row->values[APU_KEYS] = enter_keys(bank, number);
    ft_sequence *volume = from->sequences[FT_VOLUME];
    if (bank->kind == &chip_vrc6 && from->type == FT_VRC6 && volume && volume->mode == FINE_VOLUME)
        return enter_sequence(bank, VRC6_SAW_TABLE, volume, from->type,
                              &row->values[VRC6_SAW_FIELD]);
    return true;
}

// What was made for a chip that the module lacks is kept with the 2A03.
static uint32_t home_chip(const ctq_module *module, uint32_t type) {
    return type == FT_VRC6 && module->chip_count > 1 && module->chips[1].kind == &chip_vrc6;
}

static bool enter_spare_sequences(bank_filler *bank, uint32_t type) {
    for (uint32_t kind = 0; kind < FT_SEQUENCE_KINDS; kind++) {
        for (uint32_t number = 0; number < FT_SEQUENCES; number++) {
            ft_sequence *spare = &bank->reader->sequences[type][kind][number];
            uint16_t row;
            if (spare->is_kept || spare->values.size == 0)
                continue;
            if (!enter_sequence(bank, table_of(bank, fields[kind]), spare, type, &row))
                return false;
            if (row == 0)
                ctq_note_loss(bank->reader->report,
                              "sequences that no instrument has are left out: there is no room");
        }
    }
    return true;
}

static bool fill_bank(ft_reader *reader, uint32_t chip) {
    const ctq_chip_kind *kind = reader->module->chips[chip].kind;
    uint32_t first = ctq_first_track(reader->module, chip);
    bank_filler bank = {.reader = reader,
                        .kind = kind,
                        .chip = chip,
                        .tracks = (uint16_t)(((1U << kind->voice_count) - 1) << first),
                        .pulses = (uint16_t)(ON_PULSES << first),
                        .key_rows = 1};
    for (uint32_t number = 0; number < STD_INSTRUMENTS; number++) {
        const ft_instrument *instrument = &reader->instruments[number];
        bool is_home = instrument->type && home_chip(reader->module, instrument->type) == chip;
        if ((is_home || instrument->tracks & bank.tracks) && !enter_instrument(&bank, number))
            return false;
    }
    for (uint32_t type = FT_2A03; type < FT_TYPES; type++)
        if (home_chip(reader->module, type) == chip && !enter_spare_sequences(&bank, type))
            return false;
    return true;
}

bool ft_fill_banks(ft_reader *reader) {
    for (uint32_t number = 0; number < STD_INSTRUMENTS; number++) {
        uint32_t type = reader->instruments[number].type;
        if (type == FT_VRC7 || type == FT_FDS || type == FT_N163)
            ctq_note_loss(reader->report,
                          "instrument %02X is for the %s, and keeps only its name%s", number,
                          ft_type_name(type), type == FT_N163 ? " and sequences" : "");
    }
    for (uint32_t chip = 0; chip < reader->module->chip_count; chip++)
        if (!fill_bank(reader, chip))
            return false;
    return true;
}
