.include "lib/faulty.inc" ;! related ;! error E010 @lib/faulty.inc:2 `nowhere`
HALT
