.data v[1 << 24], w ;! error E025 words of memory
.data huge[1 << 100] ;! error E025 words of memory
HALT
