// A module, into a work file. Only what differs from the file's own song is written, so the
// player, and whatever else the editor keeps there, stay as they were.

#include "formats/jch/work.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    work_file *work;
    ctq_module *module; // a copy, since its speeds and commands go into its tables
    ctq_module *before; // what the file holds
    ctq_report *report;
} writer;

static void put_word(work_file *work, uint32_t address, uint32_t value) {
    work->memory[address] = (uint8_t)value;
    work->memory[address + 1] = (uint8_t)(value >> 8);
}

// Tables.

static bool write_table(writer *to, uint32_t table) {
    const ctq_chip_kind *kind = to->work->player->kind;
    const jch_code *code = &to->work->code;
    for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
        for (uint32_t field = 0; field < kind->tables[table].field_count; field++) {
            uint16_t value = jch_row(to->module, table, row)[field];
            uint32_t start;
            uint32_t address;
            jch_table_address(code, kind, table, 0, field, &start);
            jch_table_address(code, kind, table, row, field, &address);
            bool may_hold_clock = row == 0 && kind->tables[table].plain_first_row;
            if (value == (may_hold_clock ? to->work->memory[address]
                                         : jch_row(to->before, table, row)[field]))
                continue;
            if (address < start || address >= jch_table_end(code, start) ||
                address >= to->work->end)
                return format_misfit(to->report, "%s table: the file has no room from row %02X on",
                                     kind->tables[table].name, row);
            to->work->memory[address] = (uint8_t)value;
        }
    return true;
}

static bool write_tables(writer *to) {
    const jch_player *player = to->work->player;
    bool fits = true;
    if (player->store_tables && to->work->build.count) {
        player->store_tables(&to->work->build, to->before, NULL);
        fits = player->store_tables(&to->work->build, to->module, to->report);
    }
    for (uint32_t table = 0; table < NP_SETTINGS; table++)
        fits &= write_table(to, table);
    return fits;
}

// The player.

static void write_tuning(writer *to) {
    uint32_t pitches = code_value(&to->work->code, "pitches");
    for (uint32_t note = 0; note < NP_PITCHES; note++) {
        const uint16_t *row = jch_row(to->module, NP_TUNING, note);
        const uint16_t *old = jch_row(to->before, NP_TUNING, note);
        uint16_t pitch = row[NP_TUNING_FREQUENCY];
        if (memcmp(row, old, NP_TUNING_FIELDS * sizeof *row) == 0)
            continue;
        if (note < NP_NOTES)
            put_word(to->work, pitches + note * 2, pitch ? pitch : np_standard_pitch(note));
        if (row[NP_TUNING_LOW] || row[NP_TUNING_HIGH] || (note >= NP_NOTES && pitch))
            ctq_note_loss(to->report,
                          "notes above B-7 get other pitches: the file has only 96 frequencies");
    }
}

static void write_settings(writer *to) {
    const jch_player *player = to->work->player;
    const ctq_table_kind *kind = &player->kind->tables[NP_SETTINGS];
    const uint16_t *settings = jch_row(to->module, NP_SETTINGS, 0);
    const uint16_t *built_in = jch_row(to->before, NP_SETTINGS, 0);
    uint8_t *fine_tunes = &to->work->memory[code_value(&to->work->code, "fine_tunes")];
    if (player->adapt)
        player->adapt(to->module, built_in);
    for (uint32_t field = 0; field < kind->field_count; field++)
        if (field < NP_FINE_TUNE + NP_VOICES && !player->no_voice_tuning)
            fine_tunes[field - NP_FINE_TUNE] = (uint8_t)settings[field];
        else if (field != NP_FIXED_TUNING && settings[field] != built_in[field])
            ctq_note_loss(to->report, "setting %s changes from %X to the file's %X (%s)",
                          kind->fields[field].name, settings[field], built_in[field],
                          kind->fields[field].hint);
}

static void put_variable(work_file *work, const char *name, uint32_t voice, uint32_t value) {
    uint32_t address = code_value(&work->build, name) + voice;
    if (code_has(&work->build, name) && address < work->end)
        work->memory[address] = (uint8_t)value;
}

