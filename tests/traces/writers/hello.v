// Writes "Hi" on an 8-bit bus, with E high for 200 ns. A system reset and a data register stand beside the bus.
`timescale 1ns / 1ps
module driver (input clk, input rst, output reg lcd_rs, output reg lcd_en, output reg [7:0] lcd_data);
  reg [63:0] data = 64'h380C0180_48690000;
  integer tick = 0;
  always @(posedge clk) begin
    if (rst) begin
      lcd_en <= 0;
    end else begin
      tick <= tick + 1;
      lcd_rs <= tick >= 4 * 20000;
      lcd_data <= data[63 - 8 * (tick / 20000) -: 8];
      lcd_en <= tick < 6 * 20000 && (tick % 20000 == 2 || tick % 20000 == 3);
    end
  end
endmodule

module tb;
  reg clk = 0, rst = 1;
  wire lcd_rs, lcd_en;
  wire [7:0] lcd_data;
  driver dut (clk, rst, lcd_rs, lcd_en, lcd_data);
  always #50 clk = ~clk;
  initial begin
    $dumpfile("hello.vcd");
    $dumpvars(0, tb);
    #200 rst = 0;
    repeat (130000) @(posedge clk);
    $finish;
  end
endmodule
