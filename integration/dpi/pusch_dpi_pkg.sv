// The C library, for SystemVerilog. c-api/include/pusch.h describes each name.

/* verilator lint_off UNUSEDPARAM */
package pusch_dpi_pkg;

  localparam int PUSCH_OK = 0;
  localparam int PUSCH_END = 1;
  localparam int PUSCH_REFUSED = 2;

  // pusch_grant. A packed struct has its highest bits first, so the order is the reverse of C's.
  typedef struct packed {
    int unsigned configured_grant_index;
    int unsigned has_configured_grant_index;
    int unsigned msga_frequency;
    int unsigned msga_time;
    int unsigned msga_slot;
    int unsigned msga_group_b;
    int unsigned minimum_k2_index;
    int unsigned srs_resource_set;
    int unsigned recurrence;
    longint unsigned csi_reports;
    int unsigned no_transport_block;
    int unsigned msg3_repetition;
    int unsigned antenna_ports;
    int unsigned has_antenna_ports;
    int unsigned dmrs_length;
    int unsigned cdm_groups;
    int unsigned layers;
    int unsigned invalid_symbol_pattern;
    int unsigned harq;
    int unsigned ndi;
    int unsigned rv;
    int unsigned hopping;
    int unsigned mcs;
    int unsigned hop_index;
    int unsigned prb_count;
    int unsigned prb_start;
    int unsigned fdra;
    int unsigned tdra;
    int unsigned slot;
    int unsigned sfn;
    int unsigned search_space;
    int unsigned rnti_type;
    int unsigned rnti;
    int unsigned kind;
    int unsigned tag;
    int unsigned size;
  } pusch_grant_t;

  import "DPI-C" function string pusch_message();
  import "DPI-C" function int pusch_open(
    input string path, input int unsigned capacity, output chandle session);
  import "DPI-C" function void pusch_close(input chandle session);
  import "DPI-C" function int pusch_configure(input chandle session, input string ues);
  import "DPI-C" function int pusch_release(input chandle session, input int unsigned rnti);
  import "DPI-C" function int pusch_next_write(
    input chandle session, output int unsigned address, output int unsigned word);
  import "DPI-C" function int pusch_next_start(
    input chandle session, input int unsigned sfn, input int unsigned slot,
    output bit [191:0] record);
  import "DPI-C" function int pusch_resolve(
    input chandle session, input pusch_grant_t grant, output bit [191:0] record);
  import "DPI-C" function int pusch_next_record(input chandle session, output bit [319:0] record);

  // Passes on an outcome, and ends the simulation if it is an error.
  function automatic int checked(int outcome);
    if (outcome < 0) $fatal(1, "%s", pusch_message());
    return outcome;
  endfunction

endpackage
/* verilator lint_on UNUSEDPARAM */