// Whether the variable matters to the module, and did not to the file, which may hold anything
// there.
static bool comes_into_use(const writer *to, const jch_leftover *leftover, uint32_t voice) {
    for (const jch_leftover *other = to->work->player->leftovers;
         leftover->needs && other->item != NP_LEFT_NOTHING; other++)
        if (strcmp(other->name, leftover->needs) == 0)
            return jch_left(to->module, other->item, voice) &&
                   !jch_left(to->before, other->item, voice);
    return false;
}

// Without this, a song would start on what the file's last song left behind.
static void write_leftovers(writer *to) {
    for (const jch_leftover *next = to->work->player->leftovers;
         next && next->item != NP_LEFT_NOTHING; next++)
        for (uint32_t voice = 0; voice < (next->item < NP_FIRST_CHIP_LEFTOVER ? NP_VOICES : 1U);
             voice++) {
            uint32_t value = jch_left(to->module, next->item, voice);
            if (value == jch_left(to->before, next->item, voice) &&
                !comes_into_use(to, next, voice))
                continue;
            put_variable(to->work, next->name, voice, value * (next->divisor ? next->divisor : 1U));
            if (next->high)
                put_variable(to->work, next->high, voice, value >> 8);
        }
    // Where the shuffle starts is up to the file's set-up, and the speeds are written to suit.
    memcpy(ctq_chip_table(to->module, 0, NP_LEFTOVERS), ctq_chip_table(to->before, 0, NP_LEFTOVERS),
           NP_LEFTOVER_ROWS * sizeof(ctq_row));
}

// Songs.

static bool same_speeds(jch_speeds a, jch_speeds b) {
    return a.count == b.count && memcmp(a.values, b.values, a.count) == 0;
}

// The songs share the tables, so each is checked only when all have been set.
static bool find_speeds(writer *to, uint8_t bytes[CTQ_MAX_SONGS]) {
    const jch_player *player = to->work->player;
    uint8_t slots[WORK_SONGS];
    uint32_t old_songs = work_song_slots(to->work, slots);
    bool possible[CTQ_MAX_SONGS] = {false};
    for (uint32_t i = 0; i < to->module->song_count; i++) {
        jch_speeds wanted = jch_speeds_of(to->module, to->module->songs[i]);
        uint32_t slot = work_slot(to->work, i < old_songs ? slots[i] : 0);
        bytes[i] = to->work->memory[slot + WORK_SPEED];
        possible[i] = wanted.count && (same_speeds(wanted, player->speeds(to->module, bytes[i])) ||
                                       player->set_speeds(to->module, wanted, &bytes[i]));
    }
    bool fits = true;
    for (uint32_t i = 0; i < to->module->song_count; i++) {
        jch_speeds wanted = jch_speeds_of(to->module, to->module->songs[i]);
        jch_speeds got = player->speeds(to->module, bytes[i]);
        for (uint32_t row = 0; row < wanted.count * got.count; row++)
            possible[i] &= wanted.values[row % wanted.count] == got.values[row % got.count];
        if (!possible[i])
            fits = format_misfit(to->report, "song %u: NewPlayer %s cannot go at its speeds", i,
                                 player->version);
    }
    return fits;
}

static bool check_clock(writer *to, uint32_t index) {
    const jch_player *player = to->work->player;
    const ctq_song *song = to->module->songs[index];
    bool fits = true;
    if (index == 0 && player->set_calls && player->calls(to->module) != song->calls)
        player->set_calls(to->module, song->calls);
    if (song->calls != (player->calls ? player->calls(to->module) : 1))
        fits = format_misfit(to->report, "song %u: %u calls a frame", index, song->calls);
    if (song->rate)
        fits = format_misfit(to->report, "song %u: a frame rate of its own", index);
    for (uint32_t step = 0; step < song->orders[0].length; step++)
        if (song->master[step].command)
            fits = format_misfit(to->report, "song %u, step %02X: the master track's command",
                                 index, step);
    return fits;
}

