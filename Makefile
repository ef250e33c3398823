# Thin wrappers round tools/syncore. `make help` lists them.
SYNCORE := tools/syncore
CPUS ?= 1
export OPT EXTRA_CFLAGS

.PHONY: all help clean

all: ## build the kernel and the programs (OPT=-O0, -Og, -O2 or -Os)
	@$(SYNCORE) build

run-%: ## run one program, as in run-philosophers (CPUS=N, ARGS="...")
	@$(SYNCORE) run $* --cpus $(CPUS) -- $(ARGS)

clean: ## remove everything that was built
	rm -rf .build

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z].*## / { sub("%", "NAME", $$1); printf "make %-14s %s\n", $$1, $$2 }' Makefile
