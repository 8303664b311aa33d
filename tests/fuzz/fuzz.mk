# make fuzz, or fuzz-READER: libFuzzer under the sanitizers. It goes on past a finding, and leaves
# each in $(FUZZ)/findings. The next run starts from the inputs that this one kept.

FUZZ = $(BUILD)/fuzz
FUZZ_SECONDS ?= 600
FUZZ_GOALS = $(addprefix fuzz-,spec ir schedule data)

# The readers compare strings more than numbers, and to trace the latter is slow.
FUZZ_CFLAGS = -O1 -gline-tables-only -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp

.PHONY: fuzz fuzzer $(FUZZ_GOALS)
fuzz: $(FUZZ_GOALS)

fuzzer: | $(DEPS)
	@$(MAKE) -s BUILD=$(FUZZ) CC=clang CPPFLAGS=-Dexit=leave_input \
	    CFLAGS='$(FUZZ_CFLAGS) $(SANITIZERS)' $(FUZZ)/readers

$(BUILD)/readers: $(call objects,tests/fuzz) $(BUILD)/obj/libmoac.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -Wl,--wrap=arena_alloc,--wrap=effort_begin -lisl -lm -o $@

$(FUZZ_GOALS): fuzz-%: fuzzer all
	@tests/fuzz/seeds $* $(FUZZ)/$* $(BUILD)/bin/moac
	@tests/fuzz/run $* $(FUZZ) $(FUZZ_SECONDS)