static bool same_lists(const ctq_module *a, const ctq_module *b) {
    for (uint32_t i = 0; i < a->song_count && i < b->song_count; i++)
        for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
            const ctq_order *ours = &a->songs[i]->orders[voice];
            const ctq_order *theirs = &b->songs[i]->orders[voice];
            if (ours->length != theirs->length || ours->loop != theirs->loop ||
                ours->off != theirs->off ||
                memcmp(ours->steps, theirs->steps, ours->length * sizeof(ctq_step)) != 0)
                return false;
        }
    return a->song_count == b->song_count;
}

// Writes a list at `*at`, and moves that past it.
static bool write_list(writer *to, uint32_t song, uint32_t voice, uint32_t *at) {
    const ctq_order *order = &to->module->songs[song]->orders[voice];
    if (*at + (order->length + 1U) * 2 > work_list_end(to->work, voice))
        return format_misfit(to->report, "song %u: voice %u's order lists are too long", song,
                             voice + 1);
    bool fits = true;
    for (uint32_t step = 0; step < order->length; step++, *at += 2) {
        uint32_t transpose = JCH_NO_TRANSPOSE | (uint8_t)order->steps[step].transpose;
        if (transpose >= JCH_STOP && order->length > 1) // alone, it is an empty list
            fits = format_misfit(to->report, "song %u, voice %u, step %02X: a transpose of %d",
                                 song, voice + 1, step, order->steps[step].transpose);
        put_word(to->work, *at, transpose | (uint32_t)order->steps[step].pattern << 8);
    }
    put_word(to->work, *at, order->loop == CTQ_NO_LOOP ? JCH_STOP : JCH_LOOP);
    *at += 2;
    return fits;
}

static uint8_t voice_flags(const ctq_song *song) {
    uint8_t flags = 0;
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        const ctq_order *order = &song->orders[voice];
        flags |= (uint8_t)(!order->off << voice);
        flags |= order->loop && order->loop != CTQ_NO_LOOP ? WORK_HAS_LOOPS : 0;
    }
    return flags;
}

// Lays the songs' lists end to end, and their start-up data likewise.
static bool write_lists(writer *to) {
    work_file *work = to->work;
    uint32_t places[NP_VOICES];
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        places[voice] = work_list(work, voice);
        for (uint32_t at = places[voice]; at + 1 < work_list_end(work, voice); at += 2)
            put_word(work, at, JCH_LOOP);
    }
    memset(&work->memory[work_slot(work, 0)], 0, WORK_SONGS * WORK_SLOT_SIZE);

    bool fits = true;
    for (uint32_t i = 0, slot = 0; i < to->module->song_count; i++, slot++) {
        const ctq_song *song = to->module->songs[i];
        uint8_t flags = voice_flags(song);
        bool has_loops = flags & WORK_HAS_LOOPS;
        uint32_t start_up = work_slot(work, slot);
        slot += has_loops;
        if (slot >= WORK_SONGS)
            return format_misfit(to->report, "song %u: the file has no room for more songs", i);
        if (flags != WORK_ALL_VOICES && !work_has_voice_flags(work))
            work->memory[code_value(&work->code, "title")] = ' ';
        work->memory[start_up + WORK_VOICES] = flags;
        for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
            uint32_t loop = song->orders[voice].loop == CTQ_NO_LOOP ? 0 : song->orders[voice].loop;
            put_word(work, work_slot(work, slot) + voice * 2, places[voice] + loop * 2);
            put_word(work, start_up + voice * 2, places[voice]);
            fits &= write_list(to, i, voice, &places[voice]);
        }
    }
    return fits;
}

// Muted voices are saved only if the file already says which voices play.
static void unmute(writer *to) {
    for (uint32_t i = 0; i < to->module->song_count && !work_has_voice_flags(to->work); i++)
        for (uint32_t voice = 0; voice < NP_VOICES; voice++)
            to->module->songs[i]->orders[voice].off = false;
}

