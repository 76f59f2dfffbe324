.data u8 c ;! error E004 a type follows the name
.input v: u8[4] ;! error E004 `.input v[8]: u8`
HALT
