# make grade [ONLY=WORD], and make handin. The folder syncore/ has the grader; leave it as it is.
SYNCORE := python3 syncore/tools/syncore

.PHONY: grade handin clean

grade:
	@sh syncore/tools/need-python
	@$(SYNCORE) doctor --install --for run
	@$(SYNCORE) grade . $(ONLY)

handin:
	@$(SYNCORE) handin .

clean:
	rm -rf .build syncore/.build
