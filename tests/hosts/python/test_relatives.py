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


def test_a_missing_chip_is_named_though_its_address_is_twice_a_backpacks(run):
    result = run(BUS + """
i2c.writeto(0x27, b"\\x08")
try: i2c.writeto(0x48, b"")
except OSError: pass
""", "--module", "16x2", "--set", "backpack=pcf8574", "--pin", "SDA=0,SCL=1")
    assert "Nobody answers at I2C address 0x48" in result.out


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


def test_a_driver_that_polls_before_it_has_driven_its_data_lines_is_found(run):
    result = run("""
from machine import Pin
import time
bus = [Pin(n) for n in range(8)]
a0, rw, e = (Pin(n, Pin.OUT, value=0) for n in (8, 9, 10))
selects = [Pin(n, Pin.OUT, value=1) for n in (11, 12)]
def write(chip, is_data, byte):
    selects[chip](0)
    for pin in bus: pin.init(Pin.IN, Pin.PULL_UP)
    a0(0); rw(1); e(1)
    while bus[7](): pass
    e(0); rw(0); a0(is_data)
    for bit, pin in enumerate(bus): pin.init(Pin.OUT, value=byte >> bit & 1)
    e(1); e(0); selects[chip](1)
for chip in 0, 1:
    for code in 0xA4, 0xA9, 0xA0, 0xC0, 0xAF: write(chip, 0, code)
    for page in range(4):
        write(chip, 0, 0xB8 + page); write(chip, 0, 0)
        for column in range(61): write(chip, 1, b"\\x7e\\x11\\x11\\x7e\\0\\xff\\x89\\x76\\0"[column % 9])
""", "--for", "3s", detect=True)
    assert (result.report["module"], result.report["findings"]) == ("nhd-12232", [])