static bool write_songs(writer *to) {
    uint8_t speeds[CTQ_MAX_SONGS] = {0};
    if (to->work->player->take_clock)
        to->work->player->take_clock(to->module);
    bool fits = find_speeds(to, speeds);
    for (uint32_t i = 0; i < to->module->song_count; i++)
        fits &= check_clock(to, i);
    unmute(to);
    if (!same_lists(to->module, to->before))
        fits &= write_lists(to);
    uint8_t slots[WORK_SONGS];
    uint32_t count = work_song_slots(to->work, slots);
    for (uint32_t i = 0; i < count && i < to->module->song_count; i++)
        to->work->memory[work_slot(to->work, slots[i]) + WORK_SPEED] = speeds[i];
    return fits;
}

// Text.

static bool write_title(writer *to) {
    if (strcmp(to->module->title, to->before->title) == 0)
        return true;
    ctq_buffer text = {0};
    buffer_text(&text, to->module->title, WORK_TITLE_SIZE, ' ');
    if (text.failed)
        return ctq_fail_memory(to->report);
    uint8_t *title = &to->work->memory[code_value(&to->work->code, "title") + 1];
    for (uint32_t i = 0; i < WORK_TITLE_SIZE; i++)
        title[i] = text.bytes[i] < 0x80 ? (uint8_t)toupper(text.bytes[i]) : '?';
    ctq_buffer_free(&text);
    return true;
}

static bool write_module(writer *to) {
    const jch_player *player = to->work->player;
    bool fits = to->module->chip_count == 1 && to->module->chips[0].kind == player->kind;
    if (!fits) {
        ctq_note(to->report, "its chips: the file's player drives one %s", player->kind->title);
    } else {
        write_settings(to);
        write_tuning(to);
        write_leftovers(to);
        jch_thin_out(to->before, to->work->manner);
        jch_thin_out(to->module, to->work->manner);
        fits &= work_fit_patterns(to->module, to->work->manner, to->report);
        fits &= write_songs(to);
        fits &= work_write_sequences(to->work, to->module, to->before, to->report);
        fits &= write_tables(to);
    }
    if (!fits)
        return ctq_fail(to->report, "the song does not fit a %s work file", to->work->version);
    return write_title(to);
}

byte_view work_template(const ctq_file *file, const ctq_save_options *options) {
    char version[CTQ_NAME_SIZE];
    if (!file->module)
        return (byte_view){0};
    const ctq_attachment *own = ctq_module_attachment(file->module, WORK_ATTACHMENT);
    if (own && work_version((byte_view){own->bytes, own->size}, version))
        return (byte_view){own->bytes, own->size};
    if (options && work_version((byte_view){options->existing, options->existing_size}, version))
        return (byte_view){options->existing, options->existing_size};
    return (byte_view){0};
}

static bool keep_one_song(ctq_module *module, uint32_t song, ctq_report *report) {
    for (uint32_t i = module->song_count; i-- > 0;)
        if (i != song && !ctq_module_remove_song(module, i, report))
            return false;
    return true;
}

bool work_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
               ctq_report *report) {
    byte_view template = work_template(file, options);
    if (!template.size)
        return ctq_fail(report, "a song can only be saved into a work file that has its player");
    work_file *work = work_open(template, report);
    if (!work)
        return false;
    ctq_module *before = work->player ? work_read(work, true, report) : NULL;
    ctq_module *module = before ? ctq_module_copy(file->module) : NULL;
    bool saved = module && (!options->one_song || keep_one_song(module, options->song, report)) &&
                 write_module(&(writer){work, module, before, report});
    if (saved) {
        buffer_le16(out, WORK_LOAD);
        buffer_put(out, &work->memory[WORK_LOAD], work->end - WORK_LOAD);
    } else if (!work->player) {
        ctq_fail(report, "chiptrq has no driver for this build of NewPlayer %s", work->version);
    } else if (before && !module) {
        ctq_fail_memory(report);
    }
    ctq_module_free(module);
    ctq_module_free(before);
    free(work);
    return saved;
}
