/* Shape terms, on the problem's own edges or on others. */
#include "pg/server.h"

#include "constraint/term/planarity.h"
#include "pg/id/id_checks.h"
#include "pg/input/edge_reader.h"
#include "pg/runtime/notice.h"
#include "pg/term/clause.h"

/* As among the other columns of ids, the widest equality holds. */
static Ids *
ids_for_other_edges(const Vertices *vertices, IdType ends)
{
	IdType own = vertices->ids->id_type;

	if (!has_loose_equality(ends) ||
	    (ends.type != own.type && !(is_text_type(ends.type) && is_text_type(own.type))))
		return vertices->ids;

	IdType common = common_id_type(own, ends);

	if (common.type == own.type && common.collation == own.collation)
		return vertices->ids;
	common.description = ends.description;
	return ids_under_equality(vertices->ids, vertices->count, common);
}

static SimpleGraph *
read_other_edges(SetConstraint *constraint, const Clause *clause)
{
	Node *raw = linitial(clause->call->args);
	const Const *name = clause_constant(constraint, raw, TEXTOID);
	Oid output;
	bool is_varlena;

	if (name->consttype != TEXTOID && name->consttype != VARCHAROID &&
	    name->consttype != REGCLASSOID)
		clause_reject(constraint, raw, ERRCODE_DATATYPE_MISMATCH,
		              psprintf("the argument of %s() must be text, not type %s",
		                       clause->syntax->name, format_type_be(name->consttype)),
		              psprintf("Name a table or a query of edges, as in %s('conflicts').",
		                       clause->syntax->name));
	getTypeOutputInfo(name->consttype, &output, &is_varlena);

	EdgeSource *source =
		edge_source_open(psprintf("%s()", clause->syntax->name),
	                     OidOutputFunctionCall(output, name->constvalue), EDGES_WITHOUT_WEIGHTS);
	EdgeList *edges = palloc0(sizeof(EdgeList));

	edges->ids = ids_for_other_edges(constraint->vertices, source->id_type);
	if (is_integer_type(source->id_type.type) && is_text_type(edges->ids->type))
		ids_require_integer_spellings(edges->ids);
	else if (is_text_type(source->id_type.type) && edges->ids->kind == ID_INTEGER)
		note_inference("text ids as integers");
	edge_source_read(source, edges);
	edge_list_finish(edges, constraint->vertices->count);
	constraint->other_pins += (int64) edges->pin_capacity + edges->npairs;
	return simple_graph_create(&edges->weighted.network);
}

static SimpleGraph *
graph_for(SetConstraint *constraint, const Clause *clause)
{
	if (clause->call->args != NIL)
		return read_other_edges(constraint, clause);
	if (constraint->network == NULL)
		clause_reject(constraint, (Node *) clause->call, ERRCODE_INVALID_PARAMETER_VALUE,
		              psprintf("%s() has no edges to judge by here", clause->syntax->name),
		              psprintf("Name a table or a query of edges, as in %s('conflicts').",
		                       clause->syntax->name));
	if (constraint->own_graph == NULL)
		constraint->own_graph = simple_graph_create(constraint->network);
	return constraint->own_graph;
}

Condition *
build_shape(SetConstraint *constraint, Clause *clause)
{
	Wide limit = clause->bound.raw != NULL ? clause_limit(constraint, clause) : 0;

	return clause_condition(
		constraint, clause,
		shape_term(clause->syntax->shape, graph_for(constraint, clause), clamp_count(limit)),
		limit);
}

Condition *
build_connected(SetConstraint *constraint, Clause *clause)
{
	clause_constrain_parts(
		constraint, clause,
		(PartConstraint){{QUANTITY_PIECES, .network = graph_for(constraint, clause)->network}});
	return condition_size(INT_MAX);
}

Condition *
build_minor_shape(SetConstraint *constraint, Clause *clause)
{
	if (!planarity_available)
		clause_reject(
			constraint, (Node *) clause->call, ERRCODE_FEATURE_NOT_SUPPORTED,
			psprintf("%s() needs the planarity library, and ssfm was built without it",
		             clause->syntax->name),
			"Install the Edge Addition Planarity Suite (libplanarity-dev on Debian and Ubuntu), then run make clean, make and make install.");
	return build_shape(constraint, clause);
}
