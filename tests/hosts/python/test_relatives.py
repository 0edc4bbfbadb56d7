"""Boards that bring their own parts, found with no options."""

BUS = "from machine import I2C, Pin\nimport time\ni2c = I2C(0, sda=Pin(0), scl=Pin(1), freq=100000)\n"


def test_a_driver_that_sets_its_lamp_before_it_comes_to_an_aip31068(run):
    result = run(BUS + """
i2c.writeto(0x62, bytes([0, 0]))
time.sleep_ms(50)
for code in (0x28, 0x0C, 0x01, 0x06):
    i2c.writeto(0x3E, bytes([0x80, code]))
    time.sleep_ms(3)
i2c.writeto(0x3E, b"\\x40Kiln is warm")
""", detect=True)
    assert (result.report["module"], result.rows[0], result.report["findings"]) == ("aip31068-16x2", "Kiln is warm", [])


def test_the_shields_buttons_are_parts(run):
    result = run(BUS + """
i2c.writeto(0x20, bytes([0x0C, 0x1F]))
while True:
    print("keys", i2c.readfrom_mem(0x20, 0x12, 1)[0] & 0x1F)
    time.sleep_ms(20)
""", "--module", "16x2", "--set", "backpack=mcp23017", "--pin", "SDA=0,SCL=1",
                 scenario='expect serial "keys 31"\npress up\nexpect serial "keys 23"\n'
                          'press select\nexpect serial "keys 30"')
    assert result.status == 0
