// The actions and keys for arranging.

#ifndef UI_PATTERN_ACTIONS_H
#define UI_PATTERN_ACTIONS_H

#include "src/ui/action.h"

extern const action_group arrange_actions;

#endif
