# The bundle in rtl/, and the checks that use it as an integrator would. The Makefile includes this.
#
# The checks run a fresh bundle, so they do not depend on rtl/ being current.

BUNDLE := target/bundle/rtl
WORK   := target/integration

.PHONY: bundle fresh-bundle lint-bundle

bundle: fresh-bundle ## renews rtl/ and docs/registers.md
	rm -rf rtl
	cp -R $(BUNDLE) rtl
	cp target/bundle/registers.md docs/

fresh-bundle: linker
	rm -rf target/bundle
	$(PUSCH) rtl --out $(BUNDLE) --registers target/bundle/registers.md

lint: lint-bundle

lint-bundle: fresh-bundle
	@diff -rq $(BUNDLE) rtl && diff -q target/bundle/registers.md docs/registers.md || \
		{ echo "These files are stale: run \`make bundle\`." >&2; exit 1; }
