.width 16
.data a: int ;! error E020 no type `int` ... `u1` to `u16`
.data b: u0 ;! error E020 no type `u0`
.data c: u17 ;! error E020 `.width 32`
.data d: u8 = 256 ;! error E017 `u8` ... 0 to 255
.data e: u8 = -1 ;! error E017 `u8`
.data f[2]: i4 = {7, 8} ;! error E017 -8 to 7
.data g[2]: u1 = fill(2) ;! error E017 `u1`
HALT
