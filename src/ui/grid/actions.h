// The actions and keys for entering, moving and blocks.

#ifndef UI_GRID_ACTIONS_H
#define UI_GRID_ACTIONS_H

#include "src/ui/action.h"

extern const action_group entry_actions, move_actions, block_actions;

#endif
