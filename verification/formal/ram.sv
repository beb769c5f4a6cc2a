// Stands for the RAM in the proofs. It keeps one word, of the solver's choice. Any other word
// reads as anything, and so does this one while it is being written, as in a block RAM.
module pusch_ram #(
  parameter WIDTH         = 1,
  parameter ADDRESS_WIDTH = 1,
  parameter DEPTH         = 2,
  parameter STYLE         = "block"
) (
  input  wire                     clock,
  input  wire                     write_enable,
  input  wire [ADDRESS_WIDTH-1:0] write_address,
  input  wire [WIDTH-1:0]         write_data,
  input  wire                     read_enable,
  input  wire                     output_enable,
  input  wire [ADDRESS_WIDTH-1:0] read_address,
  output reg  [WIDTH-1:0]         read_data
);

  localparam INDEX_WIDTH = $clog2(DEPTH);

  (* anyconst *) reg  [INDEX_WIDTH-1:0] index;
  (* anyseq *)   wire [WIDTH-1:0]       anything;

  // What the properties of the FIFO look at.
  (* keep *) reg  [WIDTH-1:0]       f_word, f_word_read;
  (* keep *) wire                   f_is_written = write_address[INDEX_WIDTH-1:0] == index;
  (* keep *) wire [ADDRESS_WIDTH:0] f_depth = DEPTH;
  (* keep *) wire [ADDRESS_WIDTH:0] f_index = index;

  wire writes = write_enable && f_is_written;
  wire reads = read_address[INDEX_WIDTH-1:0] == index && !writes;

  always @(posedge clock) begin
    if (writes) f_word <= write_data;
    if (read_enable) f_word_read <= reads ? f_word : anything;
    if (output_enable) read_data <= f_word_read;
  end

endmodule
