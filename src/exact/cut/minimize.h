/* The minimal minimizers of a cut function. */
#ifndef SSFM_MINIMIZE_H
#define SSFM_MINIMIZE_H

#include "base/container/network.h"
#include "base/container/set_list.h"
#include "constraint/family.h"

#define cut_minimize PER_WIDTH(cut_minimize)

typedef enum Engine
{
	ENGINE_AUTO,
	ENGINE_REFERENCE,
	ENGINE_FLOWS /* for tests: flows even on graphs where something else is cheaper */
} Engine;

/* With `consume`, the network's arrays are freed as soon as they have been read. */
extern SetList cut_minimize(Network *network, bool consume, Family *family, Engine engine);
extern SetList cut_minimize_wide(Network *network, bool consume, Family *family, Engine engine);

#endif
