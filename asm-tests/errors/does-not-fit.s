.width 8
.data x = 256 ;! error E017 256 does not fit in 8 bits
.data v[2] = {255, -129} ;! error E017 -129 ... -128 to 255
LOAD #~0x100 ;! error E017 `& 0xFF`
LOAD #~0x80 - 0 ;! error E017 -129
HALT
