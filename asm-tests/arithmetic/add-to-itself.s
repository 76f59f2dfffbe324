;! run a=21 -> r=42
;! run a=-2147483648 -> r=0
.input a
LOAD a
ADD a
HALT
