EXTENSION = ssfm
EXTVERSION = $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" ssfm.control)

MODULE_big = ssfm
CORE_SOURCES = $(wildcard src/*/*.c)
SERVER_SOURCES = $(wildcard src/pg/*/*.c)
# The exact solvers are compiled a second time, for 128-bit weights.
WIDE_SOURCES = src/core/key_queue.c src/core/ordering.c src/core/search.c \
	$(filter-out %/true_cuts.c %/true_extreme.c %/frontier.c %/components.c, \
		$(wildcard src/graph/*.c src/cut/*.c src/sweep/*.c src/extreme/*.c)) \
	src/flow/arc_flow.c src/flow/forest.c src/flow/preflow.c src/flow/residual.c \
	src/flow/unit_flow.c src/connect/blocks.c src/connect/cactus.c src/connect/gomory_hu.c \
	src/connect/linkage.c src/connect/pivot_cuts.c src/connect/peel.c src/connect/strong.c
CORE_OBJS = $(CORE_SOURCES:.c=.o) $(WIDE_SOURCES:.c=.wide.o)
OBJS = $(CORE_OBJS) $(SERVER_SOURCES:.c=.o)
DATA = $(wildcard sql/ssfm--*.sql)
REGRESS = setup $(filter-out setup ssfm--%,$(sort $(basename $(notdir $(wildcard sql/*.sql)))))
REGRESS_OPTS = --encoding=UTF8 --no-locale
EXTRA_CLEAN = build

# Boyer's library is used if the parts that we need compile. PLANARITY=no builds without it.
ifndef PLANARITY
PLANARITY_FAULT := $(shell $(CC) -fsyntax-only -Werror=implicit-function-declaration -Isrc \
	-DHAVE_PLANARITY $(CPPFLAGS) src/family/planarity.c 2>&1 | sed -n '/error/{s/.*error: //p;q}')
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

# scripts/test builds with SSFM_ASSERTIONS=yes. The stamp makes a change of it rebuild everything.
ASSERTIONS_STAMP = build/assertions-$(or $(SSFM_ASSERTIONS),no)

PG_CPPFLAGS = -Isrc $(PLANARITY_FLAGS) $(if $(filter yes,$(SSFM_ASSERTIONS)),-DSSFM_ASSERTIONS)
SHLIB_LINK = -lm $(PLANARITY_LIBS)
WARNINGS = -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wno-declaration-after-statement
PG_CFLAGS = $(WARNINGS) -Wno-sign-compare -Wno-clobbered -fvisibility=hidden -ftree-vectorize

# Nothing here is worth inlining into a query's JIT code.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

HEADERS_OF_CORE = $(filter-out src/pg/%,$(wildcard src/*/*.h))
$(OBJS): $(HEADERS_OF_CORE) $(ASSERTIONS_STAMP)
$(filter src/pg/%,$(OBJS)): $(wildcard src/pg/*.h src/pg/*/*.h)

$(ASSERTIONS_STAMP):
	@mkdir -p build && rm -f build/assertions-* && touch $@

%.wide.o: %.c
	$(CC) $(CFLAGS) $(CPPFLAGS) -DWIDE_WEIGHTS -c $< -o $@

# The core's tests need no server, and run under the sanitizers.
SANITIZE = -g -O1 -DSSFM_ASSERTIONS -fsanitize=address,undefined -fno-sanitize-recover=all
CORE_TEST_OBJS = $(addprefix build/sanitized/,$(CORE_OBJS) $(patsubst %.c,%.o,$(wildcard test/*/*.c)))

build/sanitized/%.o: %.c $(HEADERS_OF_CORE) $(wildcard test/*/*.h)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $(WARNINGS) $(COPT) $(PG_CPPFLAGS) -Itest -c $< -o $@

build/sanitized/%.wide.o: %.c $(HEADERS_OF_CORE)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $(WARNINGS) $(COPT) $(PG_CPPFLAGS) -DWIDE_WEIGHTS -c $< -o $@

build/core_tests: $(CORE_TEST_OBJS)
	$(CC) $(SANITIZE) $^ -lm $(PLANARITY_LIBS) -o $@

HUNT_SOURCES = bench/hunt.c $(addprefix test/support/,harness.c test_host.c kinds.c)

build/hunt: $(HUNT_SOURCES) $(CORE_OBJS) $(wildcard test/*/*.h)
	@mkdir -p $(@D)
	$(CC) -O2 -g $(WARNINGS) $(COPT) $(PG_CPPFLAGS) -Itest $(filter-out %.h,$^) -lm $(PLANARITY_LIBS) -o $@

build/peers build/sparsest: build/%: bench/%.cpp
	@mkdir -p $(@D)
	$(CXX) -O2 -DNDEBUG $< $$(pkg-config --cflags --libs igraph lemon) -o $@

.PHONY: dist deb

dist:
	@mkdir -p build
	git archive --format=zip --prefix=ssfm-$(EXTVERSION)/ -o build/ssfm-$(EXTVERSION).zip HEAD

deb:
	scripts/package
