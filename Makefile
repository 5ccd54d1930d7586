EXTENSION = ssfm
EXTVERSION = $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" ssfm.control)

MODULE_big = ssfm
CORE_SOURCES = $(filter-out src/pg/%,$(wildcard src/*/*.c))
OBJS = $(patsubst %.c,%.o,$(CORE_SOURCES) $(wildcard src/pg/*.c))
DATA = $(wildcard sql/ssfm--*.sql)
REGRESS = setup $(filter-out setup,$(sort $(basename $(notdir $(wildcard expected/*.out)))))
REGRESS_OPTS = --encoding=UTF8 --no-locale
EXTRA_CLEAN = build

# Boyer's library is used if the parts that we need compile. PLANARITY=no builds without it.
ifndef PLANARITY
PLANARITY := $(shell $(CC) -fsyntax-only -Isrc -DHAVE_PLANARITY src/family/planarity.c \
	2>/dev/null && echo yes)
endif
ifeq ($(PLANARITY),yes)
PLANARITY_FLAGS = -DHAVE_PLANARITY
PLANARITY_LIBS = -lplanarity
endif

PG_CPPFLAGS = -Isrc $(PLANARITY_FLAGS)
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
$(OBJS): $(HEADERS_OF_CORE)
$(filter src/pg/%,$(OBJS)): $(wildcard src/pg/*.h)

# The core's tests need no server, and run under the sanitizers.
SANITIZE = -g -O1 -fsanitize=address,undefined -fno-sanitize-recover=all
CORE_TEST_OBJS = $(patsubst %.c,build/sanitized/%.o,$(CORE_SOURCES) $(wildcard test/core/*.c))

build/sanitized/%.o: %.c $(HEADERS_OF_CORE) $(wildcard test/core/*.h)
	@mkdir -p $(@D)
	$(CC) $(SANITIZE) $(WARNINGS) $(COPT) $(PG_CPPFLAGS) -c $< -o $@

build/core_tests: $(CORE_TEST_OBJS)
	$(CC) $(SANITIZE) $^ -lm $(PLANARITY_LIBS) -o $@

build/peers: bench/peers.cpp
	@mkdir -p $(@D)
	$(CXX) -O2 -DNDEBUG $< $$(pkg-config --cflags --libs igraph lemon) -o $@

.PHONY: dist deb

dist:
	@mkdir -p build
	git archive --format=zip --prefix=ssfm-$(EXTVERSION)/ -o build/ssfm-$(EXTVERSION).zip HEAD

deb:
	scripts/package
