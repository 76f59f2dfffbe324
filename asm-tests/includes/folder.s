.include "lib" ;! error E001 folder
HALT
