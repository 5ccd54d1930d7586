/* The first include of each file in the server layer. Differences between releases end here. */
#ifndef SSFM_SERVER_H
#define SSFM_SERVER_H

#include "pg_config.h"

#if PG_VERSION_NUM < 150001
#error "ssfm needs PostgreSQL 15.1 or later"
#endif

#if PG_VERSION_NUM >= 190000
#error "ssfm supports PostgreSQL up to 18"
#endif

/* We hide our symbols, as PostgreSQL itself does from 16 on. */
#if PG_VERSION_NUM < 160000
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif

#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "fmgr.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#define parse_qualified_name(text) stringToQualifiedNameList(text, NULL)
#define copy_range_table(query, parser)                                                            \
	((query)->rtable = (parser)->p_rtable, (query)->rteperminfos = (parser)->p_rteperminfos)
#define waive_privileges(plan, entry) ((plan)->permInfos = NIL, (entry)->perminfoindex = 0)
#define first_new_storage(table) ((table)->rd_firstRelfilelocatorSubid)
#define columns_read(plan, entry)                                                                  \
	((entry)->perminfoindex > 0 ? getRTEPermissionInfo((plan)->permInfos, entry)->selectedCols     \
	                            : NULL)
#else
#define parse_qualified_name(text) stringToQualifiedNameList(text)
#define copy_range_table(query, parser) ((query)->rtable = (parser)->p_rtable)
#define waive_privileges(plan, entry) ((entry)->requiredPerms = 0)
#define first_new_storage(table) ((table)->rd_firstRelfilenodeSubid)
#define columns_read(plan, entry) ((entry)->selectedCols)
#endif

#if PG_VERSION_NUM >= 170000
#define interval_is_infinite(interval) INTERVAL_NOT_FINITE(interval)
#define json_table_alias(node) (castNode(JsonTable, node)->alias)
#else
#define interval_is_infinite(interval) false
#define json_table_alias(node) NULL
#endif

#if PG_VERSION_NUM >= 180000
#define run_executor(query) ExecutorRun(query, ForwardScanDirection, 0)
#else
#define run_executor(query) ExecutorRun(query, ForwardScanDirection, 0, true)
#endif

#include "base/host.h"

/* Before 16, PG_FUNCTION_INFO_V1 does not export the function itself. */
#define SQL_FUNCTION(name)                                                                         \
	extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                               \
	PG_FUNCTION_INFO_V1(name)

#endif
