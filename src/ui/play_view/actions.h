// The play view's actions and keys.

#ifndef UI_PLAY_VIEW_ACTIONS_H
#define UI_PLAY_VIEW_ACTIONS_H

#include "src/ui/action.h"

extern const action_group play_view_actions;

#endif
