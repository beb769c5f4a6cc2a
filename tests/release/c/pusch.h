// pusch.h of release 0.1.0, without its comments. Never edit it.
#ifndef PUSCH_H
#define PUSCH_H
#include <stdint.h>
typedef struct pusch_session pusch_session;
typedef int32_t pusch_outcome;
typedef struct pusch_tbs_input {
  uint32_t size;
  uint32_t mcs_table;
  uint32_t mcs;
  uint32_t pi2_bpsk;
  uint32_t prbs;
  uint32_t symbols;
  uint32_t dmrs_re_per_prb;
  uint32_t x_overhead;
  uint32_t layers;
  uint32_t slots;
} pusch_tbs_input;
typedef struct pusch_grant {
  uint32_t size;
  uint32_t tag;
  uint32_t kind;
  uint32_t rnti;
  uint32_t rnti_type;
  uint32_t search_space;
  uint32_t sfn;
  uint32_t slot;
  uint32_t tdra;
  uint32_t fdra;
  uint32_t prb_start;
  uint32_t prb_count;
  uint32_t hop_index;
  uint32_t mcs;
  uint32_t hopping;
  uint32_t rv;
  uint32_t ndi;
  uint32_t harq;
  uint32_t invalid_symbol_pattern;
  uint32_t layers;
  uint32_t cdm_groups;
  uint32_t dmrs_length;
  uint32_t has_antenna_ports;
  uint32_t antenna_ports;
  uint32_t msg3_repetition;
  uint32_t no_transport_block;
  uint32_t csi_reports[2];
  uint32_t recurrence;
  uint32_t srs_resource_set;
  uint32_t minimum_k2_index;
  uint32_t msga_group_b;
  uint32_t msga_slot;
  uint32_t msga_time;
  uint32_t msga_frequency;
  uint32_t has_configured_grant_index;
  uint32_t configured_grant_index;
} pusch_grant;
#define PUSCH_OK 0
#define PUSCH_END 1
#define PUSCH_REFUSED 2
#define PUSCH_BAD_INPUT -1
#define PUSCH_BEYOND_CORE -2
#define PUSCH_INTERNAL_ERROR -3
#ifdef __cplusplus
extern "C" {
#endif
const char *pusch_version(void);
const char *pusch_message(void);
pusch_outcome pusch_tbs(const struct pusch_tbs_input *input,
                        uint32_t *tbs,
                        uint32_t *base_graph,
                        uint32_t *code_blocks);
pusch_outcome pusch_open(const char *path, uint32_t capacity, struct pusch_session **session);
pusch_outcome pusch_open_text(const char *scenario,
                              uint32_t capacity,
                              struct pusch_session **session);
void pusch_close(struct pusch_session *session);
pusch_outcome pusch_configure(struct pusch_session *session, const char *ues);
pusch_outcome pusch_release(struct pusch_session *session, uint32_t rnti);
pusch_outcome pusch_context(struct pusch_session *session, uint32_t rnti, uint32_t *context);
pusch_outcome pusch_next_write(struct pusch_session *session, uint32_t *address, uint32_t *word);
pusch_outcome pusch_next_start(struct pusch_session *session,
                               uint32_t sfn,
                               uint32_t slot,
                               uint32_t record[6]);
pusch_outcome pusch_resolve(struct pusch_session *session,
                            const struct pusch_grant *grant,
                            uint32_t record[6]);
pusch_outcome pusch_next_record(struct pusch_session *session, uint32_t record[10]);
#ifdef __cplusplus
}
#endif
#endif  /* PUSCH_H */
