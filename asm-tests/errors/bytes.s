.input b[4]: u8, i
.data  w[4], m[2][4]: u8, s[2]: u8
LOAD16U w[0] ;! error E013 not a `u8` array of one dimension
LOAD16U m[0][0] ;! error E013 not a `u8` array of one dimension
LOAD16U #1 ;! error E013 expected an element of a byte array
LOAD16U b ;! error E013 is an array
LOAD64 b[0] ;! error E017 8 bytes do not fit a word of 32 bits ... `.width 64`
LOAD16S b[3] ;! error E015 2 bytes from here are out of range
STORE32 s[i] ;! error E015 4 bytes from here are out of range
STORE8 b[0] ;! error E014 read-only
HALT
