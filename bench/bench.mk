# make demo, make bench, or one of its parts, which docs/performance.md lists. It leaves out the
# simulations bench-cluster and bench-overlap.

BENCH = $(BUILD)/bench
BENCH_CFLAGS ?= -O2
MPIRUN ?= mpirun

SEQUENTIAL_PARTS = $(addprefix bench-,limits seq single avx2 specs fixed batches planes real \
                     builtin radix create memory accuracy compile loops kernels)
BENCH_PARTS = $(SEQUENTIAL_PARTS) bench-omp bench-storage bench-mpi bench-templates bench-tune
BENCH_SIMULATIONS = bench-cluster bench-overlap
BENCH_GOALS = $(filter demo $(BENCH_PARTS) $(BENCH_SIMULATIONS),$(patsubst bench,$(BENCH_PARTS), \
                       $(patsubst bench-sequential,$(SEQUENTIAL_PARTS),$(MAKECMDGOALS))))
BENCH_COMMON = bench/measure.c bench/measure.h $(BUILD)/lib/libmoa.a

bench_compiler = $(if $(filter mpi,$1),$(MPICC),$(CC)) $(BENCH_CFLAGS) $(WARNINGS) \
                 $$($(BUILD)/bin/moac -target=$1 -cflags)
# $(call bench_link,TARGET,LIBRARIES)
bench_link = $(call bench_compiler,$1) -I. -I$(BENCH)/$1 -I$(@D) $(filter %.c %.o,$^) $2 \
             $$($(BUILD)/bin/moac -target=$1 -libs) -o $@
plot = awk -f bench/svg.awk -f bench/plot_$1.awk
two_ranks = OMPI_MCA_rmaps_base_oversubscribe=1 $(MPIRUN) -n 2

# What each goal builds, and what it then runs.

include bench/fft/fft.mk

bench-limits.needs = $(BENCH)/limits
bench-limits.runs = $(bench-limits.needs) 5 24

bench-compile.needs = all
bench-compile.runs = bench/compile_times $(BUILD)/bin/moac $(BENCH)/compile $(CC) $(BENCH_CFLAGS)

bench-mpi.needs = $(BENCH)/mpi/versus_fftw_mpi
bench-mpi.runs = $(two_ranks) $(bench-mpi.needs) 14 22 $(BENCH)/mpi/wisdom

bench-templates.needs = $(BENCH)/mpi/templates
bench-templates.runs = $(two_ranks) $(bench-templates.needs) 14 22 $(BENCH)/mpi/wisdom

bench-cluster.needs = $(BENCH)/cluster/cluster
bench-cluster.runs = bench/scaling $(bench-cluster.needs) >$(BENCH)/cluster/scaling.txt && \
                     cat $(BENCH)/cluster/scaling.txt && \
                     $(call plot,scaling) $(BENCH)/cluster/scaling.txt >$(BENCH)/cluster/scaling.svg

bench-overlap.needs = $(BENCH)/cluster/never_overlaps $(BENCH)/cluster/always_overlaps
bench-overlap.runs = bench/overlap $(bench-overlap.needs)

bench-kernels.needs = $(BENCH)/kernels/versus_kernels
bench-kernels.runs = $(bench-kernels.needs)

bench-loops.needs = $(BENCH)/loops/versus_loops
bench-loops.runs = $(bench-loops.needs)

demo.needs = $(VERSUS) $(call kernels,seq omp) $(FFT)/fftw.so $(FFT)/fftw_omp.so $(bench-mpi.needs)
demo.runs = echo "specs/fft_radix2.m, compiled to $(FFT)/seq/, $(FFT)/omp/ and $(BENCH)/mpi/" && \
            $(call versus,Sequential,speed,2^14) $(call entrant,moac,seq) -- $(FFTW) && echo && \
            $(call versus,OpenMP on 2 threads,speed -threads=2,2^14) $(call entrant,moac,omp) \
                -- FFTW=$(FFT)/fftw_omp.so && echo && \
            $(two_ranks) $(bench-mpi.needs) 14 14

include bench/tune.mk

# One recipe runs all the goals in turn, once all is built, so that nothing disturbs a timing. What
# a goal prints is kept in $(RESULTS).
RESULTS = $(BENCH)/results
BENCH_NAMES = demo bench bench-sequential $(BENCH_PARTS) $(BENCH_SIMULATIONS)
.PHONY: $(BENCH_NAMES) bench-in-turn bench-plots
$(BENCH_NAMES): bench-in-turn
	@:

bench-in-turn: SHELL = bash -o pipefail
bench-in-turn: $(foreach goal,$(BENCH_GOALS),$($(goal).needs))
	@mkdir -p $(RESULTS) $(WISDOM)
	@$(if $(BUILD_ONLY),true,true $(foreach goal,$(BENCH_GOALS), \
	    && echo && { $($(goal).runs); } | tee $(RESULTS)/$(goal:bench-%=%).md))

# The plots of the manual, from the last results of bench-limits, bench-seq and bench-single.
bench-plots: $(if $(BENCH_GOALS),bench-in-turn)
	$(call plot,speed) -v precision=double $(RESULTS)/limits.md $(RESULTS)/seq.md >$(RESULTS)/double.svg
	$(call plot,speed) -v precision=single $(RESULTS)/limits.md $(RESULTS)/single.md >$(RESULTS)/single.svg
	cp $(RESULTS)/double.svg docs/speed-double.svg && cp $(RESULTS)/single.svg docs/speed-single.svg

