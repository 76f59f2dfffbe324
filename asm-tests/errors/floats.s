.data a = 1.5 ;! error E003 give the cell the type `f32` or `f64`
.data b: f32 = 1e39 ;! error E017 does not fit in `f32`
.data c: f32 = 0x10 ;! error E020 in 8 digits
.data d: f64 ;! error E020 wider than a word
.data e: f32 = 1.5 * 2 ;! error E004 expected
LOAD #2e-3 ;! error E003 only a float's starting value
HALT
