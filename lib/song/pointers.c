#include "lib/song/pointers.h"

#include "lib/song/parts.h"

#include <stdlib.h>

typedef struct {
    const ctq_chip_kind *kind; // whose pointers are being read
    bool speeds_only;
    bool in_table;
    bool has_two_uses;
    pointer_visitor *visit;
    void *user;
} search;

// Returns the value, changed if the visitor moved its row. One that points into the middle of a
// row still does afterwards; but `max` there is a mark, not a pointer.
static uint32_t follow(const search *s, ctq_link link, uint32_t value, uint32_t max) {
    if (!link.scale || value < link.base || (s->speeds_only && link.table != CTQ_SPEEDS))
        return value;
    uint32_t row = (value - link.base) / link.scale;
    uint32_t within = (value - link.base) % link.scale;
    if ((within && value == max) || row >= ctq_chip_table_kind(s->kind, link.table)->row_count)
        return value;
    pointer_target target = {.table = link.table,
                             .row = row,
                             .in_table = s->in_table,
                             .last_row = (max - link.base - within) / link.scale,
                             .has_two_uses = s->has_two_uses && link.table != CTQ_SPEEDS};
    s->visit(&target, s->user);
    return target.row <= target.last_row ? link.base + target.row * link.scale + within : value;
}

// Where a field's own value says whether it points, the highest at which it still points so.
static uint32_t last_pointing_value(const ctq_table_kind *table, ctq_row row, uint32_t field) {
    ctq_link link = ctq_field_link(table, &row, field);
    uint32_t max = table->fields[field].max;
    while (table->link && link.scale == 1 && link.base && row.values[field] < max) {
        row.values[field]++;
        ctq_link next = table->link(&row, field);
        if (next.scale != link.scale || next.table != link.table || next.base != link.base)
            return row.values[field] - 1U;
    }
    return max;
}

static void follow_row(search s, const ctq_table_kind *table, ctq_row *row) {
    const ctq_row before = *row; // whether a field points may depend on another pointer
    s.in_table = true;
    for (uint32_t f = 0; f < table->field_count; f++) {
        ctq_link link = ctq_field_link(table, &before, f);
        if (!link.scale)
            continue;
        uint32_t value = follow(&s, link, before.values[f], last_pointing_value(table, before, f));
        if (value != before.values[f])
            row->values[f] = (uint16_t)value;
    }
}

void pointers_in_row(const ctq_chip_kind *kind, uint32_t table, ctq_row *row,
                     pointer_visitor *visit, void *user) {
    follow_row((search){.kind = kind, .visit = visit, .user = user},
               ctq_chip_table_kind(kind, table), row);
}

static void follow_command(const search *s, const ctq_command *command, uint8_t *argument) {
    if (command)
        *argument = (uint8_t)follow(s, command->link, *argument, command->max);
}

// A pattern that is played only by voices with no use for the tables points into none of them.
static void follow_pattern(search s, const ctq_pattern *pattern, uint8_t voices) {
    bool uses_tables = voices == 0;
    for (uint32_t voice = 0; voice < s.kind->voice_count; voice++) {
        uses_tables |= (voices >> voice & 1) && !s.kind->voices[voice].own_instruments;
        s.has_two_uses |= (voices >> voice & 1) && s.kind->voices[voice].own_instruments;
    }
    s.speeds_only |= !uses_tables;
    const ctq_link instrument = {.scale = 1, .table = CTQ_INSTRUMENTS};
    for (uint32_t row = 0; row < pattern_held_rows(pattern); row++) {
        ctq_cell *cell = &pattern->cells[row];
        if (cell->instrument != CTQ_NONE)
            cell->instrument = (uint8_t)follow(&s, instrument, cell->instrument, CTQ_NONE - 1);
        for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
            ctq_effect effect = ctq_cell_effect(*cell, column);
            if (!effect.command)
                continue;
            follow_command(&s, ctq_command_find(s.kind, effect.command), &effect.argument);
            ctq_cell_set_effect(cell, column, effect);
        }
    }
}

static void follow_patterns(search s, const ctq_module *module, uint32_t chip) {
    for (uint32_t set = 0; set < kind_pattern_sets(s.kind); set++) {
        uint8_t voices[CTQ_MAX_PATTERNS];
        pattern_voices(module, ctq_first_track(module, chip) + set, voices);
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
            follow_pattern(s, &module->chips[chip].patterns[set][i], voices[i]);
    }
}

static void follow_table(search s, const ctq_table_kind *table, ctq_row *rows) {
    for (uint32_t row = table->plain_first_row; row < table->row_count; row++)
        if (!ctq_row_is_blank(table, &rows[row]))
            follow_row(s, table, &rows[row]);
}

