;! run a=255 b=-8,7 c=1 -> r=255
;! run a=0 b=-1,-1 c=0 -> r=-2
.input a: u8, b[2]: i4, c: u1
LOAD a
ADD b[0]
ADD b[1]
ADD c
HALT
