; An input and outputs so long that hashing them takes the most stack, and that the request is
; three times the Cortex-M0's memory.

.input  bytes[3200]: u8
.output every_fourth[800]

.for i, 0, 800
        LOAD bytes[4 * i]
        STORE every_fourth[i]
.endfor
        HALT
