.macro fetch
.import sum, "guest.wasm" ;! error E022 a macro cannot import a file
.endm
HALT
