.width 12 ;! error E021 8, 16, 32 or 64
LOAD #1 << 40
HALT
