;! run i=5 -> r=0
.width 8
.input i
.data t[256], fine[128]
LOAD t[i] ;! warning W008 cannot pass 127 ... `i: u8`
ADD fine[i]
HALT
