# Targets: all (the default), deps, check, check-NAME, check-many-schedules, check-many-programs,
# sanitize, fuzz, lint, format, docs, demo, bench, install, uninstall, dist, deb, check-packages,
# clean.
# Whether a tool exists is asked only in recipes, since `make deps check` may first install it.

BUILD ?= build
CFLAGS ?= -O2 -g
MPICC ?= mpicc
LIBEDIT ?= -ledit
JOBS ?= $(shell nproc)

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif

LANGUAGE = -std=c11 -D_POSIX_C_SOURCE=200809L -I. -Iruntime -Iruntime/mpi -isystem $(BUILD)/gen
WARNINGS = -Wall -Wextra -Wconversion
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
COMPILE = $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MD -MP -c $< -o $@
ARCHIVE = mkdir -p $(@D) && rm -f $@ && $(AR) rcs $@ $^

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %/main.c,$(wildcard $(1:=/*.c))))
PARTS = support lexer parser ir psi lower rewrite planner text verify codegen glue report driver \
        data execute derive tune commands
GENERATED = $(patsubst %,$(BUILD)/gen/%.c,$(basename $(wildcard lexer/*.l parser/*.[ly])))
HEADERS = $(addprefix $(BUILD)/include/,$(notdir $(wildcard runtime/moa*.h runtime/mpi/moa*.h)))
FOUND_LIBEDIT = $(BUILD)/gen/found_libedit.h
# The slowest suites start first, so that no core waits for one at the end.
SLOWEST = end_to_end planner ranks messages openmp fft isa scatter schedules verify mutation
TESTS = $(SLOWEST) $(filter-out $(SLOWEST),$(patsubst tests/test_%.c,%,$(wildcard tests/test_*.c)))

# With `deps` among the goals, all that needs a tool waits for it.
DEPS = $(filter deps,$(MAKECMDGOALS))

.PHONY: all mpi-runtime deps check check-many-schedules sanitize lint lint-format format clean ALWAYS
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/bin/moac $(BUILD)/lib/libmoa.a $(HEADERS) mpi-runtime

deps:
	@scripts/deps

clean:
	rm -rf $(BUILD)

# The compiler

$(BUILD)/bin/moac: $(BUILD)/obj/commands/main.o $(BUILD)/obj/libmoac.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $$(grep -q 1 $(FOUND_LIBEDIT) && echo $(LIBEDIT)) \
	    -lisl -lm -o $@

# libedit is used if a program links with it; `make LIBEDIT=` does without. The header is replaced
# only when the answer changes.
$(FOUND_LIBEDIT): ALWAYS | $(DEPS)
	@mkdir -p $(@D)
	@echo 'int main(void) { return !history_init(); }' | $(CC) $(CPPFLAGS) $(LDFLAGS) \
	    -include histedit.h -x c - $(LIBEDIT) -o $@.$$$$ 2>/dev/null && found=1 || found=0; \
	rm -f $@.$$$$; grep -qs $$found $@ || echo "#define HAVE_LIBEDIT $$found" >$@

$(foreach file,derive/input tests/test_derive,$(BUILD)/obj/$(file).o lint/$(file).c): \
    $(FOUND_LIBEDIT)

# The builtins that are written in MATLAB are built into moac. The folders tell of added files.
LIBRARY = $(sort $(wildcard specs/lib/*.m specs/lib/*/*.m))
$(BUILD)/gen/library.c: scripts/embed $(LIBRARY) $(sort $(dir $(LIBRARY)))
	@mkdir -p $(@D)
	@scripts/embed library_files specs/lib $(LIBRARY) >$@

