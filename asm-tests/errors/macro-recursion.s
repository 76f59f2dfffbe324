.macro ping
        pong
.endm
.macro pong
        ping ;! error E023 `ping` uses itself
.endm
ping ;! related
HALT
