.import a, "missing.wasm" ;! error E001 cannot read `missing.wasm`
.import b, "guest.c" ;! error E033 of no format that can be imported ... WebAssembly
.import c ;! error E004 like `.import name, "library.wasm"`
.import a, "guest.wasm" ;! error E011 declared twice
CALL a
CALL b, #1
HALT
