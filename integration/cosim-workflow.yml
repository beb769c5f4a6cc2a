# Co-simulates your scenarios in your own GitHub Actions. Copy this file to .github/workflows/, and
# set the two values under `env`.
name: PUSCH co-simulation

on: [push, pull_request]

permissions:
  contents: read

env:
  # Where your repository holds the sources of pusch, as a submodule or a copy.
  PUSCH_SOURCES: third_party/pusch
  # The folder of your scenarios.
  SCENARIOS: scenarios

jobs:
  cosim:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        # The jobs share one random run. Add numbers to spread it further.
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true

      - name: Install Verilator and Rust
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends g++ verilator
          rustup toolchain install 1.95.0 --profile minimal
          rustup default 1.95.0

      - name: Reuse the last build
        id: cache
        uses: actions/cache@v4
        with:
          path: ~/.cargo/bin/pusch
          key: pusch-${{ hashFiles(format('{0}/**', env.PUSCH_SOURCES)) }}

      - name: Build pusch
        if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --features verilator --path "$PUSCH_SOURCES"

      - name: Co-simulate the scenarios
        if: matrix.shard == 1
        run: |
          mkdir -p reports
          for scenario in "$SCENARIOS"/*.yaml; do
            name=reports/$(basename "$scenario" .yaml)
            # Status 1 is a grant that both sides refuse. Remove the test to fail on that too.
            pusch cosim "$scenario" --stalls --format jsonl --report "$name.json" \
              --reproducer "$name-mismatch.yaml" >"$name.jsonl" || test $? -eq 1
          done

      - name: Co-simulate random grants and slots
        env:
          SEED: ${{ github.run_number }}
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
        run: |
          mkdir -p reports
          pusch cosim --random 1000000 --seed "$SEED" --shard "$SHARD" \
            --report reports/random-grants.json --reproducer reports/random-grants-mismatch.yaml
          pusch cosim --random-slots 20000 --seed "$SEED" --shard "$SHARD" \
            --report reports/random-slots.json --reproducer reports/random-slots-mismatch.yaml

      - name: Keep the reports
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: pusch-reports-${{ matrix.shard }}
          path: reports
