EXTENSION = ssfm
EXTVERSION = $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" ssfm.control)

MODULE_big = ssfm
files_under = $(sort $(shell find $(1) -name '$(2)' 2>/dev/null))
SERVER_SOURCES := $(call files_under,src/pg,*.c)
CORE_SOURCES := $(filter-out $(SERVER_SOURCES),$(call files_under,src,*.c))
# The exact solvers are compiled a second time, for 128-bit weights.
WIDE_SOURCES = $(addprefix src/base/,container/key_queue.c graph/contract.c graph/graph.c) \
	$(addprefix src/exact/engine/,ordering.c search.c) \
	$(filter-out %/true_cuts.c %/true_extreme.c %/frontier.c, \
		$(wildcard $(addprefix src/exact/,cut/*.c sweep/*.c extreme/*.c))) \
	$(addprefix src/exact/flow/,arc_flow.c forest.c preflow.c residual.c unit_flow.c) \
	$(addprefix src/exact/connect/,blocks.c cactus.c gomory_hu.c linkage.c peel.c pivot_cuts.c \
		strong.c)
CORE_OBJS = $(CORE_SOURCES:.c=.o) $(WIDE_SOURCES:.c=.wide.o)
OBJS = $(addprefix $(BUILD)/,$(CORE_OBJS) $(SERVER_SOURCES:.c=.o))
DATA = $(wildcard sql/ssfm--*.sql)
REGRESS = setup $(filter-out setup ssfm--%,$(sort $(basename $(notdir $(wildcard sql/*.sql)))))
REGRESS_OPTS = --encoding=UTF8 --no-locale
EXTRA_CLEAN = build

# Boyer's library is used if the parts that we need compile. PLANARITY=no builds without it.
ifndef PLANARITY
PLANARITY_FAULT := $(shell $(CC) -fsyntax-only -Werror=implicit-function-declaration -Isrc \
	-DHAVE_PLANARITY $(CPPFLAGS) src/constraint/term/planarity.c 2>&1 | sed -n '/error/{s/.*error: //p;q}')
PLANARITY = $(if $(PLANARITY_FAULT),no,yes)
ifdef PLANARITY_FAULT
$(warning Building without planar(), outerplanar() and series_parallel(), which need \
	libplanarity 3, 4 or 5: $(PLANARITY_FAULT))
endif
endif
ifeq ($(PLANARITY),yes)
PLANARITY_FLAGS = -DHAVE_PLANARITY
PLANARITY_LIBS = -lplanarity
endif

ifeq ($(SSFM_ASSERTIONS),yes)
ASSERTION_FLAGS = -DSSFM_ASSERTIONS
endif

# For bench/run ablation: a split leaves out the mechanisms that the setting ablation.without names.
ifeq ($(SSFM_ABLATION),yes)
ABLATION_FLAGS = -DSSFM_ABLATION
endif

PG_CPPFLAGS = -Isrc $(PLANARITY_FLAGS) $(ASSERTION_FLAGS) $(ABLATION_FLAGS)
SHLIB_LINK = -lm $(PLANARITY_LIBS)
WARNINGS = -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wno-declaration-after-statement
PG_CFLAGS = $(WARNINGS) -Wno-sign-compare -Wno-clobbered -fvisibility=hidden -ftree-vectorize

# Nothing here is worth inlining into a query's JIT code.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)

# Each server version has its own objects, with and without assertions.
PG_MAJOR := $(shell $(PG_CONFIG) --version | sed 's/[^0-9]*\([0-9]*\).*/\1/')
BUILD = build/pg$(PG_MAJOR)$(if $(ASSERTION_FLAGS),-asserting)$(if $(ABLATION_FLAGS),-ablating)

include $(PGXS)

# They share the library's name, so it is linked again when the choice changes. PGXS makes all
# targets secondary, and a missing one of those is not made again, unless it is phony.
LINKED = build/linked-$(notdir $(BUILD))
.PHONY: $(if $(wildcard $(LINKED)),,$(LINKED))
$(shlib): $(LINKED)

$(LINKED):
	@mkdir -p build && rm -f build/linked-* && touch $@

define compile
@mkdir -p $(@D)
$(CC) $(1) -MMD -MP -c $< -o $@
endef

$(BUILD)/%.o: %.c
	$(call compile,$(CFLAGS) $(CPPFLAGS))

$(BUILD)/%.wide.o: %.c
	$(call compile,$(CFLAGS) $(CPPFLAGS) -DWIDE_WEIGHTS)

# The core's tests and two benchmarks need no server. They share the library's objects.
TEST_OBJS = $(patsubst %.c,%.o,$(call files_under,test,*.c))
SUPPORT_OBJS = $(addprefix test/support/,harness.o test_host.o kinds.o)

$(addprefix $(BUILD)/,$(TEST_OBJS) bench/hunt.o bench/calls.o): override CPPFLAGS += -Itest

build/core_tests: $(addprefix $(BUILD)/,$(TEST_OBJS))
build/hunt build/calls: build/%: $(addprefix $(BUILD)/,bench/%.o $(SUPPORT_OBJS))
build/core_tests build/hunt build/calls: $(addprefix $(BUILD)/,$(CORE_OBJS)) $(LINKED)
	$(CC) $(filter %.o,$^) -lm $(PLANARITY_LIBS) -o $@

# The same tests under the sanitizers.
SANITIZE = -g1 -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZED_FLAGS = $(SANITIZE) $(WARNINGS) $(COPT) -Isrc -Itest $(PLANARITY_FLAGS) -DSSFM_ASSERTIONS

build/sanitized/%.o: %.c
	$(call compile,$(SANITIZED_FLAGS))

build/sanitized/%.wide.o: %.c
	$(call compile,$(SANITIZED_FLAGS) -DWIDE_WEIGHTS)

build/sanitized/core_tests: $(addprefix build/sanitized/,$(CORE_OBJS) $(TEST_OBJS))
	$(CC) $(SANITIZE) $^ -lm $(PLANARITY_LIBS) -o $@

-include $(call files_under,$(BUILD) build/sanitized,*.d)

build/peers build/sparsest: build/%: bench/%.cpp
	@mkdir -p $(@D)
	$(CXX) -O2 -DNDEBUG $< $$(pkg-config --cflags --libs igraph lemon) -o $@

.PHONY: dist deb

dist:
	@mkdir -p build
	git archive --format=zip --prefix=ssfm-$(EXTVERSION)/ -o build/ssfm-$(EXTVERSION).zip HEAD

deb:
	scripts/package
