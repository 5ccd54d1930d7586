/*
 * The only file that sees the planarity library.
 *
 * The library allocates with malloc and never polls. So its graph is freed under
 * host_protect, and we poll from its table of overridable steps. Version 5 hides that
 * table, and so gets only sets that take it no longer than a cancel should.
 */
#include "constraint/term/planarity.h"

#include "base/footprint.h"
#include "base/host.h"

#ifdef HAVE_PLANARITY

#if __has_include(<planarity/graphLib.h>)
#include <planarity/graphLib.h>
#else
#include <planarity/graph.h>
#include <planarity/graphK4Search.h>
#endif

const bool planarity_available = true;

static const int embed_flags[] = {
	[CLASS_PLANAR] = EMBEDFLAGS_PLANAR,
	[CLASS_OUTERPLANAR] = EMBEDFLAGS_OUTERPLANAR,
	[CLASS_SERIES_PARALLEL] = EMBEDFLAGS_SEARCHFORK4,
};

typedef struct Trial
{
	const Network *input;
	GraphClass graph_class;
	graphP graph;
	int outcome;
} Trial;

#if defined(GP_PROJECTVERSION_MAJOR) && GP_PROJECTVERSION_MAJOR >= 5

#define gp_GetFirstVertex gp_LowerBoundVertices

static bool
prepare_graph(graphP graph, int nvertices, bool for_k4)
{
	return gp_EnsureVertexCapacity(graph, nvertices) == OK &&
	       (!for_k4 || gp_ExtendWith_K4Search(graph) == OK);
}

#else

static graphFunctionTable library_steps;

static void
polling_walk_up(graphP graph, int vertex, int edge)
{
	host_tick(64);
	library_steps.fpWalkUp(graph, vertex, edge);
}

static int
polling_sort_vertices(graphP graph)
{
	host_poll();

	int outcome = library_steps.fpSortVertices(graph);

	host_poll();
	return outcome;
}

/* We need neither the embedding nor the obstruction. */
static int
skip_postprocess(graphP graph, int vertex, int outcome)
{
	return outcome;
}

static bool
prepare_graph(graphP graph, int nvertices, bool for_k4)
{
	if ((for_k4 && gp_AttachK4Search(graph) != OK) || gp_InitGraph(graph, nvertices) != OK)
		return false;
	library_steps = graph->functions;
	graph->functions.fpWalkUp = polling_walk_up;
	graph->functions.fpSortVertices = polling_sort_vertices;
	graph->functions.fpEmbedPostprocess = skip_postprocess;
	return true;
}

#endif

static void
run_trial(void *argument)
{
	Trial *trial = argument;
	const int *pins = trial->input->pins;
	graphP graph = trial->graph = gp_New();

	if (graph == NULL ||
	    !prepare_graph(graph, trial->input->nvertices, trial->graph_class == CLASS_SERIES_PARALLEL))
		return;
	for (int edge = 0; edge < trial->input->nedges; edge++, pins += 2)
	{
		host_tick(8);
		if (gp_AddEdge(graph, gp_GetFirstVertex(graph) + pins[0], 0,
		               gp_GetFirstVertex(graph) + pins[1], 0) != OK)
			return;
	}
	trial->outcome = gp_Embed(graph, embed_flags[trial->graph_class]);
}

static void
free_trial(void *argument)
{
	gp_Free(&((Trial *) argument)->graph);
}

bool
planarity_test(const Network *graph, GraphClass graph_class)
{
	Trial trial = {.input = graph, .graph_class = graph_class, .outcome = NOTOK};
	int64_t bytes = (int64_t) graph->nvertices * PLANARITY_BYTES_A_VERTEX;

	if (graph->nvertices > PLANARITY_MAX_VERTICES)
		host_fail("the planarity library cannot test a set of over 150,000 vertices");
	host_charge(bytes);
	host_protect(run_trial, free_trial, &trial);
	host_charge(-bytes);
	if (trial.outcome != OK && trial.outcome != NONEMBEDDABLE)
		host_fail("the planarity library failed, probably for lack of memory");
	return trial.outcome == OK;
}

#else

const bool planarity_available = false;

bool
planarity_test(const Network *graph, GraphClass graph_class)
{
	host_fail("this build has no planarity library");
}

#endif
