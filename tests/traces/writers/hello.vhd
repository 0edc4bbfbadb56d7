-- Writes "Hi" on an 8-bit bus, with E high for 200 ns.
library ieee;
use ieee.std_logic_1164.all;

entity tb is
end entity;

architecture sim of tb is
  type bytes is array (0 to 5) of std_logic_vector(7 downto 0);
  constant message : bytes := (x"38", x"0C", x"01", x"80", x"48", x"69");
  signal LCD_RS, LCD_E : std_logic;
  signal LCD_DB : std_logic_vector(7 downto 0);
begin
  process
  begin
    for i in message'range loop
      wait for 2 ms;
      if i < 4 then LCD_RS <= 'L'; else LCD_RS <= 'H'; end if;
      LCD_DB <= message(i);
      LCD_E <= '0', '1' after 100 ns, '0' after 300 ns;
    end loop;
    wait for 1 ms;
    wait;
  end process;
end architecture;
