// The actions and keys for the pattern, and for arranging.

#ifndef UI_PATTERN_ACTIONS_H
#define UI_PATTERN_ACTIONS_H

#include "src/ui/action.h"

extern const action_group pattern_actions, arrange_actions;

#endif
