// The part of the ProTracker driver's description that lists its pattern commands.

#ifndef DRIVERS_PROTRACKER_COMMANDS_H
#define DRIVERS_PROTRACKER_COMMANDS_H

#include "drivers/protracker/protracker.h"

enum { PAULA_COMMAND_COUNT = 17 };

extern const ctq_command paula_commands[PAULA_COMMAND_COUNT];

ctq_gist paula_gist(char command, ctq_row *const *tables, uint8_t argument, int32_t pitch);
void paula_describe_finetune(uint32_t finetune, char *out, size_t size);

#endif
