// Look-ups in descriptions, and the descriptions of what every module has.

#include "lib/song/parts.h"

#include <stdio.h>

const ctq_command *ctq_command_find(const ctq_chip_kind *kind, char key) {
    for (uint32_t i = 0; i < kind->command_count; i++)
        if (kind->commands[i].key == key)
            return &kind->commands[i];
    return NULL;
}

bool command_is_obeyed(const ctq_command *command, uint32_t voice) {
    return !command->voices || command->voices >> voice & 1;
}

ctq_link ctq_field_link(const ctq_table_kind *table, const ctq_row *row, uint32_t field) {
    return table->link ? table->link(row, field) : table->fields[field].link;
}

int32_t ctq_link_row(ctq_link link, uint32_t value) {
    if (link.scale == 0 || value < link.base || (value - link.base) % link.scale != 0)
        return -1;
    return (int32_t)((value - link.base) / link.scale);
}

uint32_t ctq_field_digits(const ctq_field *field) {
    return 1U + (field->max > 0xf) + (field->max > 0xff) + (field->max > 0xfff);
}

const ctq_table_kind *ctq_chip_table_kind(const ctq_chip_kind *kind, uint32_t table) {
    return table == CTQ_SPEEDS ? ctq_speed_table_kind() : &kind->tables[table];
}

bool ctq_table_has_samples(const ctq_table_kind *table) {
    return table->coding != CTQ_NO_SAMPLES && table->coding != CTQ_SEQUENCE;
}

static void explain_speed(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned value = row->values[field];
    if (field == CTQ_SPEED_NEXT)
        snprintf(out, size, "the next pattern row takes its speed from row %02X", value);
    else if (value < CTQ_FIRST_FRACTION)
        snprintf(out, size, "a row lasts %u frame%s", value + 1, value ? "s" : "");
    else
        snprintf(out, size, "a row lasts %.2f frames on average", 256.0 / value);
}

const ctq_table_kind *ctq_speed_table_kind(void) {
    static const ctq_field fields[] = {
        [CTQ_SPEED_VALUE] = {.name = "SP",
                             .hint =
                                 "a row lasts this + 1 frames; from 1F up, 256ths of a row a frame",
                             .max = 0xff,
                             .blank = 5},
        [CTQ_SPEED_NEXT] = {.name = "NX",
                            .hint = "the speed row for the next pattern row",
                            .max = CTQ_SPEED_ROWS - 1,
                            .link = {.scale = 1, .table = CTQ_SPEEDS}},
    };
    static const ctq_table_kind speeds = {
        .name = "speeds",
        .title = "SPD",
        .hint = "how long rows last; two rows that lead to each other make a shuffle",
        .fields = fields,
        .field_count = 2,
        .row_count = CTQ_SPEED_ROWS,
        .explain = explain_speed,
    };
    return &speeds;
}

static void explain_jump(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "after this step, go to step %02X", argument);
}

static void explain_repeat(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "play this step %d time%s", argument + 1, argument ? "s" : "");
}

static void explain_section(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "opens a section, or closes one and plays it %d time%s in all",
             argument + 1, argument ? "s" : "");
}

static void explain_volume(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "master volume %d of %d", argument, CTQ_FULL_VOLUME);
}

static void explain_fade(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "fade out, or in from silence, by one level every %d row%s",
             argument ? argument : 1, argument > 1 ? "s" : "");
}

static void explain_speed_row(uint8_t argument, uint32_t voice, char *out, size_t size) {
    (void)voice;
    snprintf(out, size, "take the speed from row %02X of the speed table", argument);
}

static const ctq_command master_commands[] = {
    {.key = CTQ_MASTER_JUMP,
     .name = "jump",
     .hint = "after this step, go to another",
     .max = 0xff,
     .explain = explain_jump},
    {.key = CTQ_MASTER_REPEAT,
     .name = "repeat",
     .hint = "play this step so many more times",
     .max = 0xff,
     .explain = explain_repeat},
    {.key = CTQ_MASTER_SECTION,
     .name = "section",
     .hint = "put one on a section's first step, and one with the repeats on its last",
     .max = 0xff,
     .explain = explain_section},
    {.key = CTQ_MASTER_VOLUME,
     .name = "volume",
     .hint = "set the master volume",
     .max = CTQ_FULL_VOLUME,
     .meaning = CTQ_VOLUME,
     .explain = explain_volume},
    {.key = CTQ_MASTER_FADE,
     .name = "fade",
     .hint = "fade out, or in from silence; 0 is fastest",
     .max = 0x0f,
     .explain = explain_fade},
    {.key = CTQ_MASTER_SPEED,
     .name = "speed",
     .hint = "go to a row of the speed table",
     .max = CTQ_SPEED_ROWS - 1,
     .link = {.scale = 1, .table = CTQ_SPEEDS},
     .meaning = CTQ_SPEED_ROW,
     .explain = explain_speed_row},
};

const ctq_command *ctq_master_command_at(uint32_t index) {
    return index < sizeof master_commands / sizeof master_commands[0] ? &master_commands[index]
                                                                      : NULL;
}

const ctq_command *ctq_master_command_find(char key) {
    for (uint32_t i = 0; ctq_master_command_at(i); i++)
        if (master_commands[i].key == key)
            return &master_commands[i];
    return NULL;
}
