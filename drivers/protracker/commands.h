// The part of Paula's description that lists its pattern commands.

#ifndef PAULA_COMMANDS_H
#define PAULA_COMMANDS_H

#include "chips/paula/paula.h"

enum { PAULA_COMMAND_COUNT = 17 };

extern const ctq_command paula_commands[PAULA_COMMAND_COUNT];

void paula_describe_finetune(uint32_t finetune, char *out, size_t size);

#endif
