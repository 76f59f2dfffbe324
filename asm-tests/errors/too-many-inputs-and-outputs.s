.input v[(1 << 20) + 1] ;! error E025 words of input
.output y[(1 << 20) + 1] ;! error E025 words of output
HALT
