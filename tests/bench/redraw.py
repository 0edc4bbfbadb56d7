"""A MicroPython driver for a 20x4 display on six pins, which redraws the whole screen without pause.

    lcdsim run redraw.py --module 20x4 --pin RS=0,E=1,DB=GP[5:2] --for 20s
"""

import time

from machine import Pin

ROW_ADDRESSES = (0x00, 0x40, 0x14, 0x54)

rs, enable, *data = (Pin(number, Pin.OUT, value=0) for number in range(6))


def write_nibble(nibble: int) -> None:
    for bit, pin in enumerate(data):
        pin.value(nibble >> bit & 1)
    enable.value(1)
    time.sleep_us(1)
    enable.value(0)


def write(is_data: int, byte: int) -> None:
    rs.value(is_data)
    write_nibble(byte >> 4)
    write_nibble(byte)
    time.sleep_us(60)


for nibble in (3, 3, 3, 2):
    write_nibble(nibble)
    time.sleep_ms(5)
for command in (0x28, 0x08, 0x01, 0x06, 0x0C):
    write(0, command)
    time.sleep_ms(3)

frame = 0
while True:
    for row, address in enumerate(ROW_ADDRESSES):
        write(0, 0x80 | address)
        for code in f"Row {row} frame {frame:8}".encode():
            write(1, code)
    frame += 1
