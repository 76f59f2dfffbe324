; At width 8, 127 + 1 is element 128, and -128 - 1 is not element 127.
;! run up=127 down=1 -> r=7
;! run up=127 down=-128 -> index-out-of-range
.width 8
.input up, down
.data v[200]
LOAD #7
STORE v[128]
LOAD v[down-1]
LOAD v[up+1] ;! warning W008 cannot pass 128
HALT
