/* The minimal minimizers of a cut function. */
#ifndef SSFM_MINIMIZE_H
#define SSFM_MINIMIZE_H

#include "core/family.h"
#include "core/set_list.h"
#include "cut/network.h"

typedef enum Engine
{
	ENGINE_AUTO,
	ENGINE_REFERENCE,
	ENGINE_FLOWS /* for tests: flows even on graphs where something else is cheaper */
} Engine;

/* With `consume`, the network's arrays are freed as soon as they have been read. */
extern SetList cut_minimize(Network *network, bool consume, Family *family, Engine engine);

#endif
