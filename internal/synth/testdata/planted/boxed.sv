// What a black box takes is unknown.
module boxed (input logic a_i, output logic y_o);
  vendor_core i_core (.a_i, .y_o);
endmodule

(* blackbox *)
module vendor_core (input logic a_i, output logic y_o);
endmodule