void pointers_in_module(ctq_module *module, const ctq_chip_kind *kind, pointer_visitor *visit,
                        void *user) {
    search s = {.kind = kind, .visit = visit, .user = user};
    follow_table(s, ctq_speed_table_kind(), module->speeds);
    for (uint32_t i = 0; i < module->song_count; i++) {
        ctq_song *song = module->songs[i];
        const ctq_link speed = {.scale = 1, .table = CTQ_SPEEDS};
        song->speed_row = (uint8_t)follow(&s, speed, song->speed_row, CTQ_SPEED_ROWS - 1);
        for (ctq_master *master = song->master; master < song->master + song->orders[0].length;
             master++)
            follow_command(&s, ctq_master_command_find(master->command), &master->argument);
    }
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        s.kind = module->chips[chip].kind;
        s.speeds_only = s.kind != kind;
        follow_patterns(s, module, chip);
    }
    for (const ctq_bank *bank = module->banks; bank < module->banks + module->bank_count; bank++) {
        s.kind = bank->kind;
        s.speeds_only = s.kind != kind;
        for (uint32_t t = 0; t < s.kind->table_count; t++)
            follow_table(s, &s.kind->tables[t], bank->tables[t]);
    }
}

bool table_is_pointed_into(const ctq_bank *bank, uint32_t table) {
    const ctq_chip_kind *kind = bank->kind;
    bool found = false;
    for (uint32_t i = 0; i < kind->command_count; i++)
        found |= kind->commands[i].link.scale && kind->commands[i].link.table == table;
    for (uint32_t t = 0; t < kind->table_count; t++) {
        for (uint32_t f = 0; f < kind->tables[t].field_count; f++) {
            ctq_link link = ctq_field_link(&kind->tables[t], &bank->tables[t][0], f);
            found |= link.scale && link.table == table;
        }
    }
    return found && kind->tables[table].placing != CTQ_SETTINGS;
}

bool row_set_init(row_set *set, const ctq_bank *bank) {
    *set = (row_set){.bank = bank};
    for (uint32_t t = 0; t < bank->kind->table_count; t++) {
        set->reached[t] = calloc(bank->kind->tables[t].row_count, sizeof(bool));
        if (!set->reached[t])
            return false;
    }
    return true;
}

void row_set_free(row_set *set) {
    for (uint32_t t = 0; t < CTQ_MAX_TABLES; t++)
        free(set->reached[t]);
}

// Adds a row and all that it leads to, except other instruments.
static void add_row(row_set *set, uint32_t table, uint32_t row);

static void add_target(pointer_target *target, void *user) {
    if (target->table != CTQ_SPEEDS && target->table != CTQ_INSTRUMENTS)
        add_row(user, target->table, target->row);
}

static void add_target_of_music(pointer_target *target, void *user) {
    if (!target->in_table)
        add_target(target, user);
}

static void add_row(row_set *set, uint32_t table, uint32_t row) {
    const ctq_table_kind *kind = &set->bank->kind->tables[table];
    ctq_row *rows = set->bank->tables[table];
    for (; row >= kind->reserved_rows && row < kind->row_count && !set->reached[table][row];
         row++) {
        set->reached[table][row] = true;
        pointers_in_row(set->bank->kind, table, &rows[row], add_target, set);
        if (!kind->falls_through || !kind->falls_through(&rows[row]))
            break;
    }
}

void row_set_add_used(row_set *set, ctq_module *module, uint32_t except) {
    const ctq_chip_kind *kind = set->bank->kind;
    pointers_in_module(module, kind, add_target_of_music, set);
    for (uint32_t t = 0; t < kind->table_count; t++) {
        const ctq_table_kind *table = &kind->tables[t];
        if (t != CTQ_INSTRUMENTS && except == CTQ_NONE && table->falls_through)
            add_row(set, t, 0); // a track is there before its first note
        bool all = t == CTQ_INSTRUMENTS || table->placing == CTQ_SETTINGS;
        uint32_t end = all ? table->row_count : table->reserved_rows;
        for (uint32_t row = table->plain_first_row; row < end; row++)
            if (t != CTQ_INSTRUMENTS || row != except)
                pointers_in_row(kind, t, &set->bank->tables[t][row], add_target, set);
    }
}

void row_set_add_instrument(row_set *set, uint32_t instrument) {
    pointers_in_row(set->bank->kind, CTQ_INSTRUMENTS,
                    &set->bank->tables[CTQ_INSTRUMENTS][instrument], add_target, set);
}
