/* Casts, comparisons and callers' functions all go through the server's own evaluator. */
#include "pg/server.h"

#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"

#include "pg/query/formula.h"

#define MAX_ARGUMENTS 2

Node *
formula_argument(int number, Oid type, Oid collation)
{
	Param *parameter = makeNode(Param);

	parameter->paramkind = PARAM_EXTERN;
	parameter->paramid = number;
	parameter->paramtype = type;
	parameter->paramtypmod = -1;
	parameter->paramcollid = collation;
	parameter->location = -1;
	return (Node *) parameter;
}

static bool
record_argument_types(Node *node, void *context)
{
	ParamListInfo arguments = context;

	if (node == NULL)
		return false;
	if (IsA(node, Param))
		arguments->params[((Param *) node)->paramid - 1] =
			(ParamExternData){.ptype = ((Param *) node)->paramtype};
	return expression_tree_walker(node, record_argument_types, context);
}

Formula *
formula_create(Node *expression)
{
	Formula *formula = palloc(sizeof(Formula));

	assign_expr_collations(NULL, expression);
	expression = (Node *) expression_planner((Expr *) expression);
	formula->state = ExecInitExpr((Expr *) expression, NULL);
	formula->context = CreateStandaloneExprContext();
	formula->context->ecxt_param_list_info = makeParamList(MAX_ARGUMENTS);
	record_argument_types(expression, formula->context->ecxt_param_list_info);
	return formula;
}

Datum
formula_evaluate(Formula *formula, Datum first, Datum second, bool *is_null)
{
	ParamExternData *arguments = formula->context->ecxt_param_list_info->params;

	arguments[0].value = first;
	arguments[1].value = second;
	ResetExprContext(formula->context);
	return ExecEvalExprSwitchContext(formula->state, formula->context, is_null);
}

Node *
cast_expression(Node *expression, Oid type, CoercionContext context)
{
	return coerce_to_target_type(NULL, expression, exprType(expression), type, -1, context,
	                             COERCE_IMPLICIT_CAST, -1);
}
