// Sizes a transport block, lists the register image of a cell, and resolves a grant.
//
//   cargo build --release -p pusch-c
//   cc -Ic-api/include -Irtl/include c-api/examples/resolve.c target/release/libpusch.a -lm -o resolve

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "pusch.h"
#include "pusch_core.h"

static const char SCENARIO[] =
    "cell:\n"
    "  initialUplinkBWP: {start: 0, size: 51, subcarrierSpacing: kHz30}\n"
    "  pusch-ConfigCommon:\n"
    "    pusch-TimeDomainAllocationList: [{k2: 4, mappingType: typeA, startSymbolAndLength: 27}]\n"
    "ues:\n"
    "  - {rnti: 0x4601, pusch-Config: {pusch-AggregationFactor: n4}}\n";

static pusch_outcome check(pusch_outcome outcome) {
  if (outcome < 0) {
    fprintf(stderr, "error: %s\n", pusch_message());
    exit(EXIT_FAILURE);
  }
  return outcome;
}

static void print_answer(pusch_session *session, const pusch_grant *grant) {
  uint32_t to_core[PUSCH_GRANT_WORDS], record[PUSCH_OCCASION_WORDS];
  check(pusch_resolve(session, grant, to_core));
  printf("grant with fdra %" PRIu32 ":\n", PUSCH_GET(to_core, PUSCH_GRANT_FDRA));
  while (check(pusch_next_record(session, record)) == PUSCH_OK) {
    if (PUSCH_GET(record, PUSCH_OCCASION_REFUSAL) != PUSCH_REFUSAL_NONE) {
      printf("  refusal %" PRIu32 "\n", PUSCH_GET(record, PUSCH_OCCASION_REFUSAL));
      fprintf(stderr, "%s\n", pusch_message());
      continue;
    }
    printf("  slot %" PRIu32 ".%" PRIu32 ", RV %" PRIu32 ", %" PRIu32 " bytes\n",
           PUSCH_GET(record, PUSCH_OCCASION_SFN), PUSCH_GET(record, PUSCH_OCCASION_SLOT),
           PUSCH_GET(record, PUSCH_OCCASION_TRANSMISSION_RV_INDEX),
           PUSCH_GET(record, PUSCH_OCCASION_SIZE_TB_SIZE));
  }
}

int main(void) {
  pusch_tbs_input input = {
      .size = sizeof input, .mcs = 9, .prbs = 24, .symbols = 14, .dmrs_re_per_prb = 36};
  uint32_t tbs = 0;
  check(pusch_tbs(&input, &tbs, NULL, NULL));
  printf("TBS: %" PRIu32 " bits\n", tbs);

  pusch_session *session;
  check(pusch_open_text(SCENARIO, PUSCH_CORE_RESOLVER_CAPACITY, &session));
  uint32_t address, word;
  while (check(pusch_next_write(session, &address, &word)) == PUSCH_OK) {
    // Firmware makes each write here.
    if (address == PUSCH_TABLE_BANDWIDTH_PARTS(0)) {
      printf("context 0 has %" PRIu32 " PRBs\n", PUSCH_GET(&word, PUSCH_BANDWIDTH_PART_SIZE));
    }
  }

  pusch_grant grant = {.size = sizeof grant,
                       .kind = PUSCH_GRANT_KIND_DCI01,
                       .rnti = 0x4601,
                       .sfn = 100,
                       .slot = 14,
                       .prb_start = 4,
                       .prb_count = 24,
                       .mcs = 9};
  print_answer(session, &grant);
  grant.tdra = 1;
  print_answer(session, &grant);
  pusch_close(session);
  return EXIT_SUCCESS;
}
