.include "pong.inc"
        ADD #1
