// The actions and keys for playing.

#ifndef UI_PLAYBACK_ACTIONS_H
#define UI_PLAYBACK_ACTIONS_H

#include "src/ui/action.h"

extern const action_group playback_actions;

#endif