# So is the runtime's text, for -standalone.
RUNTIME = $(sort $(wildcard runtime/*.[ch] runtime/mpi/*.[ch]))
$(BUILD)/gen/runtime.c: scripts/embed $(RUNTIME) $(sort $(dir $(RUNTIME)))
	@mkdir -p $(@D)
	@scripts/embed runtime_files runtime $(RUNTIME) >$@

# And so are the templates of the glue, which also takes the words for each status from the runtime.
TEMPLATES = $(sort $(wildcard glue/templates/*.in))
$(BUILD)/gen/templates.c: scripts/embed $(TEMPLATES)
	@mkdir -p $(@D)
	@scripts/embed template_files glue/templates $(TEMPLATES) >$@
$(BUILD)/obj/libmoac.a: $(BUILD)/gen/templates.o $(BUILD)/obj/runtime/status.o

$(BUILD)/obj/libmoac.a: $(call objects,$(PARTS)) $(GENERATED:.c=.o) $(BUILD)/gen/library.o \
                        $(BUILD)/gen/runtime.o
	@$(ARCHIVE)

$(BUILD)/obj/%.o: %.c | $(DEPS) $(GENERATED)
	@mkdir -p $(@D)
	$(CC) $(COMPILE)

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c | $(GENERATED)
	$(CC) $(COMPILE)

$(BUILD)/gen/%.c: %.l | $(DEPS)
	@mkdir -p $(@D)
	flex -o $@ $<

$(BUILD)/gen/%.c $(BUILD)/gen/%.h: %.y | $(DEPS)
	@mkdir -p $(@D)
	bison -Wall -d -o $(BUILD)/gen/$*.c $<

# The page of the manual that lists the builtins.
.PHONY: docs
docs: $(BUILD)/bin/moac
	$< -builtins >$(BUILD)/builtins.md && cp $(BUILD)/builtins.md docs/builtins.md

# The runtime

$(BUILD)/obj/runtime/%.o: LANGUAGE += -fPIC
$(BUILD)/obj/runtime/mpi/%.o: override CC = $(MPICC)

# This file is replaced, and the MPI runtime built again, only when MPICC means something new.
$(call objects,runtime/mpi): $(BUILD)/gen/mpicc.txt
$(BUILD)/gen/mpicc.txt: ALWAYS | $(DEPS)
	@mkdir -p $(@D)
	@now="$(MPICC): $$($(MPICC) -show 2>/dev/null)"; \
	[ "$$now" = "$$(cat $@ 2>/dev/null)" ] || echo "$$now" >$@

$(BUILD)/lib/libmoa.a: $(call objects,runtime)
	@$(ARCHIVE)

$(BUILD)/lib/libmoa_mpi.a: $(call objects,runtime/mpi)
	@$(ARCHIVE)

mpi-runtime: | $(DEPS) $(GENERATED)
	@if command -v $(firstword $(MPICC)) >/dev/null; then $(MAKE) -s $(BUILD)/lib/libmoa_mpi.a; fi

vpath %.h runtime runtime/mpi
$(BUILD)/include/%.h: %.h
	@mkdir -p $(@D)
	cp $< $@

# Tests. Open MPI is allowed to run as root, and kept to shared memory and loopback. Each suite
# gives it a folder of its own, as two launchers can race to make one.

export MOAC_BUILD = $(BUILD)
export OMPI_ALLOW_RUN_AS_ROOT = 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM = 1
check-%: export OMPI_MCA_pml = ob1
check-%: export OMPI_MCA_btl = self,vader
check-%: export OMPI_MCA_oob_tcp_if_include = lo
check-%: export CK_DEFAULT_TIMEOUT ?= 120

# Suites share the cores, so what waits must give way. Huge pages speed up compilers by a tenth.
check-%: export OMPI_MCA_mpi_yield_when_idle = 1
check-%: export OMPI_MCA_hwloc_base_binding_policy = none
check-%: export OMP_WAIT_POLICY = passive
check-% lint/%: export GLIBC_TUNABLES = glibc.malloc.hugetlb=1

check: $(TESTS:%=check-%)

# A test may run moac or build its output, unless it is one of these.
SELF_CONTAINED = folders support parser
$(patsubst %,check-%,$(filter-out $(SELF_CONTAINED),$(TESTS))): all

$(TESTS:%=check-%): check-%: $(BUILD)/tests/test_%
	@own=$$(mktemp -d); OMPI_MCA_orte_tmpdir_base=$$own MOAC_TEST_PROGRAM=$< $< >$<.log 2>&1; \
	status=$$?; rm -rf $$own; cat $<.log; exit $$status

$(BUILD)/obj/libtests.a: $(call objects,tests/support tests/random)
	@$(ARCHIVE)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/obj/tests/support/main.o \
                  $(BUILD)/obj/libtests.a $(BUILD)/obj/libmoac.a $(BUILD)/lib/libmoa.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $$(pkg-config --libs check) -lfftw3 -lfftw3l -lisl -ldl -lm -o $@

# Random schedules, far beyond the few hundred of `make check`.
BATCHES ?= 150
check-many-schedules:
	MOAC_BATCHES=$(BATCHES) $(MAKE) check-random_schedules

# Random programs against Octave, far beyond the few dozen of `make check`.
FIRST_SEED ?= 1000
PROGRAMS ?= 2000
.PHONY: check-many-programs
check-many-programs:
	MOAC_FIRST_SEED=$(FIRST_SEED) MOAC_PROGRAMS=$(PROGRAMS) $(MAKE) check-random_programs

# The C of every prefix of the planner's schedules, of which `make check` builds a share.
.PHONY: check-every-prefix
check-every-prefix:
	MOAC_PREFIX_STRIDE=1 CK_DEFAULT_TIMEOUT=600 $(MAKE) check-schedules

# Every kernel and every template on ranks in every layout, of which `make check` builds a share.
.PHONY: check-every-layout
check-every-layout:
	MOAC_EVERY_LAYOUT=1 CK_DEFAULT_TIMEOUT=600 $(MAKE) check-ranks

# Cases with the tag `unsanitized` would only repeat what `make check` does. Most of the time goes
# to the evaluator, which alone repays -O2.
sanitize: | $(DEPS)
	MOAC_TEST_CFLAGS='-O0 $(SANITIZERS)' CK_EXCLUDE_TAGS=unsanitized $(MAKE) check \
	    BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' EVALUATOR_CFLAGS=-O2
$(BUILD)/obj/verify/%.o: override CFLAGS += $(EVALUATOR_CFLAGS)

# Lint

C_FILES := $(shell find $(wildcard $(PARTS) runtime tests bench examples) -name '*.[ch]')
LINT_FLAGS = $(LANGUAGE) $(WARNINGS) -Werror -fopenmp \
             $$($(MPICC) -show | grep -o -- ' -I[^ ]*' | sed 's/-I/-isystem /')

lint: lint-format $(addprefix lint/,$(filter %.c,$(C_FILES)))

lint-format: | $(DEPS)
	@clang-format --dry-run -Werror $(C_FILES)

lint/%.c: | $(DEPS) $(GENERATED)
	@$(CC) $(LINT_FLAGS) -fsyntax-only $*.c
	@report=$$(clang-tidy --quiet $*.c -- $(LINT_FLAGS) 2>&1) || { echo "$$report"; exit 1; }

format: | $(DEPS)
	@clang-format -i $(C_FILES)

include packaging/packaging.mk
include tests/fuzz/fuzz.mk
-include bench/bench.mk
-include $(wildcard $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