$(BENCH)/limits: bench/limits.c bench/table.c bench/table.h $(BENCH_COMMON) | all
	@mkdir -p $(@D)
	@$(call bench_link,seq,-march=native -ffp-contract=fast)

# Under MPI a variant is named after its layout, or as STORAGE_EXCHANGE.
MPI_LAYOUTS = $(addprefix $(BENCH)/mpi/,cyclic block root)
MPI_TEMPLATES = $(addprefix $(BENCH)/mpi/,partitioned_root full_direct full_root)
MPI_COMMON = $(addprefix bench/,spread.c spread.h table.c table.h) $(BENCH_COMMON) \
             $(BUILD)/lib/libmoa_mpi.a
variant_options = $(if $(findstring _,$1),-storage=$(subst _, -exchange=,$1),-layout=$1)

$(MPI_LAYOUTS:=.c) $(MPI_TEMPLATES:=.c): $(BENCH)/mpi/%.c: specs/fft_radix2.m $(BUILD)/bin/moac
	@mkdir -p $(@D)
	$(BUILD)/bin/moac $< -target=mpi $(call variant_options,$*) -name=$* -o $@

$(MPI_LAYOUTS:=.o) $(MPI_TEMPLATES:=.o): %.o: %.c $(HEADERS)
	$(call bench_compiler,mpi) -c $< -o $@

$(BENCH)/mpi/versus_fftw_mpi: bench/versus_fftw_mpi.c $(MPI_LAYOUTS:=.o) $(MPI_COMMON)
	@$(call bench_link,mpi,-lfftw3_mpi -lfftw3)

$(BENCH)/mpi/templates: bench/versus_fftw_mpi.c $(BENCH)/mpi/root.o $(MPI_TEMPLATES:=.o) $(MPI_COMMON)
	@$(call bench_link,mpi,-DTEMPLATES -lfftw3_mpi -lfftw3)

# For SimGrid the same generated files and the runtime are compiled by smpicc.
SMPICC ?= smpicc
simulated_compiler = $(SMPICC) $(BENCH_CFLAGS) -I. -Iruntime -Iruntime/mpi -I$(BENCH)/mpi
CLUSTER = bench/cluster.c bench/spread.c bench/measure.c $(wildcard runtime/*.c runtime/mpi/*.c) \
          $(MPI_LAYOUTS:$(BENCH)/mpi/%=$(BENCH)/cluster/%.o) $(wildcard bench/*.h runtime/*.h)

$(BENCH)/cluster/%.o: $(BENCH)/mpi/%.c $(HEADERS)
	@mkdir -p $(@D)
	$(simulated_compiler) -c $< -o $@

$(BENCH)/cluster/never_overlaps: OVERLAP = -DMOA_OVERLAP_BYTES=INT64_MAX
$(BENCH)/cluster/always_overlaps: OVERLAP = -DMOA_OVERLAP_BYTES=0
$(addprefix $(BENCH)/cluster/,cluster never_overlaps always_overlaps): $(CLUSTER)
	@$(simulated_compiler) $(OVERLAP) $(filter %.c %.o,$^) -lm -o $@

BENCH_LOOPS = $(patsubst bench/%.m,$(BENCH)/%,$(wildcard bench/loops/*.m))

$(BENCH)/loops/%.c $(BENCH)/loops/%.h: bench/loops/%.m $(BUILD)/bin/moac
	@mkdir -p $(@D)
	$(BUILD)/bin/moac $< -o $(@D)/$*.c

$(BENCH)/loops/versus_loops: bench/versus_loops.c bench/loops_by_hand.c $(BENCH_LOOPS:=.c) $(BENCH_COMMON)
	@$(call bench_link,seq)

PLAIN_KERNELS = $(addprefix $(BENCH)/kernels/,heat_steps affine_map rms_distance)

$(PLAIN_KERNELS:=.c): $(BENCH)/kernels/%.c: tests/kernels/%.m $(BUILD)/bin/moac
	@mkdir -p $(@D)
	$(BUILD)/bin/moac $< -o $@

$(BENCH)/kernels/by_hand.o: bench/kernels_by_hand.c bench/kernels_by_hand.h
	@mkdir -p $(@D)
	$(CC) -O3 -march=native $(WARNINGS) -I. -Iruntime -c $< -o $@

$(BENCH)/kernels/versus_kernels: bench/versus_kernels.c bench/table.c $(BENCH)/kernels/by_hand.o \
                                 $(PLAIN_KERNELS:=.c) $(BENCH_COMMON) $(HEADERS)
	@$(call bench_link,seq)

# The benchmarks include generated headers, so lint needs those too.
lint/bench/versus_fftw_mpi.c lint/bench/cluster.c: LINT_FLAGS += -isystem $(BENCH)/mpi
lint/bench/versus_fftw_mpi.c lint/bench/cluster.c: $(MPI_LAYOUTS:=.c)
lint/bench/versus_kernels.c: LINT_FLAGS += -isystem $(BENCH)/kernels
lint/bench/versus_kernels.c: $(PLAIN_KERNELS:=.c)
lint/bench/versus_loops.c: LINT_FLAGS += -isystem $(BENCH)/loops
lint/bench/versus_loops.c: $(BENCH_LOOPS:=.h)
