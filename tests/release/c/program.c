// A user's program for release 0.1.0: it calls every function of pusch.h and sets every field of its
// structs. It runs in tests/release, and program.txt has the records that it printed then.

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "pusch.h"
#include "pusch_core.h"

static void print(const char *name, const uint32_t *record, unsigned words) {
  printf("%s", name);
  while (words--) printf(" %08" PRIx32, record[words]);
  printf("\n");
}

static void size_a_block(void) {
  // TS 38.214 5.1.3.2: N_RE = 2 * (168 - 24 - 6) * 3 = 828, and N_info = 828 * 240/1024 = 194.
  pusch_tbs_input input = {.size = sizeof input, .mcs_table = PUSCH_MCS_TABLE_TP_QAM64, .mcs = 0,
                           .pi2_bpsk = 1, .prbs = 3, .symbols = 14, .dmrs_re_per_prb = 24,
                           .x_overhead = 6, .layers = 1, .slots = 2};
  uint32_t tbs, base_graph, code_blocks;
  assert(pusch_tbs(&input, &tbs, &base_graph, &code_blocks) == PUSCH_OK);
  assert(tbs == 192 && base_graph == 2 && code_blocks == 1);
  input.prbs = 276;
  assert(pusch_tbs(&input, NULL, NULL, NULL) == PUSCH_BAD_INPUT);
}

static void resolve(pusch_session *session, pusch_outcome outcome, pusch_grant grant) {
  uint32_t to_core[PUSCH_GRANT_WORDS], record[PUSCH_OCCASION_WORDS];
  grant.size = sizeof grant;
  assert(pusch_resolve(session, &grant, to_core) == outcome);
  print("grant", to_core, PUSCH_GRANT_WORDS);
  while ((outcome = pusch_next_record(session, record)) == PUSCH_OK) {
    assert(PUSCH_GET(record, PUSCH_OCCASION_SOURCE_TAG) == grant.tag);
    print("  answer", record, PUSCH_OCCASION_WORDS);
  }
  assert(outcome == PUSCH_END);
}

static void resolve_grants(void) {
  pusch_session *session;
  assert(pusch_open("core/grants.yaml", PUSCH_CORE_RESOLVER_CAPACITY, &session) == PUSCH_OK);
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 1, .kind = PUSCH_GRANT_KIND_DCI01, .rnti = 0x4601, .sfn = 100, .slot = 7, .prb_start = 4,
    .prb_count = 8, .hopping = 1, .hop_index = 2, .mcs = 9, .rv = 3, .ndi = 1, .harq = 5});
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 2, .kind = PUSCH_GRANT_KIND_DCI01, .rnti = 0x4602, .slot = 5, .tdra = 2, .fdra = 0x37fc,
    .mcs = 27, .layers = 2, .has_antenna_ports = 1, .antenna_ports = 3});
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 3, .kind = PUSCH_GRANT_KIND_DCI01, .rnti = 0x4602, .prb_count = 4, .cdm_groups = 3,
    .dmrs_length = 2, .no_transport_block = 1, .csi_reports = {1, 0}});
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 4, .kind = PUSCH_GRANT_KIND_DCI00, .rnti = 0x4605, .rnti_type = PUSCH_RNTI_TYPE_TC,
    .search_space = PUSCH_SEARCH_SPACE_COMMON, .prb_count = 10, .mcs = 9, .msg3_repetition = 1});
  resolve(session, PUSCH_REFUSED, (pusch_grant){
    .tag = 5, .kind = PUSCH_GRANT_KIND_MSGA, .rnti = 0x4604, .msga_group_b = 1, .msga_slot = 2,
    .msga_time = 3, .msga_frequency = 4});
  resolve(session, PUSCH_REFUSED, (pusch_grant){
    .tag = 6, .kind = PUSCH_GRANT_KIND_DCI01, .rnti = 0x4601, .tdra = 9, .invalid_symbol_pattern = 1,
    .srs_resource_set = 2, .minimum_k2_index = 1});
  assert(strstr(pusch_message(), "tdra"));
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 7, .kind = PUSCH_GRANT_KIND_DCI01, .rnti = 0x4602, .rnti_type = PUSCH_RNTI_TYPE_SP_CSI,
    .slot = 9, .prb_count = 4, .csi_reports = {1, 0}, .recurrence = 1});
  pusch_close(session);
}

static void start_configured_grants(void) {
  pusch_session *session;
  uint32_t record[PUSCH_GRANT_WORDS];
  assert(pusch_open("core/slots.yaml", 0, &session) == PUSCH_OK);
  for (int start = 0; start < 2; start++) {
    assert(pusch_next_start(session, 1023, 4, record) == PUSCH_OK);
    print("start", record, PUSCH_GRANT_WORDS);
  }
  assert(pusch_next_start(session, 1023, 4, record) == PUSCH_END);
  resolve(session, PUSCH_OK, (pusch_grant){
    .tag = 8, .kind = PUSCH_GRANT_KIND_DCI00, .rnti = 0x4601, .rnti_type = PUSCH_RNTI_TYPE_CS, .ndi = 1,
    .prb_count = 8, .mcs = 9, .has_configured_grant_index = 1, .configured_grant_index = 1});
  pusch_close(session);
}

// The PRBs that the pending writes give to a context.
static uint32_t written_size(pusch_session *session, uint32_t context) {
  uint32_t address, word, size = 0;
  while (pusch_next_write(session, &address, &word) == PUSCH_OK) {
    if (address == PUSCH_TABLE_BANDWIDTH_PARTS(context)) size = PUSCH_GET(&word, PUSCH_BANDWIDTH_PART_SIZE);
  }
  return size;
}

static void add_and_release_a_ue(void) {
  const char *scenario = "{cell: {initialUplinkBWP: {size: 51, subcarrierSpacing: kHz30}}, ues: [{rnti: 1}]}";
  pusch_session *session;
  uint32_t context, address, word, one_ue = PUSCH_CORE_RESOLVER_CAPACITY;
  assert(pusch_open_text(scenario, 0, &session) == PUSCH_OK);
  assert(written_size(session, 0) == 51);
  assert(pusch_configure(session, "ues: [{rnti: 2, uplinkBWP: {size: 24, subcarrierSpacing: kHz30}}]") == PUSCH_OK);
  assert(pusch_context(session, 2, &context) == PUSCH_OK && context == 1);
  assert(written_size(session, context) == 24);
  assert(pusch_release(session, 2) == PUSCH_OK);
  do assert(pusch_next_write(session, &address, &word) == PUSCH_OK);
  while (address != PUSCH_REG_RELEASE_UE);
  assert(word == 1 && pusch_context(session, 2, &context) == PUSCH_BAD_INPUT);
  pusch_close(session);

  PUSCH_SET(&one_ue, PUSCH_RESOLVER_CAPACITY_UES, 1);
  assert(pusch_open("core/grants.yaml", one_ue, &session) == PUSCH_BEYOND_CORE && !session);
  assert(pusch_open_text("cel: {}", 0, &session) == PUSCH_BAD_INPUT && !session);
}

int main(void) {
  unsigned major, minor, patch;
  assert(sscanf(pusch_version(), "%u.%u.%u", &major, &minor, &patch) == 3);
  size_a_block();
  resolve_grants();
  start_configured_grants();
  add_and_release_a_ue();
  return 0;
}
