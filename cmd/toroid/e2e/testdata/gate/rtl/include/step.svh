`define STEP 8'd3
