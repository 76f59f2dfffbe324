; Not 1 + 2 * 10, as pasting text would give.
;! run -> r=60
.macro add_tens n
        ADD #n * 10
.endm
LOAD #0
add_tens 1 + 2
add_tens #3
HALT
