// Everyday RTL on which the simulators, left to themselves, disagree.
module habits (
    input  logic       clk,
    input  logic       rst,
    inout  wire        sda,
    output logic [3:0] state,
    output logic [7:0] first_word
);
  always @(posedge clk) begin
    unique case (1'b1)
      state[0]: state <= 4'b0010;
      state[1]: state <= 4'b0100;
      state[2]: state <= 4'b1000;
      state[3]: state <= 4'b0001;
    endcase
    if (rst) state <= 4'b0001;
  end

  wire [3:0] inverted = ~state;
  logic [3:0] copy;
  always @(posedge clk) copy <= inverted;
  assign sda = rst;

  logic [7:0] rom[2];
  string file;
  initial if ($value$plusargs("rom=%s", file)) $readmemh(file, rom);
  assign first_word = rom[0];
endmodule
