# Thin wrappers round tools/syncore. `make help` lists them.
SYNCORE := tools/syncore
CPUS ?= 1
PROG ?= philosophers
DEBUG_OPTIONS = --cpus $(CPUS) --args="$(ARGS)"
SECONDS ?= 60
COUNT ?= 2000
CALLS ?= 1000000
UNDEFINED := -fsanitize=undefined -fsanitize-undefined-trap-on-error
PREFIX ?= /usr/local
export OPT EXTRA_CFLAGS

.PHONY: all qemu qemu-nox qemu-gdb debug grade grade-ub torture fuzz crosscheck mutants bench test test-all lint dist install clean help handout handin

all: needs-run ## build the kernel and the programs (OPT=-O0, -Og, -O2 or -Os)
	@$(SYNCORE) build

qemu: needs-run ## boot in this terminal: the demos, then a shell (CPUS=N; WINDOW=1 shows the VGA screen)
	@$(SYNCORE) qemu --cpus $(CPUS) $(if $(filter-out 0,$(WINDOW)),--window)

qemu-nox: needs-run ## the same, and never with a window
	@$(SYNCORE) qemu --cpus $(CPUS)

run-%: needs-run ## run one program, as in run-philosophers (CPUS=N, ARGS="...")
	@$(SYNCORE) run $* --cpus $(CPUS) -- $(ARGS)

debug: needs-debug ## step through the philosophers in GDB (PROG=NAME or PROG=FILE.c for another)
	@$(SYNCORE) debug $(PROG) $(DEBUG_OPTIONS)

debug-%: needs-debug ## the same, as in debug-readers_writers (CPUS=N, ARGS="...")
	@$(SYNCORE) debug $* $(DEBUG_OPTIONS)

qemu-gdb: needs-debug ## boot PROG and wait for an outside debugger, such as VS Code
	@$(SYNCORE) debug $(PROG) $(DEBUG_OPTIONS) --wait

explore-%: needs-run ## search a program's schedules, as in explore-philosophers (ARGS="...")
	@$(SYNCORE) explore $* -- $(ARGS)

grade: needs-run ## run the graded checks (LAB=N, ONLY=PATTERN); in a handout, those of its lab
	@$(SYNCORE) grade $(if $(LAB),--lab $(LAB)) $(ONLY)

handout: ## write a student's tree, without the solution (LAB=N, DIR=FOLDER)
	@$(SYNCORE) handout $(or $(LAB),$(error say which lab: make handout LAB=N)) $(if $(DIR),"$(DIR)")

handin: ## pack the files that a lab has you edit
	@$(SYNCORE) handin $(if $(LAB),--lab $(LAB))

mutants: needs-run ## grade the grader: do its checks catch one-line changes? (ONLY=PATTERN)
	@$(SYNCORE) mutants $(ONLY)

bench: needs-run ## measure what operations cost, in guest instructions
	@$(SYNCORE) bench
	@echo; $(SYNCORE) bench --proofs

grade-ub: needs-run ## run the graded checks with undefined behaviour made a fault (ONLY=PATTERN)
	@EXTRA_CFLAGS="$(EXTRA_CFLAGS) $(UNDEFINED)" $(SYNCORE) grade --no-explore $(ONLY)

torture: needs-run ## run every primitive at once on 4 parallel CPUs (SECONDS=N, SEED=N)
	@$(SYNCORE) torture --seconds $(SECONDS) $(if $(SEED),--seed $(SEED))

fuzz: needs-run ## make a million random system calls (CALLS=N, SEED=N)
	@$(SYNCORE) run fuzz --cpus 4 --seconds 3600 --seed $(or $(SEED),1) -- $(CALLS) $(or $(SEED),1) </dev/null

crosscheck: needs-test ## check the explorer against other judges, on generated programs (COUNT=N, SEED=N)
	@PYTHONPATH=tools:tests python3 -B -m crosscheck --count $(COUNT) --seed $(or $(SEED),1)
	@PYTHONPATH=tools:tests python3 -B -m crosscheck.memory --count $$(($(COUNT) / 4 + 1)) --seed $(or $(SEED),1)

test: ## run everything that CI runs
	@.ci/run

test-all: ## the same, and the long tests: every lab's handout, and other builds
	@.ci/run --all

lint: needs-test ## run only the linters
	@$(SYNCORE) lint

dist: ## write a source archive
	@$(SYNCORE) dist

install: ## install the syncore command in PREFIX/bin (PREFIX=DIR)
	@$(SYNCORE) install "$(DESTDIR)$(PREFIX)"

clean: ## remove everything that was built
	rm -rf .build

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z].*## / { sub("%", "NAME", $$1); printf "make %-14s %s\n", $$1, $$2 }' Makefile

# needs-run, needs-debug and needs-test install what this machine lacks for that.
needs-%:
	@tools/need-python
	@$(SYNCORE) doctor --install --for $*
