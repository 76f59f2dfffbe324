.macro mov to from ;! error E004 put a comma
.endm
.data x
mov x, #1
HALT
